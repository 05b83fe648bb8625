import { Decimal } from '../../values/decimal.js';
import { canonical, compareDecimals, compareValues } from '../../values/digits.js';
import { readInteger, writeInteger } from '../../values/long-integers.js';
import { trim } from '../whitespace.js';
import { decimalSpellings, floatSpellings, integerSpellings } from './number-spellings.js';
import type { Primitive } from './primitive.js';

const INTEGER = /^[+-]?\d+$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const NOT_FINITE = new Map([
  ['INF', Number.POSITIVE_INFINITY],
  ['-INF', Number.NEGATIVE_INFINITY],
  ['NaN', Number.NaN],
]);

const INTEGER_BASICS = {
  normalize: trim,
  key: (value: number | bigint): string => `decimal:${value}`,
  spellings: (value: number | bigint): Iterable<string> => integerSpellings(String(value)),
  compare: compareValues,
  digits: (value: number | bigint): string => String(value),
};

// Adding 0 turns -0, which is no integer of its own, into 0.
export const INT: Primitive<number> = {
  ...INTEGER_BASICS,
  textDescription: 'an integer of at most 53 bits',
  valueDescription: 'a safe integer',
  read(text) {
    const value = INTEGER.test(text) ? Number(text) : undefined;
    return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
  },
  take: (value, exact) =>
    Number.isSafeInteger(value) && !(exact && Object.is(value, -0)) ? (value as number) + 0 : undefined,
  write: (value) => String(value),
};

export const BIGINT: Primitive<bigint> = {
  ...INTEGER_BASICS,
  textDescription: 'an integer',
  valueDescription: 'a bigint',
  read: (text) => (INTEGER.test(text) ? readInteger(text) : undefined),
  take(value, exact) {
    if (typeof value === 'bigint') return value;
    return !exact && Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
  },
  write: writeInteger,
};

export const DECIMAL: Primitive<Decimal> = {
  textDescription: 'a decimal such as 19.90',
  valueDescription: 'a Decimal or its text, such as "19.90"',
  normalize: trim,
  read: Decimal.tryParse,
  readBound: Decimal.fromNumberText,
  take(value, exact) {
    if (value instanceof Decimal) return value;
    const standsIn = !exact && (typeof value === 'string' || typeof value === 'bigint');
    return standsIn ? Decimal.tryParse(String(value)) : undefined;
  },
  write: (value) => value.text,
  key: (value) => `decimal:${canonical(value.text)}`,
  spellings: (value) => decimalSpellings(value.text),
  compare: (a, b) => compareDecimals(a.text, b.text),
  digits: (value) => value.text,
};

function writeFloating(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  return Number.isNaN(value) ? 'NaN' : value > 0 ? 'INF' : '-INF';
}

/** `round` gives the precision at which values compare. */
function floating(name: string, round: (value: number) => number): Primitive<number> {
  return {
    textDescription: `a ${name} such as 1.5, -2E3, INF or NaN`,
    valueDescription: 'a number',
    normalize: trim,
    read: (text) => (FLOATING.test(text) ? Number(text) : NOT_FINITE.get(text)),
    take: (value) => (typeof value === 'number' ? value : undefined),
    write: writeFloating,
    key: (value) => `${name}:${round(value)}`,
    spellings: (value) => (Number.isFinite(value) ? floatSpellings(writeFloating(value)) : [writeFloating(value)]),
    compare(a, b) {
      if (Number.isNaN(a) || Number.isNaN(b)) return Object.is(a, b) ? 0 : undefined;
      return compareValues(round(a), round(b));
    },
    digits: (value) => Decimal.fromNumberText(String(value))?.text,
  };
}

export const FLOAT = floating('float', Math.fround);
export const DOUBLE = floating('double', (value) => value);
