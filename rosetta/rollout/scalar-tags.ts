import { replaceEach } from '../text/pieces.js';
import { EXACT_TYPES } from '../values/index.js';
import { isoText, usualInstant } from '../values/iso-instant.js';
import { readInteger } from '../values/long-integers.js';
import { refuseExtras } from './own-properties.js';
import { illFormed, type Kind, type TagReader } from './tag.js';

const INVALID_DATE = 'invalid';
const INSTANT = /^(?:\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

export const numberText = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

export const instantText = (date: Date): string => (Number.isNaN(date.getTime()) ? INVALID_DATE : isoText(date));

/** Printable ASCII for any string, by UTF-16 code unit so that lone surrogates need no rule of their own. */
export const escapeText = (text: string): string =>
  replaceEach(text, /[^ -[\]-~]/g, ([unit]) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

function unescapeText(text: string): string | undefined {
  if (/\\(?!u[\da-fA-F]{4})/.test(text)) return undefined;
  return replaceEach(text, /\\u(.{4})/g, ([, hex]) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function parseNumber(text: string): number | undefined {
  if (/^(?:NaN|-?Infinity)$/.test(text)) return Number(text);
  return /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function parseInstant(text: string): Date | undefined {
  if (text === INVALID_DATE) return new Date(Number.NaN);
  // Date reads many other spellings, some in the host's zone, and takes 30 February for 2 March.
  const date = INSTANT.test(text) ? new Date(text) : undefined;
  return date?.getUTCDate() === Number(text.slice(-16, -14)) ? date : undefined;
}

const fromText =
  (what: string, parse: (text: string) => unknown): TagReader =>
  (payload) => {
    const value = typeof payload === 'string' ? parse(payload) : undefined;
    if (value === undefined) throw illFormed(what, payload);
    return value;
  };

const constant =
  (value: unknown): TagReader =>
  (payload) => {
    if (payload !== undefined) throw illFormed('no "v"', payload);
    return value;
  };

/** For values that are one string of any characters. */
const fromAnyText =
  (what: string, parse: (text: string) => unknown): TagReader =>
  (payload, from, depth, announce) =>
    fromText(what, parse)(from.text(payload, depth), from, depth, announce);

const readRegExp: TagReader = (payload, from, depth) => {
  const [source, flags, lastIndex] = from.list(payload, 3);
  const parts = [from.text(source, depth), from.text(flags, depth)] as const;
  const state = { lastIndex: from.value(lastIndex, depth) };
  try {
    return Object.assign(new RegExp(...parts), state);
  } catch (error) {
    throw illFormed('a regular expression', `/${parts[0]}/${parts[1]}`).because(error);
  }
};

const exactTypes = Object.entries(EXACT_TYPES);

export const SCALAR_READERS: Record<string, TagReader> = {
  undefined: constant(undefined),
  null: constant(null),
  number: fromText('the text of a number', parseNumber),
  bigint: fromText('the digits of an integer', (text) => (/^-?\d+$/.test(text) ? readInteger(text) : undefined)),
  string: fromText('text with \\uXXXX escapes', unescapeText),
  instant: fromText('a time such as 2025-01-31T09:30:00.000Z', (text) => usualInstant(text) ?? parseInstant(text)),
  regexp: readRegExp,
  url: fromAnyText('a URL', (text) => (URL.canParse(text) ? new URL(text) : undefined)),
  ...Object.fromEntries(
    exactTypes.map(([name, Exact]) => [name, fromAnyText(`a ${name}`, (text) => Exact.tryParse(text))]),
  ),
};

const REGEXP: Kind<RegExp> = {
  tag: 'regexp',
  write(value, to, depth) {
    refuseExtras(value);
    const parts = [value.source, value.flags, value.lastIndex].map((part) => to.sealed(part, depth + 1));
    return to.list(parts, depth);
  },
};

const LOCATION: Kind<URL> = {
  tag: 'url',
  write(value, to, depth) {
    refuseExtras(value);
    return to.value(value.href, depth);
  },
};

export const SCALAR_KINDS: [{ prototype: object }, Kind][] = [
  [RegExp, REGEXP],
  [URL, LOCATION],
  ...exactTypes.map(([tag, Exact]): [{ prototype: object }, Kind<object>] => [
    Exact,
    { tag, write: (value, to, depth) => to.value(String(value), depth) },
  ]),
];
