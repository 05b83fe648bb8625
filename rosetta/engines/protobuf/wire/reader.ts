import { type Fault, formatPath, invalid, malformed, type PathSegment, within } from '../../../fault.js';
import { checkDepth, type Settings } from '../../../options.js';
import { asBuffer } from '../../../values/base64.js';
import { ByteReader } from '../../bytes/byte-reader.js';
import { GROUP_END, GROUP_START, I32, I64, LEN, numberOf, VARINT, WIRE_TYPE_NAMES, wireTypeOf } from './tags.js';

/**
 * Reads Protobuf's wire format strictly, and never past the end of the message that is open.
 * The reader of protobufjs would replace invalid UTF-8 and cut integers to size, without a word.
 */
export class WireReader extends ByteReader {
  /**
   * The field being read. It is kept on the way down, since `onUnknown` is told a path while reading goes on.
   * A fault leaves it as it stood.
   */
  readonly path: PathSegment[] = [];
  private end: number;
  private tagStart = 0;

  constructor(
    input: Buffer,
    readonly settings: Settings,
  ) {
    super(input);
    this.end = input.length;
  }

  hasMore(): boolean {
    return this.offset < this.end;
  }

  rewind(): void {
    this.offset = 0;
  }

  /** Narrows reading to the length-delimited value that comes next. Returns what `close` needs. */
  open(): number {
    const outerEnd = this.end;
    const length = this.length();
    this.end = this.offset + length;
    return outerEnd;
  }

  close(outerEnd: number): void {
    this.end = outerEnd;
  }

  tag(): number {
    this.tagStart = this.offset;
    const tag = this.varint();
    if (typeof tag !== 'number' || tag > 0xffffffff || tag < 8 || (tag & 7) > I32) throw this.notATag(tag);
    return tag;
  }

  expectWireType(tag: number, wireType: number): void {
    if (wireTypeOf(tag) === wireType) return;
    const found = WIRE_TYPE_NAMES[wireTypeOf(tag)];
    throw malformed(`expected ${WIRE_TYPE_NAMES[wireType]} in field ${numberOf(tag)}, found ${found}`);
  }

  /** An unsigned 64-bit integer: a number when it takes at most seven bytes, which is always safe, else a bigint. */
  varint(): number | bigint {
    const { offset } = this;
    if (offset >= this.end || this.bytes[offset] >= 0x80) return this.longVarint();
    this.offset = offset + 1;
    return this.bytes[offset];
  }

  private longVarint(): number | bigint {
    let value = 0;
    for (let scale = 1; scale < 2 ** 49; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    const high = this.varintHighBits();
    return (BigInt(high) << 49n) | BigInt(value);
  }

  fixed32(): number {
    return this.bytes.readUInt32LE(this.advance(4));
  }

  fixed64(): bigint {
    return this.bytes.readBigUInt64LE(this.advance(8));
  }

  float(): number {
    return this.bytes.readFloatLE(this.advance(4));
  }

  double(): number {
    return this.view.getFloat64(this.advance(8), true);
  }

  string(): string {
    const start = this.advance(this.length());
    return this.text(start, this.offset);
  }

  binary(): Buffer {
    const start = this.advance(this.length());
    return Buffer.from(this.bytes.subarray(start, this.offset));
  }

  /** Passes over the value of the field whose tag has just been read. */
  skip(tag: number, groupDepth = 0): void {
    const wireType = wireTypeOf(tag);
    if (wireType === VARINT) this.varint();
    else if (wireType === LEN) this.advance(this.length());
    else if (wireType === I64) this.advance(8);
    else if (wireType === I32) this.advance(4);
    else if (wireType === GROUP_END) throw malformed(`group ${numberOf(tag)} ends without having started`);
    else {
      checkDepth(groupDepth + 1, this.settings.limits);
      const endTag = tag - GROUP_START + GROUP_END;
      for (let inner = this.tag(); inner !== endTag; inner = this.tag()) this.skip(inner, groupDepth + 1);
    }
  }

  /** Passes over the field whose tag has just been read, and returns a view of its bytes with that tag. */
  field(tag: number): Buffer {
    const start = this.tagStart;
    this.skip(tag);
    return this.bytes.subarray(start, this.offset);
  }

  /** Refuses the field whose tag has just been read, or hands it to `onUnknown` with that tag. */
  unknown(tag: number): void {
    const bytes = this.field(tag);
    this.path.push(`#${numberOf(tag)}`);
    if (!this.settings.onUnknown) throw invalid(`the schema has no field with the number ${numberOf(tag)}`);
    this.settings.onUnknown({ path: formatPath(this.path), value: Buffer.from(bytes) });
    this.path.pop();
  }

  private varintHighBits(): number {
    let bits = 0;
    for (let shift = 0; shift <= 14; shift += 7) {
      const byte = this.byte();
      if (shift === 14 && byte > 1) break;
      bits |= (byte & 0x7f) << shift;
      if (byte < 0x80) return bits;
    }
    throw malformed(`the varint at byte ${this.offset - 10} has more than 64 bits`);
  }

  private byte(): number {
    if (this.offset >= this.end) throw this.truncated(1);
    return this.bytes[this.offset++];
  }

  private length(): number {
    const length = this.varint();
    if (length > this.end - this.offset) throw this.truncated(length);
    return Number(length);
  }

  /** Returns where the bytes start. */
  private advance(count: number): number {
    const start = this.offset;
    if (count > this.end - start) throw this.truncated(count);
    this.offset = start + count;
    return start;
  }

  private notATag(found: number | bigint): Fault {
    return malformed(`expected a field's tag at byte ${this.tagStart}, found ${found}`);
  }

  private truncated(count: number | bigint): Fault {
    const left = this.end - this.offset;
    return malformed(`the message is cut short: expected ${count} more at byte ${this.offset}, found ${left}`);
  }
}

/** Runs `read` on the input, and gives a fault the path at which the reader stood. */
export function readWith<Result>(input: Uint8Array, settings: Settings, read: (reader: WireReader) => Result): Result {
  const reader = new WireReader(asBuffer(input), settings);
  try {
    return read(reader);
  } catch (error) {
    throw reader.path.reduceRight<unknown>(within, error);
  }
}
