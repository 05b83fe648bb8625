import { quote, unsupported } from '../../../fault.js';

const INITIAL_SIZE = 8 * 1024;
/** A larger buffer is let go after use. */
const MAX_SPARE_SIZE = 4 * 2 ** 20;
/** Below this length, a loop is quicker than a call into Node. */
const SHORT_STRING = 48;
const MAX_VARINT_SIZE = 10;

/** Writes Protobuf's wire format in one pass. */
export class WireWriter {
  /** How many objects and arrays of a typed value lie around what is being written. */
  depth = 0;
  private buffer = Buffer.allocUnsafeSlow(INITIAL_SIZE);
  private position = 0;

  /** Starts a length-delimited value. Returns what `close` needs. */
  open(): number {
    return this.advance(1) + 1;
  }

  /** Fills in the length. One byte was left for it, so a long value has to move up. */
  close(start: number): void {
    const length = this.position - start;
    if (length < 0x80) {
      this.buffer[start - 1] = length;
      return;
    }
    const extra = Math.floor((31 - Math.clz32(length)) / 7);
    this.advance(extra);
    this.buffer.copyWithin(start + extra, start, start + length);
    this.putVarint(start - 1, length);
  }

  /** A safe integer that is not negative. */
  varint(value: number): void {
    this.reserve(MAX_VARINT_SIZE);
    this.position = this.putVarint(this.position, value);
  }

  /** Any 64-bit integer. A negative one is written as its two's complement. */
  varint64(value: number | bigint): void {
    const near = Number(value);
    if (near >= 0 && near <= Number.MAX_SAFE_INTEGER) {
      this.varint(near);
      return;
    }
    const bits = BigInt.asUintN(64, BigInt(value));
    const low = Number(bits & 0xfffffffn);
    const start = this.advance(4);
    for (let index = 0; index < 4; index++) this.buffer[start + index] = (low >>> (7 * index)) | 0x80;
    this.varint(Number(bits >> 28n));
  }

  fixed32(value: number): void {
    const start = this.advance(4);
    this.buffer.writeUInt32LE(value >>> 0, start);
  }

  fixed64(value: bigint): void {
    const start = this.advance(8);
    this.buffer.writeBigUInt64LE(BigInt.asUintN(64, value), start);
  }

  float(value: number): void {
    const start = this.advance(4);
    this.buffer.writeFloatLE(value, start);
  }

  double(value: number): void {
    const start = this.advance(8);
    this.buffer.writeDoubleLE(value, start);
  }

  bytes(value: Uint8Array): void {
    this.varint(value.length);
    this.raw(value);
  }

  raw(value: Uint8Array): void {
    const start = this.advance(value.length);
    this.buffer.set(value, start);
  }

  string(text: string): void {
    if (text.length < SHORT_STRING && this.tryAscii(text)) return;
    if (!text.isWellFormed()) {
      throw unsupported(`a Protobuf string is UTF-8, which cannot hold the lone surrogate in ${quote(text)}`);
    }
    const size = Buffer.byteLength(text);
    this.varint(size);
    const start = this.advance(size);
    this.buffer.write(text, start, size);
  }

  /** Returns a copy of what has been written, and starts again. */
  take(): Buffer {
    const bytes = Buffer.allocUnsafe(this.position);
    this.buffer.copy(bytes, 0, 0, this.position);
    this.position = 0;
    if (this.buffer.length > MAX_SPARE_SIZE) this.buffer = Buffer.allocUnsafeSlow(INITIAL_SIZE);
    return bytes;
  }

  private tryAscii(text: string): boolean {
    const { length } = text;
    this.reserve(length + 1);
    const { buffer, position } = this;
    buffer[position] = length;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) return false;
      buffer[position + 1 + index] = code;
    }
    this.position = position + 1 + length;
    return true;
  }

  /** Returns the position after it. */
  private putVarint(start: number, value: number): number {
    let position = start;
    let rest = value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 0x80)) this.buffer[position++] = rest | 0x80;
    for (; rest > 0x7f; rest >>>= 7) this.buffer[position++] = rest | 0x80;
    this.buffer[position] = rest;
    return position + 1;
  }

  /** Returns where the bytes start. It may replace `buffer`, so call it before reading that. */
  private advance(count: number): number {
    this.reserve(count);
    this.position += count;
    return this.position - count;
  }

  private reserve(count: number): void {
    if (this.position + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(this.position + count, 2 * this.buffer.length));
    this.buffer.copy(larger, 0, 0, this.position);
    this.buffer = larger;
  }
}

let spare: WireWriter | undefined;

/** Runs `write` and returns its bytes. The writer is on loan, since a user's class may encode while it is encoded. */
export function writeWith(write: (writer: WireWriter, value: unknown) => void, value: unknown): Buffer {
  const writer = spare ?? new WireWriter();
  spare = undefined;
  write(writer, value);
  spare = writer;
  return writer.take();
}
