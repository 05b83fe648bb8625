import { BlockList, isIP } from 'node:net';
import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';

type Matcher = (address: string) => boolean;

/** Whether an address may call. The deny list goes first, and an accept list shuts out all that it does not name. */
export function addressFilter(
  acceptList: readonly string[] | undefined,
  denyList: readonly string[] | undefined,
): (address: string | undefined) => boolean {
  if (!acceptList && !denyList) return () => true;
  const accepted = (acceptList ?? ['*']).map(matcherFor);
  const denied = (denyList ?? []).map(matcherFor);
  return (given = '') => {
    const address = plainAddress(given);
    const matches = (matcher: Matcher): boolean => matcher(address);
    return isIP(address) !== 0 && !denied.some(matches) && accepted.some(matches);
  };
}

/** Without a zone, and as IPv4 where a socket that serves both kinds has mapped it into IPv6. */
export const plainAddress = (address: string): string => address.replace(/%.*/, '').replace(/^::ffff:(?=.*\.)/i, '');

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

function matcherFor(pattern: string): Matcher {
  if (pattern === '*') return () => true;
  const matcher = pattern.includes('*') ? wildcardMatcher(plainAddress(pattern)) : subnetMatcher(pattern);
  if (matcher) return matcher;
  throw new RosettaError(
    'config',
    `expected an IP address, a range such as 10.0.0.0/8 or a pattern such as 192.168.*.*, found ${quote(pattern)}`,
  );
}

function subnetMatcher(pattern: string): Matcher | undefined {
  const [, network = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(pattern) ?? [];
  const bits = isIP(network) === 4 ? 32 : 128;
  if (isIP(network) === 0 || Number(prefix) > bits) return undefined;
  const list = new BlockList();
  list.addSubnet(network, Number(prefix ?? bits), familyOf(network));
  return (address) => list.check(address, familyOf(address));
}

/** A star stands for one part, or at the end for all that remain. */
function wildcardMatcher(pattern: string): Matcher | undefined {
  const [separator, length] = pattern.includes(':') ? [':', 8] : ['.', 4];
  const parts = pattern.split(separator);
  while (parts.length < length && parts.at(-1) === '*') parts.push('*');
  const sample = parts.map((part) => (part === '*' ? '0' : part)).join(separator);
  if (parts.length !== length || parts.includes('') || isIP(sample) === 0) return undefined;
  const wanted = numbersOf(sample);
  return (address) =>
    familyOf(address) === familyOf(sample) &&
    numbersOf(address).every((number, index) => parts[index] === '*' || number === wanted[index]);
}

function numbersOf(address: string): number[] {
  if (isIP(address) === 4) return address.split('.').map(Number);
  const canonical = new URL(`http://[${address}]`).hostname.slice(1, -1);
  const [head, tail = []] = canonical.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail].map((group) => Number.parseInt(group, 16));
}
