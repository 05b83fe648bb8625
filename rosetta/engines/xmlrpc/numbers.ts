import { Decimal } from '../../values/index.js';
import { readInteger } from '../../values/long-integers.js';

const INTEGER = /^[+-]?\d+$/;
const AT_MOST_19_DIGITS = /^[+-]?0*\d{1,19}$/;
/** A longer exponent would let a few bytes stand for any number of digits. */
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;
/** As Python, Java, PHP and C print them. */
const NOT_FINITE = /^(?:[+-]?(inf|infinity)|[+-]?nan)$/i;

export const isInt32 = (value: number): boolean => Object.is(value | 0, value);
export const isInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** A `<double>` that a schema asked for or will read. Its digits may be more than a number holds. */
export class XmlRpcDouble {
  constructor(
    readonly value: number,
    readonly text: string,
  ) {}
}

export function parseInt64(text: string): bigint | undefined {
  const value = AT_MOST_19_DIGITS.test(text) ? BigInt(text) : undefined;
  return value !== undefined && isInt64(value) ? value : undefined;
}

/** Peers on 64-bit hosts put more than 32 bits in an `<int>`. What a number cannot hold is a bigint. */
export function parseInteger(text: string): number | bigint | undefined {
  if (!INTEGER.test(text)) return undefined;
  const value = Number(text);
  return Number.isSafeInteger(value) ? value || 0 : parseInt64(text);
}

export function parseBigInteger(text: string): bigint | undefined {
  return INTEGER.test(text) ? readInteger(text) : undefined;
}

export function parseDouble(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    const value = Number(text);
    return Number.isFinite(value) ? value : undefined;
  }
  const special = NOT_FINITE.exec(text);
  if (!special) return undefined;
  if (special[1] === undefined) return Number.NaN;
  return text.startsWith('-') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

export function parseDecimal(text: string): Decimal | undefined {
  return Decimal.tryParse(withoutExponent(text));
}

/** The shortest digits that read back as this finite number, with a point and no exponent, as the standard asks. */
export function doubleText(value: number): string {
  const shortest = Object.is(value, -0) ? '-0' : String(value);
  const text = shortest.includes('e') ? withoutExponent(shortest) : shortest;
  return text.includes('.') ? text : `${text}.0`;
}

/** Moves the point of a number that has an exponent. Any other text is left as it is. */
export function withoutExponent(text: string): string {
  const [, sign, whole, fraction = '', exponent] = DECIMAL.exec(text) ?? [];
  if (exponent === undefined) return text;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, '0');
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}
