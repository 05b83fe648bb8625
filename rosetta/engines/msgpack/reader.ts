import { describe, type Fault, malformed, unsupported, within } from '../../fault.js';
import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Limits } from '../../options.js';
import { segmentOf, TAG_KEY } from '../../rollout/tag.js';
import { giveUp } from '../../shortcut/shortcut.js';
import type { TreeSource } from '../../shortcut/tree-stream.js';
import { asBuffer } from '../../values/base64.js';
import { ByteReader } from '../bytes/byte-reader.js';
import type { ParsedTree } from '../tree-engine.js';
import * as Code from './codes.js';
import { decodeKey } from './keys.js';
import { readTimestamp } from './timestamp.js';

const repeatedKey = (key: unknown): Fault => malformed(`the key ${describe(key)} occurs twice`);

/** Reads standard MessagePack, and refuses whatever it could not give back unchanged. */
export class MessagePackReader extends ByteReader implements TreeSource {
  hasTags = false;

  constructor(
    input: Uint8Array,
    private readonly limits: Limits,
  ) {
    super(asBuffer(input));
  }

  value(depth: number): unknown {
    const code = this.bytes[this.take(1)];
    if (code < Code.FIXMAP) return code;
    if (code < Code.FIXARRAY) return this.map(code - Code.FIXMAP, depth + 1);
    if (code < Code.FIXSTR) return this.array(code - Code.FIXARRAY, depth + 1);
    if (code < Code.NIL) return this.string(code - Code.FIXSTR);
    if (code >= Code.NEGATIVE_FIXINT) return code - 0x100;
    if (code >= Code.MAP16) return this.map(this.unsigned(code - Code.MAP16 + 1), depth + 1);
    if (code >= Code.ARRAY16) return this.array(this.unsigned(code - Code.ARRAY16 + 1), depth + 1);
    if (code >= Code.STR8) return this.string(this.unsigned(code - Code.STR8));
    if (code >= Code.FIXEXT1) return this.extension(1 << (code - Code.FIXEXT1));
    if (code >= Code.FLOAT32) return this.number(code);
    if (code >= Code.EXT8) return this.extension(this.unsigned(code - Code.EXT8));
    if (code >= Code.BIN8) return this.binary(this.unsigned(code - Code.BIN8));
    if (code >= Code.FALSE) return code === Code.TRUE;
    if (code === Code.NIL) return null;
    throw malformed(`expected a value at byte ${this.offset - 1}, found 0xc1, which MessagePack never uses`);
  }

  takeNull(): boolean {
    if (this.bytes[this.offset] !== Code.NIL) return false;
    this.offset++;
    return true;
  }

  openArray(): number {
    return this.count(Code.FIXARRAY, Code.ARRAY16);
  }

  nextItem(left: number): number {
    return left - 1;
  }

  openObject(): number {
    return this.count(Code.FIXMAP, Code.MAP16);
  }

  nextProperty(left: number): number {
    return left - 1;
  }

  key(): string {
    const key = this.anyKey(0);
    return typeof key === 'string' ? key : giveUp();
  }

  end(): void {
    const left = this.bytes.length - this.offset;
    if (left > 0) throw malformed(`expected the payload to end at byte ${this.offset}, found ${left} more`);
  }

  private count(fixed: number, code16: number): number {
    const code = this.bytes[this.take(1)];
    if ((code & 0xf0) === fixed) return code - fixed;
    return (code & 0xfe) === code16 ? this.unsigned(code - code16 + 1) : giveUp();
  }

  private number(code: number): number | bigint {
    const { bytes } = this;
    if (code === Code.FLOAT64) return this.view.getFloat64(this.take(8));
    if (code === Code.FLOAT32) return bytes.readFloatBE(this.take(4));
    if (code === Code.UINT64 || code === Code.INT64) return this.wideInteger(code === Code.INT64);
    if (code < Code.INT8) return this.unsigned(code - Code.UINT8);
    const spareBits = 32 - (8 << (code - Code.INT8));
    return (this.unsigned(code - Code.INT8) << spareBits) >> spareBits;
  }

  private wideInteger(isSigned: boolean): number | bigint {
    const { bytes } = this;
    const start = this.take(8);
    const high = isSigned ? bytes.readInt32BE(start) : bytes.readUInt32BE(start);
    const number = high * 2 ** 32 + bytes.readUInt32BE(start + 4);
    if (Number.isSafeInteger(number)) return number;
    return isSigned ? bytes.readBigInt64BE(start) : bytes.readBigUInt64BE(start);
  }

  /** An integer of `2 ** power` bytes. */
  private unsigned(power: number): number {
    const { bytes } = this;
    const start = this.take(1 << power);
    if (power === 0) return bytes[start];
    return power === 1 ? (bytes[start] << 8) | bytes[start + 1] : bytes.readUInt32BE(start);
  }

  private string(length: number): string {
    const start = this.take(length);
    return this.text(start, start + length);
  }

  private binary(length: number): Buffer {
    const start = this.take(length);
    const copy = Buffer.allocUnsafe(length);
    this.bytes.copy(copy, 0, start, start + length);
    return copy;
  }

  private extension(length: number): unknown {
    const start = this.take(1 + length);
    const type = this.bytes.readInt8(start);
    if (type === Code.TIMESTAMP) return readTimestamp(this.bytes, start + 1, length);
    throw unsupported(`found extension type ${type}; only the timestamp, -1, has a meaning that all programs share`);
  }

  // Nothing is set aside for a declared count, so a false one costs no more than the bytes that are there.
  private array(count: number, depth: number): unknown[] {
    checkDepth(depth, this.limits);
    const items: unknown[] = [];
    try {
      while (items.length < count) items.push(this.value(depth));
    } catch (error) {
      throw within(error, items.length);
    }
    return items;
  }

  private map(count: number, depth: number): PlainObject | Map<unknown, unknown> {
    checkDepth(depth, this.limits);
    const fields: PlainObject = {};
    for (let index = 0; index < count; index++) {
      const key = this.anyKey(depth);
      if (typeof key !== 'string') return this.restOfMap(new Map(Object.entries(fields)), key, count, depth);
      if (key === TAG_KEY) this.hasTags = true;
      if (Object.hasOwn(fields, key)) throw repeatedKey(key);
      try {
        setOwn(fields, key, this.value(depth));
      } catch (error) {
        throw within(error, key);
      }
    }
    return fields;
  }

  private anyKey(depth: number): unknown {
    const code = this.bytes[this.offset];
    if (!(code >= Code.FIXSTR && code < Code.NIL)) return this.value(depth);
    const start = this.take(1 + code - Code.FIXSTR) + 1;
    return decodeKey(this.bytes, start, this.offset);
  }

  /** An object would turn a key such as 1 into "1". */
  private restOfMap(map: Map<unknown, unknown>, next: unknown, count: number, depth: number): Map<unknown, unknown> {
    for (let key = next; ; key = this.anyKey(depth)) {
      if (map.has(key)) throw repeatedKey(key);
      try {
        map.set(key, this.value(depth));
      } catch (error) {
        throw within(error, segmentOf(key, map.size));
      }
      if (map.size === count) return map;
    }
  }

  /** Moves past that many bytes, and returns where they start. */
  private take(length: number): number {
    const start = this.offset;
    if (length > this.bytes.length - start) throw this.truncated(length);
    this.offset = start + length;
    return start;
  }

  private truncated(length: number): Fault {
    const left = this.bytes.length - this.offset;
    return malformed(`the payload ends early: expected ${length} more bytes at byte ${this.offset}, found ${left}`);
  }
}

export function readMessagePack(input: Uint8Array, limits: Limits): ParsedTree {
  const reader = new MessagePackReader(input, limits);
  const tree = reader.value(0);
  reader.end();
  return { tree, isFinal: !reader.hasTags };
}
