import { type Fault, invalid } from '../../fault.js';
import type { BinaryStorage, PackedStorage, Placed, ZonedStorage } from '../../model/record-notes.js';
import { hexOf } from './characters.js';
import type { Dialect, FieldCodec } from './dialect.js';

/** A number as it is stored: without its point, and with any number of leading zeros. */
export interface Stored {
  readonly isNegative: boolean;
  readonly digits: string;
}

export const isZero = ({ digits }: Stored): boolean => !/[1-9]/.test(digits);

const [MINUS, OTHER_MINUS, NO_SIGN] = [0xd, 0xb, 0xf];

const signNibble = (isNegative: boolean, isSigned: boolean, { positiveNibble }: Dialect): number =>
  isNegative ? MINUS : isSigned ? positiveNibble : NO_SIGN;

export function packedCodec(field: Placed & PackedStorage, dialect: Dialect): FieldCodec<Stored> {
  const { size, isSigned } = field;
  return {
    read(bytes, at) {
      const nibbles = bytes.toString('hex', at, at + size);
      if (!/^\d+[a-f]$/.test(nibbles)) {
        throw invalid(`expected packed digits and a sign, found ${hexOf(bytes, at, size)}`);
      }
      const sign = bytes[at + size - 1] & 0xf;
      return { isNegative: sign === MINUS || sign === OTHER_MINUS, digits: nibbles.slice(0, -1) };
    },
    write({ isNegative, digits }, bytes, at) {
      const sign = signNibble(isNegative, isSigned, dialect).toString(16);
      bytes.write(digits.padStart(size * 2 - 1, '0') + sign, at, 'hex');
    },
  };
}

export function binaryCodec(
  { size, isSigned, isNative }: Placed & BinaryStorage,
  dialect: Dialect,
): FieldCodec<Stored> {
  const isLittle = dialect.byteOrder === 'little' || (dialect.byteOrder === 'mixed' && isNative);
  const place = (index: number): number => (isLittle ? size - 1 - index : index);
  return {
    read(bytes, at) {
      let number = 0n;
      for (let index = 0; index < size; index++) number = (number << 8n) | BigInt(bytes[at + place(index)]);
      if (isSigned) number = BigInt.asIntN(size * 8, number);
      return { isNegative: number < 0n, digits: String(number < 0n ? -number : number) };
    },
    write({ isNegative, digits }, bytes, at) {
      let number = isNegative ? -BigInt(digits) : BigInt(digits);
      for (let index = size - 1; index >= 0; index--, number >>= 8n) bytes[at + place(index)] = Number(number & 0xffn);
    },
  };
}

/** The ten bytes of digits that carry a sign: those that are written first, then the others that are read. */
function signedDigits(dialect: Dialect): { positive: Buffer[]; negative: Buffer[] } {
  const zone = (nibble: number): Buffer => Buffer.from(Array.from({ length: 10 }, (_, digit) => nibble * 16 + digit));
  if (dialect.isEbcdic) {
    return {
      positive: [dialect.positiveNibble, 0xa, 0xc, 0xe, 0xf].map(zone),
      negative: [MINUS, OTHER_MINUS].map(zone),
    };
  }
  const [plus, minus] = [Buffer.from('{ABCDEFGHI'), Buffer.from('}JKLMNOPQR')];
  return {
    positive: dialect.overpunch && dialect.positiveNibble !== NO_SIGN ? [plus, zone(3)] : [zone(3), plus],
    negative: dialect.overpunch ? [minus, zone(7)] : [zone(7), minus],
  };
}

export function zonedCodec(field: Placed & ZonedStorage, dialect: Dialect): FieldCodec<Stored> {
  const { size, scale, isSigned, isSignLeading, isSignSeparate, hasPoint, isBlankWhenZero } = field;
  const [zero, plus, minus, point, space] = dialect.characters.encode('0+-. ');
  const { positive, negative } = signedDigits(dialect);
  const signAt = isSignLeading ? 0 : size - 1;
  const pointAt = hasPoint ? size - scale - (isSignSeparate && !isSignLeading ? 2 : 1) : -1;
  const places = Array.from({ length: size }, (_, place) => place).filter(
    (place) => place !== pointAt && !(isSignSeparate && place === signAt),
  );
  const digitOf = new Map([...positive, ...negative].flatMap((row) => [...row].map((byte, digit) => [byte, digit])));
  const negatives = new Set(isSignSeparate ? [minus] : negative.flatMap((row) => [...row]));
  const wrong = (what: string, bytes: Buffer, at: number): Fault =>
    invalid(`expected ${what}, found ${hexOf(bytes, at, size)}`);

  /** Some programs write a whole number as they would a text. It could as well be damage, so it must be asked for. */
  function padded(bytes: Buffer, at: number): Stored {
    const mayBePadded = dialect.mayPad && scale === 0 && !isSigned;
    const digits = mayBePadded && /^[ \0]*(\d+)[ \0]*$/.exec(dialect.characters.decode(bytes, at, at + size))?.[1];
    if (!digits) throw wrong('zoned digits', bytes, at);
    return { isNegative: false, digits };
  }

  return {
    read(bytes, at) {
      if (isBlankWhenZero && bytes.subarray(at, at + size).every((byte) => byte === space)) {
        return { isNegative: false, digits: '0' };
      }
      const sign = bytes[at + signAt];
      if (isSignSeparate && sign !== plus && sign !== minus) throw wrong('digits with a + or -', bytes, at);
      if (hasPoint && bytes[at + pointAt] !== point) throw wrong('digits with a point', bytes, at);
      let digits = '';
      for (const place of places) {
        const digit = isSigned && place === signAt ? (digitOf.get(sign) ?? -1) : bytes[at + place] - zero;
        if (digit < 0 || digit > 9) return padded(bytes, at);
        digits += digit;
      }
      return { isNegative: negatives.has(sign), digits };
    },
    write(stored, bytes, at) {
      if (isBlankWhenZero && isZero(stored)) {
        bytes.fill(space, at, at + size);
        return;
      }
      const digits = stored.digits.padStart(places.length, '0');
      for (let index = 0; index < places.length; index++) bytes[at + places[index]] = zero + Number(digits[index]);
      if (hasPoint) bytes[at + pointAt] = point;
      if (isSignSeparate) bytes[at + signAt] = stored.isNegative ? minus : plus;
      else if (isSigned) bytes[at + signAt] = (stored.isNegative ? negative : positive)[0][bytes[at + signAt] - zero];
    },
  };
}
