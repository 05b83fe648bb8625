import { unsupported } from '../../fault.js';
import { hexOf } from './characters.js';
import { type Dialect, type FieldCodec, wouldChange } from './dialect.js';

/** A floating-point format, in big-endian bytes. */
interface FloatFormat {
  /** The nearest double. */
  toNumber(bytes: Buffer): number;
  /** The nearest that the format has; undefined for a number beyond its range. */
  toBytes(value: number, size: number): Buffer | undefined;
}

const IEEE: FloatFormat = {
  toNumber: (bytes) => (bytes.length === 4 ? bytes.readFloatBE() : bytes.readDoubleBE()),
  toBytes(value, size) {
    const bytes = Buffer.alloc(size);
    if (size === 8) bytes.writeDoubleBE(value);
    else if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) return undefined;
    else bytes.writeFloatBE(value);
    return bytes;
  },
};

const EXPONENT_BIAS = 64;

const fractionOf = (bytes: Buffer): bigint => BigInt(`0x${bytes.toString('hex', 1)}`);

/** IBM's: a sign, seven bits of a power of 16, and a fraction below 1. */
const HEX: FloatFormat = {
  toNumber(bytes) {
    const power = 4 * ((bytes[0] & 0x7f) - EXPONENT_BIAS) - 8 * (bytes.length - 1);
    return (bytes[0] & 0x80 ? -1 : 1) * Number(fractionOf(bytes)) * 2 ** power;
  },
  toBytes(value, size) {
    if (!Number.isFinite(value)) return undefined;
    const bits = 8 * (size - 1);
    const fractionAt = (exponent: number): number => Math.round(Math.abs(value) * 2 ** (bits - 4 * exponent));
    let exponent = Math.max(Math.floor(Math.log2(Math.abs(value)) / 4), -EXPONENT_BIAS);
    while (fractionAt(exponent) >= 2 ** bits) exponent++;
    if (exponent >= EXPONENT_BIAS) return undefined;
    const fraction = BigInt(fractionAt(exponent)).toString(16);
    const bytes = Buffer.from(fraction.padStart(size * 2, '0'), 'hex');
    bytes[0] = (value < 0 || Object.is(value, -0) ? 0x80 : 0) | (exponent + EXPONENT_BIAS);
    return bytes;
  },
};

const MAX_SINGLE_DIGITS = 9;

/** COMP-1 or COMP-2, by its size. */
export function floatCodec(size: number, { hasHexFloats, byteOrder, mayRound }: Dialect): FieldCodec<number> {
  const format = hasHexFloats ? HEX : IEEE;
  const ordered = (bytes: Buffer): Buffer => (byteOrder === 'big' ? bytes : Buffer.from(bytes).reverse());

  /** Four bytes stand for the shortest decimal that gives them, so that 0.1 comes back as 0.1. */
  function numberOf(bytes: Buffer): number {
    const exact = format.toNumber(bytes);
    if (size === 8 || exact === 0) return exact;
    for (let digits = 1; digits <= MAX_SINGLE_DIGITS; digits++) {
      const short = Number(exact.toPrecision(digits));
      if (format.toBytes(short, size)?.equals(bytes)) return short;
    }
    return exact;
  }

  return {
    read(record, at) {
      const bytes = ordered(record.subarray(at, at + size));
      const value = numberOf(bytes);
      // The fraction has 56 bits, and that of a double 53.
      if (hasHexFloats && !mayRound && BigInt(Number(fractionOf(bytes))) !== fractionOf(bytes)) {
        throw wouldChange(`${hexOf(record, at, size)} has more bits than a number, and`, String(value), 'precision');
      }
      return value;
    },
    write(value, record, at) {
      const bytes = format.toBytes(value, size);
      if (!bytes) throw unsupported(`${size === 4 ? 'COMP-1' : 'COMP-2'} cannot hold ${value}`);
      const arriving = numberOf(bytes);
      if (!Object.is(arriving, value) && !mayRound) throw wouldChange(String(value), String(arriving), 'precision');
      record.set(ordered(bytes), at);
    },
  };
}
