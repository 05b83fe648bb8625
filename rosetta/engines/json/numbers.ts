import { invalid, quote, unsupported } from '../../fault.js';
import type { ScalarType } from '../../model/types.js';
import { isPlainObject } from '../../objects.js';
import { isOrdinaryNumber } from '../../rollout/native.js';
import type { SimpleCodec } from '../../simple/simple-codec.js';
import type { Conversion } from '../../typed/contract.js';
import { Decimal } from '../../values/index.js';
import { readInteger } from '../../values/long-integers.js';

/** A number as it was written, where a double would not give that text back: `19.90`, `9007199254740993`. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

const INTEGER = /^-?\d+$/;

/** From here on JSON.stringify writes an exponent. */
const EXPONENT_FROM = 1e21;

/**
 * Whether the digits that JSON.stringify writes are this number. For 2 ** 60 they are 1152921504606847000,
 * which is another integer, to us as to any reader that keeps integers exact.
 */
export function isNativeNumber(value: number): boolean {
  const size = Math.abs(value);
  if (size <= Number.MAX_SAFE_INTEGER || !(size < EXPONENT_FROM)) return isOrdinaryNumber(value);
  return String(BigInt(value)) === String(value);
}

/** Without a schema: the nearest double, except that an integer written as one keeps every digit. */
export function untypedNumber(text: string): number | bigint {
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (INTEGER.test(text)) return String(value) === text && isNativeNumber(value) ? value : readInteger(text);
  if (!Number.isFinite(value)) throw unsupported(`${quote(text)} is beyond the range of a number`);
  return value;
}

/** Whether the double says all that the text did, with a schema or without. */
export function isFaithful(text: string): boolean {
  const value = Number(text);
  return String(value) === text && isNativeNumber(value);
}

export const typedNumber = (text: string): number | JsonNumber =>
  isFaithful(text) ? Number(text) : new JsonNumber(text);

export function withUntypedNumbers(tree: unknown): unknown {
  if (tree instanceof JsonNumber) return untypedNumber(tree.text);
  if (Array.isArray(tree)) return tree.map(withUntypedNumbers);
  if (!isPlainObject(tree)) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, item]) => [key, withUntypedNumbers(item)]));
}

function decimalText(wire: number | JsonNumber): string {
  const text = wire instanceof JsonNumber ? wire.text : String(wire);
  const decimal = Decimal.fromNumberText(text);
  if (!decimal) throw invalid(`expected an exponent of at most 400, found ${quote(text)}`);
  return String(decimal);
}

/** `1.0` and `1e2` are integers, as in JSON Schema. What is left of any other fraction makes the codec refuse it. */
const integerText = (wire: number | JsonNumber): string => decimalText(wire).replace(/\.0+$/, '');

function nearestDouble({ text }: JsonNumber): number {
  const value = Number(text);
  if (!Number.isFinite(value)) throw invalid(`expected a number within the range of a double, found ${quote(text)}`);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !INTEGER.test(text)) return value;
  // Writers give a large double either with all its digits, or with the fewest and then zeros.
  if (text === String(BigInt(value)) || text === decimalText(value)) return value;
  throw invalid(`expected a number that a double holds, found the integer ${quote(text)}, which would lose digits`);
}

const isNumber = (wire: unknown): wire is number | JsonNumber => typeof wire === 'number' || wire instanceof JsonNumber;

/** Reads each bare number as the schema says, from the digits that were written. */
export function jsonScalar({ scalar }: ScalarType, codec: SimpleCodec, { write, read }: Conversion): Conversion {
  switch (scalar) {
    case 'int':
      return { write, read: (wire) => (wire instanceof JsonNumber ? codec.parse(integerText(wire)) : read(wire)) };
    case 'bigint':
      return { write, read: (wire) => (isNumber(wire) ? codec.parse(integerText(wire)) : read(wire)) };
    case 'decimal':
      return { write, read: (wire) => (isNumber(wire) ? codec.parse(decimalText(wire)) : read(wire)) };
    case 'float':
    case 'double':
      return {
        write: (value) => (isOrdinaryNumber(value as number) ? value : write(value)),
        read: (wire) => read(wire instanceof JsonNumber ? nearestDouble(wire) : wire),
      };
    default:
      // Only so that the refusal shows the number.
      return { write, read: (wire) => read(wire instanceof JsonNumber ? Number(wire.text) : wire) };
  }
}
