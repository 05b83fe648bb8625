import { getOwn } from '../objects.js';
import { fromBase64 } from '../values/base64.js';
import { daysInMonth } from '../values/calendar.js';
import { isIPv4, isIPv6 } from './ip-address.js';
import { isIri, isIriReference, isUri, isUriReference, isUriTemplate } from './uri.js';

type FormatTest = (text: string) => boolean;

const DATE = /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;
const DURATION = /^P(?!$)(?:\d+W|(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/;
const LABEL = /^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/i;
const DOT_ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const QUOTED = /^"(?:[ !#-[\]-~]|\\[ -~])*"$/;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

const MINUTES_PER_DAY = 1440;
const LONGEST_HOSTNAME = 253;
const LONGEST_LOCAL_PART = 64;

function isDate(text: string): boolean {
  const match = DATE.exec(text);
  if (!match) return false;
  const day = Number(match[3]);
  return day <= 28 || day <= daysInMonth(BigInt(match[1]), Number(match[2]));
}

function isTime(text: string): boolean {
  const match = TIME.exec(text);
  if (!match) return false;
  const [, hour, minute, second, sign, offsetHour = 0, offsetMinute = 0] = match;
  if (second !== '60') return true;
  // A leap second ends a day in UTC.
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * (sign === '-' ? -1 : 1);
  return (Number(hour) * 60 + Number(minute) + 1 - offset) % MINUTES_PER_DAY === 0;
}

function isHostname(text: string): boolean {
  return text.length <= LONGEST_HOSTNAME && text.split('.').every((label) => LABEL.test(label));
}

function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  const local = text.slice(0, at);
  const domain = text.slice(at + 1);
  if (at < 0 || at > LONGEST_LOCAL_PART || !(DOT_ATOM.test(local) || QUOTED.test(local))) return false;
  if (!domain.startsWith('[') || !domain.endsWith(']')) return isHostname(domain);
  return domain.startsWith('[IPv6:') ? isIPv6(domain.slice(6, -1)) : isIPv4(domain.slice(1, -1));
}

function isJsonPointer(text: string): boolean {
  return (text === '' || text.startsWith('/')) && !/~(?![01])/.test(text);
}

function isRelativeJsonPointer(text: string): boolean {
  const rest = text.replace(/^(?:0|[1-9]\d*)/, '');
  return rest !== text && (rest === '#' || isJsonPointer(rest));
}

function isRegex(text: string): boolean {
  try {
    new RegExp(text, 'u');
    return true;
  } catch {
    return false;
  }
}

const FORMATS: Readonly<Record<string, FormatTest>> = {
  'date-time': (text) => (text[10] === 'T' || text[10] === 't') && isDate(text.slice(0, 10)) && isTime(text.slice(11)),
  date: isDate,
  time: isTime,
  duration: (text) => DURATION.test(text),
  email: isEmail,
  hostname: isHostname,
  ipv4: isIPv4,
  ipv6: isIPv6,
  uri: isUri,
  'uri-reference': isUriReference,
  iri: isIri,
  'iri-reference': isIriReference,
  'uri-template': isUriTemplate,
  uuid: (text) => UUID.test(text),
  regex: isRegex,
  'json-pointer': isJsonPointer,
  'relative-json-pointer': isRelativeJsonPointer,
  // These two are OpenAPI's.
  byte: (text) => fromBase64(text) !== undefined,
  password: () => true,
};

/** The test for a JSON Schema format, if it is one that we know. */
export function formatTest(name: string): FormatTest | undefined {
  return getOwn(FORMATS, name);
}

export function isKnownFormat(name: string): boolean {
  return formatTest(name) !== undefined;
}
