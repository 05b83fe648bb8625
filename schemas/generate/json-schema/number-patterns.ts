import { Decimal } from '../../../rosetta/values/index.js';
import type { Keywords } from '../../json-schema/keywords.js';

// Bigints and decimals are strings, on which `minimum` has no hold. These patterns take the text to be a number.

interface Digits {
  readonly sign: -1 | 0 | 1;
  /** Without zeros at the outer ends. */
  readonly whole: string;
  readonly fraction: string;
}

function digitsOf(text: string): Digits {
  const [signed, after = ''] = String(Decimal.fromNumberText(text.trim())).split('.');
  const whole = signed.replace(/^-?0*/, '');
  const fraction = after.replace(/0+$/, '');
  return { sign: whole + fraction === '' ? 0 : signed.startsWith('-') ? -1 : 1, whole, fraction };
}

const ANY_FRACTION = String.raw`(?:\.\d*)?`;

const equalSize = ({ whole, fraction }: Digits): string =>
  fraction ? String.raw`${whole}\.${fraction}0*` : String.raw`${whole}(?:\.0*)?`;

/** One alternative for each place at which a text can first have a greater digit. */
function firstGreater(digits: string, rest: (places: number) => string): string[] {
  return [...digits].flatMap((digit, index) =>
    digit === '9' ? [] : [`${digits.slice(0, index)}[${Number(digit) + 1}-9]${rest(digits.length - index - 1)}`],
  );
}

function greaterSizes({ whole, fraction }: Digits): string[] {
  const wholes = [String.raw`[1-9]\d{${whole.length},}`, ...firstGreater(whole, (places) => String.raw`\d{${places}}`)];
  const fractions = [...firstGreater(fraction, () => ''), `${fraction}0*[1-9]`];
  return [`(?:${wholes.join('|')})${ANY_FRACTION}`, String.raw`${whole}\.(?:${fractions.join('|')})\d*`];
}

const signFor = (sign: number): string => (sign < 0 ? '-' : sign > 0 ? String.raw`\+?` : '[+-]?');

/** Allows the numbers on one side of a bound: above it for 1, below it for -1. */
export function boundSchema(bound: string, side: 1 | -1, isInclusive: boolean): Keywords {
  const digits = digitsOf(bound);
  const beyond = (sign: number, orEqual: boolean): string =>
    `^${signFor(sign)}0*(?:${[...greaterSizes(digits), ...(orEqual ? [equalSize(digits)] : [])].join('|')})$`;
  const allowsZero = digits.sign === 0 ? isInclusive : digits.sign !== side;
  return allowsZero ? { not: { pattern: beyond(-side, !isInclusive) } } : { pattern: beyond(side, isInclusive) };
}

export function enumerationPattern(values: readonly string[]): string {
  return `^(?:${values
    .map(digitsOf)
    .map((digits) => `${signFor(digits.sign)}0*${equalSize(digits)}`)
    .join('|')})$`;
}

export const totalDigitsPattern = (count: number): string =>
  String.raw`^[+-]?0*(?:\d{0,${count}}|(?=\d{0,${count}}\.)[\d.]{1,${count + 1}}0*)$`;

export const fractionDigitsPattern = (count: number): string => String.raw`^[^.]*(?:\.\d{0,${count}}0*)?$`;
