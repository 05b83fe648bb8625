import type { PlainObject } from '../../objects.js';
import * as Code from './codes.js';
import { writeTimestamp } from './timestamp.js';

/** A number that is written as a float even when it is whole, because the schema says so. */
export class Float {
  constructor(
    readonly value: number,
    readonly bits: 32 | 64,
  ) {}
}

/** The longest thing that is written without asking for room: a 96-bit timestamp. */
const SMALL_VALUE = 15;
/** Up to this length a loop is faster than a call into Node. */
const SHORT_STRING = 64;
const FIRST_CAPACITY = 8192;
const KEPT_CAPACITY = 2 ** 22;

const { hasOwnProperty: hasOwn } = Object.prototype;

/** Writes the standard form of a tree of native values, with the smallest integers and lengths. */
class Writer {
  bytes = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  offset = 0;
  private view = new DataView(this.bytes.buffer);

  value(value: unknown): void {
    this.reserve(SMALL_VALUE);
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (typeof value === 'boolean') this.bytes[this.offset++] = value ? Code.TRUE : Code.FALSE;
    else if (typeof value === 'bigint') this.wideInteger(value);
    else if (value === null) this.bytes[this.offset++] = Code.NIL;
    else if (Array.isArray(value)) this.array(value);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.map(value as PlainObject);
    else this.instance(value as object);
  }

  private instance(value: object): void {
    if (value instanceof Float) this.float(value.value, value.bits);
    else if (ArrayBuffer.isView(value)) this.binary(value as Uint8Array);
    // A Date or a plain object may come from another realm.
    else if (typeof (value as Date).getTime === 'function') this.timestamp(value as Date);
    else this.map(value as PlainObject);
  }

  private number(value: number): void {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) this.float(value, 64);
    else if (value >= -32 && value < 128) this.bytes[this.offset++] = value;
    else if (value < -(2 ** 31) || value >= 2 ** 32) this.wideInteger(BigInt(value));
    else if (value > 0) this.unsigned(Code.UINT8, value);
    else this.sized(Code.INT8, value >= -128 ? 0 : value >= -32768 ? 1 : 2, value);
  }

  private wideInteger(value: bigint): void {
    this.bytes[this.offset] = value < 0n ? Code.INT64 : Code.UINT64;
    this.view.setBigUint64(this.offset + 1, value);
    this.offset += 9;
  }

  private float(value: number, bits: 32 | 64): void {
    this.bytes[this.offset] = bits === 32 ? Code.FLOAT32 : Code.FLOAT64;
    if (bits === 32) this.view.setFloat32(this.offset + 1, value);
    else this.view.setFloat64(this.offset + 1, value);
    this.offset += 1 + bits / 8;
  }

  private string(text: string): void {
    if (text.length <= SHORT_STRING && this.ascii(text)) return;
    const length = Buffer.byteLength(text);
    this.reserve(SMALL_VALUE + length);
    if (length < 32) this.bytes[this.offset++] = Code.FIXSTR | length;
    else this.unsigned(Code.STR8, length);
    this.offset += this.bytes.write(text, this.offset);
  }

  /** Writes nothing that counts if the text turns out not to be ASCII. */
  private ascii(text: string): boolean {
    const { length } = text;
    this.reserve(2 + length);
    const { bytes } = this;
    let { offset } = this;
    if (length >= 32) bytes[offset++] = Code.STR8;
    bytes[offset++] = length < 32 ? Code.FIXSTR | length : length;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) return false;
      bytes[offset++] = code;
    }
    this.offset = offset;
    return true;
  }

  private binary(data: Uint8Array): void {
    this.reserve(SMALL_VALUE + data.length);
    this.unsigned(Code.BIN8, data.length);
    this.bytes.set(data, this.offset);
    this.offset += data.length;
  }

  private timestamp(date: Date): void {
    const { bytes, offset } = this;
    const length = writeTimestamp(date, this.view, offset + 2);
    if (length === 12) {
      bytes.copyWithin(offset + 3, offset + 2, offset + 14);
      bytes[this.offset++] = Code.EXT8;
    }
    bytes[this.offset++] = length === 12 ? length : Code.FIXEXT1 + Math.log2(length);
    bytes[this.offset++] = Code.TIMESTAMP;
    this.offset += length;
  }

  private array(items: unknown[]): void {
    const { length } = items;
    this.count(Code.FIXARRAY, Code.ARRAY16, length);
    for (let index = 0; index < length; index++) this.value(items[index]);
  }

  private map(fields: PlainObject): void {
    let count = 0;
    for (const key in fields) if (hasOwn.call(fields, key)) count++;
    this.count(Code.FIXMAP, Code.MAP16, count);
    for (const key in fields) {
      if (!hasOwn.call(fields, key)) continue;
      this.string(key);
      this.value(fields[key]);
    }
  }

  private count(fixed: number, code16: number, count: number): void {
    if (count < 16) this.bytes[this.offset++] = fixed | count;
    else this.unsigned(code16 - 1, count, 1);
  }

  private unsigned(code8: number, value: number, least = 0): void {
    this.sized(code8, value > 0xffff ? 2 : value > 0xff ? 1 : least, value);
  }

  /** The member of a family that takes `2 ** power` bytes. */
  private sized(code8: number, power: number, value: number): void {
    this.bytes[this.offset++] = code8 + power;
    if (power === 0) this.bytes[this.offset] = value;
    else if (power === 1) this.view.setUint16(this.offset, value);
    else this.view.setUint32(this.offset, value);
    this.offset += 1 << power;
  }

  private reserve(length: number): void {
    if (this.offset + length > this.bytes.length) this.grow(length);
  }

  private grow(length: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.bytes.length, this.offset + length));
    this.bytes.copy(larger, 0, 0, this.offset);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

let idle: Writer | undefined;

export function writeMessagePack(tree: unknown): Buffer {
  // A getter in the tree may itself encode something, so a writer in use is never lent.
  const writer = idle ?? new Writer();
  idle = undefined;
  writer.offset = 0;
  writer.value(tree);
  const output = Buffer.allocUnsafe(writer.offset);
  writer.bytes.copy(output, 0, 0, writer.offset);
  if (writer.bytes.length <= KEPT_CAPACITY) idle = writer;
  return output;
}
