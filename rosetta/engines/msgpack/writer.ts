import type { PlainObject } from '../../objects.js';
import { giveUp } from '../../shortcut/shortcut.js';
import type { TreeSink } from '../../shortcut/tree-stream.js';
import { ByteWriter, lending } from '../bytes/byte-writer.js';
import * as Code from './codes.js';
import { writeTimestamp } from './timestamp.js';

/** A number that is written as a float even when it is whole, because the schema says so. */
export class Float {
  constructor(
    readonly value: number,
    readonly bits: 32 | 64,
  ) {}
}

const LONGEST_TIMESTAMP = 15;
/** Up to this length, writing four characters at a time is faster than a call into Node. */
const LONGEST_LOOPED = 56;

const { hasOwnProperty: hasOwn } = Object.prototype;

const headerSize = (length: number): number => (length < 32 ? 1 : length <= 0xff ? 2 : length <= 0xffff ? 3 : 5);

/** Writes the standard form of a tree of native values, with the smallest integers and lengths. */
class MessagePackWriter extends ByteWriter implements TreeSink {
  value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (typeof value === 'boolean') this.boolean(value);
    else if (typeof value === 'bigint') this.wideInteger(value);
    else if (value === null) this.byte(Code.NIL);
    else if (Array.isArray(value)) this.array(value);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.map(value as PlainObject);
    else this.instance(value as object);
  }

  string(text: string): void {
    const { length } = text;
    const isWritten = length < 32 ? this.tryAscii(Code.FIXSTR | length, text) : this.tryLongerAscii(text);
    if (!isWritten) this.otherString(text);
  }

  private tryLongerAscii(text: string): boolean {
    if (text.length > LONGEST_LOOPED) return false;
    this.byte(Code.STR8);
    if (this.tryAscii(text.length, text)) return true;
    this.offset--;
    return false;
  }

  private otherString(text: string): void {
    // The header is sized for ASCII, and no other text takes fewer bytes.
    const guess = headerSize(text.length);
    const start = this.advance(guess);
    // Only a shortcut brings a lone surrogate here.
    if (!this.utf8(text)) giveUp();
    const length = this.offset - start - guess;
    if (length < 32) this.buffer[start] = Code.FIXSTR | length;
    else this.longHeader(start, guess, length);
  }

  private longHeader(start: number, room: number, length: number): void {
    const size = headerSize(length);
    if (size > room) this.insert(start, size - room);
    const end = this.offset;
    this.offset = start;
    this.unsigned(Code.STR8, length);
    this.offset = end;
  }

  key(key: string): void {
    this.string(key);
  }

  boolean(value: boolean): void {
    this.byte(value ? Code.TRUE : Code.FALSE);
  }

  number(value: number): void {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) this.double(value);
    else if (value >= -32 && value < 128) this.byte(value);
    else if (value < -(2 ** 31) || value >= 2 ** 32) this.wideInteger(BigInt(value));
    else if (value > 0) this.unsigned(Code.UINT8, value);
    else this.sized(Code.INT8, value >= -128 ? 0 : value >= -32768 ? 1 : 2, value);
  }

  double(value: number): void {
    const start = this.coded(Code.FLOAT64, 8);
    this.view.setFloat64(start, value);
  }

  openArray(length: number): void {
    if (length < 16) this.byte(Code.FIXARRAY | length);
    else this.unsigned(Code.ARRAY16 - 1, length, 1);
  }

  closeArray(): void {}

  openObject(): number {
    return this.advance(1);
  }

  /** One byte was left for the count, so the entries of a large map have to move up. */
  closeObject(start: number, count: number): void {
    if (count < 16) {
      this.buffer[start] = Code.FIXMAP | count;
      return;
    }
    const extra = count > 0xffff ? 4 : 2;
    this.insert(start, extra);
    this.buffer[start] = extra === 2 ? Code.MAP16 : Code.MAP16 + 1;
    this.buffer.writeUIntBE(count, start + 1, extra);
  }

  private instance(value: object): void {
    if (value instanceof Float) this.float(value);
    else if (ArrayBuffer.isView(value)) this.binary(value as Uint8Array);
    // A Date or a plain object may come from another realm.
    else if (typeof (value as Date).getTime === 'function') this.timestamp(value as Date);
    else this.map(value as PlainObject);
  }

  private wideInteger(value: bigint): void {
    const start = this.coded(value < 0n ? Code.INT64 : Code.UINT64, 8);
    this.view.setBigUint64(start, value);
  }

  private float({ value, bits }: Float): void {
    if (bits === 64) {
      this.double(value);
      return;
    }
    const start = this.coded(Code.FLOAT32, 4);
    this.view.setFloat32(start, value);
  }

  private binary(data: Uint8Array): void {
    this.unsigned(Code.BIN8, data.length);
    this.append(data);
  }

  private timestamp(date: Date): void {
    this.reserve(LONGEST_TIMESTAMP);
    const { buffer, offset } = this;
    const length = writeTimestamp(date, this.view, offset + 2);
    if (length === 12) {
      buffer.copyWithin(offset + 3, offset + 2, offset + 14);
      buffer[this.offset++] = Code.EXT8;
    }
    buffer[this.offset++] = length === 12 ? length : Code.FIXEXT1 + Math.log2(length);
    buffer[this.offset++] = Code.TIMESTAMP;
    this.offset += length;
  }

  private array(items: unknown[]): void {
    const { length } = items;
    this.openArray(length);
    for (let index = 0; index < length; index++) this.value(items[index]);
  }

  private map(fields: PlainObject): void {
    const start = this.openObject();
    let count = 0;
    for (const key in fields) {
      if (!hasOwn.call(fields, key)) continue;
      this.string(key);
      this.value(fields[key]);
      count++;
    }
    this.closeObject(start, count);
  }

  private unsigned(code8: number, value: number, least = 0): void {
    this.sized(code8, value > 0xffff ? 2 : value > 0xff ? 1 : least, value);
  }

  /** The member of a family that takes `2 ** power` bytes. */
  private sized(code8: number, power: number, value: number): void {
    const start = this.coded(code8 + power, 1 << power);
    if (power === 0) this.buffer[start] = value;
    else if (power === 1) this.view.setUint16(start, value);
    else this.view.setUint32(start, value);
  }

  /** Writes a first byte, and returns where the `length` bytes after it go. */
  private coded(code: number, length: number): number {
    const start = this.advance(1 + length);
    this.buffer[start] = code;
    return start + 1;
  }
}

export const writeMessagePackWith = lending(() => new MessagePackWriter());
