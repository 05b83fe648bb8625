// node:net has these two, but loading it slows every start.

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = new RegExp(String.raw`^${OCTET}(?:\.${OCTET}){3}$`);
const GROUP = /^[0-9a-fA-F]{1,4}$/;
const LONGEST_IPV6 = 45;

export function isIPv4(text: string): boolean {
  return IPV4.test(text);
}

export function isIPv6(text: string): boolean {
  if (text.length > LONGEST_IPV6) return false;
  const lastGroup = text.lastIndexOf(':') + 1;
  const halves = (isIPv4(text.slice(lastGroup)) ? `${text.slice(0, lastGroup)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => GROUP.test(group));
}
