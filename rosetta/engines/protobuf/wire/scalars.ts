import { describe, expected, type Fault, unsupported } from '../../../fault.js';
import type { ProtoInteger } from '../../../model/proto-notes.js';
import { nearestFloat } from './float.js';
import type { WireReader } from './reader.js';
import { I32, I64, LEN, VARINT } from './tags.js';
import type { ValueCodec } from './value-codec.js';
import type { WireWriter } from './writer.js';

export const DOUBLE: ValueCodec = {
  wireType: I64,
  write: (writer, value: number) => writer.double(value),
  isDefault: (value) => Object.is(value, 0),
  read: (reader) => reader.double(),
  finish: (_, draft) => draft ?? 0,
};

export const FLOAT: ValueCodec = {
  ...DOUBLE,
  wireType: I32,
  write(writer, value: number): void {
    const rounded = nearestFloat(value);
    if (!Object.is(rounded, value)) {
      throw unsupported(
        `a Protobuf float would change ${value} to ${rounded}; send that, or at most 6 significant digits`,
      );
    }
    writer.float(value);
  },
  read: (reader) => nearestFloat(reader.float()),
};

export const BOOL: ValueCodec = {
  wireType: VARINT,
  write: (writer, value) => writer.varint(value ? 1 : 0),
  isDefault: (value) => value === false,
  read(reader): boolean {
    const bit = Number(reader.varint());
    if (bit > 1) throw expected('0 or 1 for a bool', bit);
    return bit === 1;
  },
  finish: (_, draft) => draft ?? false,
};

export const STRING: ValueCodec = {
  wireType: LEN,
  write: (writer, value: string) => writer.string(value),
  isDefault: (value) => value === '',
  read: (reader) => reader.string(),
  finish: (_, draft) => draft ?? '',
};

export const BYTES: ValueCodec = {
  wireType: LEN,
  write: (writer, value: Uint8Array) => writer.bytes(value),
  isDefault: (value: Uint8Array) => value.length === 0,
  read: (reader) => reader.binary(),
  finish: (_, draft) => draft ?? Buffer.alloc(0),
};

/** The enum google.protobuf.NullValue. */
export const NULL_VALUE: ValueCodec = {
  wireType: VARINT,
  write: (writer) => writer.varint(0),
  isDefault: () => true,
  read(reader): null {
    const number = Number(reader.varint());
    if (number !== 0) throw expected('0 for null', number);
    return null;
  },
  finish: () => null,
};

type Integer = number | bigint;

interface IntegerEncoding {
  readonly wireType: number;
  read(reader: WireReader): Integer;
  write(writer: WireWriter, value: Integer): void;
}

const toSigned = (bits: Integer): Integer => (typeof bits === 'number' ? bits : BigInt.asIntN(64, bits));

function fromZigzag(bits: Integer): Integer {
  if (typeof bits === 'bigint') return (bits >> 1n) ^ -(bits & 1n);
  return bits % 2 === 0 ? bits / 2 : -(bits + 1) / 2;
}

function toZigzag(value: Integer): Integer {
  if (typeof value === 'number' && Math.abs(value) < 2 ** 52) return value < 0 ? -2 * value - 1 : 2 * value;
  return (BigInt(value) << 1n) ^ (BigInt(value) >> 63n);
}

const UNSIGNED: IntegerEncoding = {
  wireType: VARINT,
  read: (reader) => reader.varint(),
  write: (writer, value) => writer.varint64(value),
};
const ZIGZAG: IntegerEncoding = {
  wireType: VARINT,
  read: (reader) => fromZigzag(reader.varint()),
  write: (writer, value) => writer.varint64(toZigzag(value)),
};
const FIXED32: IntegerEncoding = {
  wireType: I32,
  read: (reader) => reader.fixed32(),
  write: (writer, value) => writer.fixed32(Number(value)),
};
const FIXED64: IntegerEncoding = {
  wireType: I64,
  read: (reader) => reader.fixed64(),
  write: (writer, value) => writer.fixed64(BigInt(value)),
};
const SIGNED: IntegerEncoding = { ...UNSIGNED, read: (reader) => toSigned(reader.varint()) };

interface IntegerType extends IntegerEncoding {
  readonly min: bigint;
  readonly max: bigint;
}

const INT32 = { min: -(2n ** 31n), max: 2n ** 31n - 1n };
const UINT32 = { min: 0n, max: 2n ** 32n - 1n };
const INT64 = { min: -(2n ** 63n), max: 2n ** 63n - 1n };
const UINT64 = { min: 0n, max: 2n ** 64n - 1n };

export const INTEGER_TYPES: Readonly<Record<ProtoInteger, IntegerType>> = {
  int32: { ...INT32, ...SIGNED },
  uint32: { ...UINT32, ...UNSIGNED },
  sint32: { ...INT32, ...ZIGZAG },
  fixed32: { ...UINT32, ...FIXED32 },
  sfixed32: { ...INT32, ...FIXED32, read: (reader) => reader.fixed32() | 0 },
  int64: { ...INT64, ...SIGNED },
  uint64: { ...UINT64, ...UNSIGNED },
  sint64: { ...INT64, ...ZIGZAG },
  fixed64: { ...UINT64, ...FIXED64 },
  sfixed64: { ...INT64, ...FIXED64, read: (reader) => toSigned(reader.fixed64()) },
};

/** An integer type whose values are numbers. */
export function intCodec(name: ProtoInteger): ValueCodec {
  const type = INTEGER_TYPES[name];
  const min = Math.max(Number(type.min), Number.MIN_SAFE_INTEGER);
  const max = Math.min(Number(type.max), Number.MAX_SAFE_INTEGER);
  return {
    wireType: type.wireType,
    write(writer, value: number): void {
      if (value < min || value > max || Object.is(value, -0)) throw cannotHold(name, value);
      type.write(writer, value);
    },
    isDefault: (value) => Object.is(value, 0),
    read(reader): number {
      const found = type.read(reader);
      const value = Number(found);
      if (value < min || value > max) throw expected(`an integer from ${min} to ${max}`, found);
      return value;
    },
    finish: (_, draft) => draft ?? 0,
  };
}

/** An integer type whose values are bigints. */
export function bigintCodec(name: ProtoInteger): ValueCodec {
  const { wireType, min, max, read, write } = INTEGER_TYPES[name];
  return {
    wireType,
    write(writer, value: bigint): void {
      if (value < min || value > max) throw cannotHold(name, value);
      write(writer, value);
    },
    isDefault: (value) => value === 0n,
    read(reader): bigint {
      const value = BigInt(read(reader));
      if (value < min || value > max) throw expected(`an integer from ${min} to ${max}`, value);
      return value;
    },
    finish: (_, draft) => draft ?? 0n,
  };
}

function cannotHold(name: ProtoInteger, value: Integer): Fault {
  return unsupported(`a Protobuf ${name} cannot hold ${describe(value)}`);
}
