import { type Fault, quote, unsupported } from '../../../fault.js';
import { ByteWriter, lending, SHORT_STRING } from '../../bytes/byte-writer.js';

const MAX_VARINT_SIZE = 10;

const loneSurrogate = (text: string): Fault =>
  unsupported(`a Protobuf string is UTF-8, which cannot hold the lone surrogate in ${quote(text)}`);

/** Writes Protobuf's wire format in one pass. */
export class WireWriter extends ByteWriter {
  /** How many objects and arrays of a typed value lie around what is being written. */
  depth = 0;

  /** Starts a length-delimited value. Returns what `close` needs. */
  open(): number {
    return this.advance(1) + 1;
  }

  /** Fills in the length. One byte was left for it, so a long value has to move up. */
  close(start: number): void {
    const length = this.offset - start;
    if (length < 0x80) this.buffer[start - 1] = length;
    else this.closeLong(start, length);
  }

  private closeLong(start: number, length: number): void {
    const extra = Math.floor((31 - Math.clz32(length)) / 7);
    this.insert(start, extra);
    this.putVarint(start - 1, length);
  }

  /** A safe integer that is not negative. */
  varint(value: number): void {
    if (value < 0x80) this.byte(value);
    else this.longVarint(value);
  }

  private longVarint(value: number): void {
    this.reserve(MAX_VARINT_SIZE);
    this.offset = this.putVarint(this.offset, value);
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
    this.view.setFloat32(start, value, true);
  }

  double(value: number): void {
    const start = this.advance(8);
    this.view.setFloat64(start, value, true);
  }

  bytes(value: Uint8Array): void {
    this.varint(value.length);
    this.append(value);
  }

  string(text: string): void {
    if (text.length >= SHORT_STRING || !this.tryAscii(text.length, text)) this.otherString(text);
  }

  private otherString(text: string): void {
    const start = this.open();
    if (!this.utf8(text)) throw loneSurrogate(text);
    this.close(start);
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
}

export const writeWith = lending(() => new WireWriter());
