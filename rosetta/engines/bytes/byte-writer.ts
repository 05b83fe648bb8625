import { noteGrowth } from '../../expansion.js';
import type { Spelling } from '../../shortcut/spelling.js';

const FIRST_CAPACITY = 8192;
/** A writer that has grown larger is let go after use. */
const KEPT_CAPACITY = 2 ** 22;

/** Below this length a loop is faster than a call into Node. */
export const SHORT_STRING = 32;
/** Up to this length, room for three bytes a character is cheaper than counting them. */
const UNCOUNTED_STRING = 2 ** 16;

/** Four characters as the bytes of a little-endian word, or -1 if they are not all ASCII. */
export function asciiWord(text: string, index: number): number {
  const even = text.charCodeAt(index) | (text.charCodeAt(index + 2) << 16);
  const odd = text.charCodeAt(index + 1) | (text.charCodeAt(index + 3) << 16);
  return ((even | odd) & ~0x7f007f) === 0 ? even | (odd << 8) : -1;
}

/** A buffer that grows. */
export class ByteWriter {
  buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  offset = 0;
  protected view = new DataView(this.buffer.buffer);
  private capacity = FIRST_CAPACITY;

  spelt({ length, words }: Spelling): void {
    this.reserve(length + 3);
    const { view, offset } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(offset + 4 * index, words[index], true);
    this.offset = offset + length;
  }

  append(bytes: Uint8Array): void {
    const start = this.advance(bytes.length);
    this.buffer.set(bytes, start);
  }

  /** A copy of the payload. */
  finish(): Buffer {
    const bytes = Buffer.allocUnsafe(this.offset);
    bytes.set(new Uint8Array(this.view.buffer, 0, this.offset));
    return bytes;
  }

  /** Returns false for a text with a lone surrogate, which UTF-8 cannot hold. */
  protected utf8(text: string): boolean {
    const { length } = text;
    this.reserve(length <= UNCOUNTED_STRING ? 3 * length : Buffer.byteLength(text));
    const size = this.buffer.write(text, this.offset);
    this.offset += size;
    return size === length || text.isWellFormed();
  }

  /** Writes the byte and then the text, or nothing that counts if that turns out not to be ASCII. */
  protected tryAscii(first: number, text: string): boolean {
    const { length } = text;
    this.reserve(length + 1);
    const { view } = this;
    const start = this.offset + 1;
    view.setUint8(start - 1, first);
    let index = 0;
    for (; index + 3 < length; index += 4) {
      const word = asciiWord(text, index);
      if (word < 0) return false;
      view.setInt32(start + index, word, true);
    }
    for (; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) return false;
      view.setUint8(start + index, code);
    }
    this.offset = start + length;
    return true;
  }

  /** Makes room at `start` by moving up all that follows. */
  protected insert(start: number, count: number): void {
    const end = this.advance(count);
    this.buffer.copyWithin(start + count, start, end);
  }

  byte(byte: number): void {
    this.reserve(1);
    this.buffer[this.offset++] = byte;
  }

  /** Returns where the bytes start. It may replace `buffer` and `view`, so call it before reading those. */
  protected advance(count: number): number {
    this.reserve(count);
    const start = this.offset;
    this.offset = start + count;
    return start;
  }

  protected reserve(count: number): void {
    if (this.offset + count > this.capacity) this.grow(count);
  }

  private grow(count: number): void {
    noteGrowth(this.capacity + count);
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.capacity, this.offset + count));
    this.buffer.copy(larger, 0, 0, this.offset);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
    this.capacity = larger.length;
  }
}

export type WriteWith<Writer> = (write: (writer: Writer, value: unknown) => void, value: unknown) => Buffer;

/** Keeps one writer between payloads. A getter may itself encode something, so a writer in use is never lent. */
export function lending<Writer extends ByteWriter>(create: () => Writer): WriteWith<Writer> {
  let idle: Writer | undefined;
  return (write, value) => {
    const writer = idle ?? create();
    idle = undefined;
    writer.offset = 0;
    write(writer, value);
    if (writer.buffer.length <= KEPT_CAPACITY) idle = writer;
    return writer.finish();
  };
}
