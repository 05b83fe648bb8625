import type { Spelling } from '../../shortcut/spelling.js';
import { decodeUtf8 } from '../../text/decode.js';

/** Small, since a string that is cut from a window may keep all of it in memory. */
const WINDOW = 2048;
const SHORT_STRING = 96;

/** A place in a payload, which is read from first to last. */
export class ByteReader {
  offset = 0;
  protected readonly view: DataView;
  /** A stretch of the payload as text. A call into Node costs more than cutting a short string from it. */
  private window = '';
  private windowStart = 0;

  constructor(protected readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Moves past these bytes if they come next, unless their last word would reach past the end. */
  takeKey({ length, words, lastMask }: Spelling): boolean {
    const { view, offset } = this;
    const last = words.length - 1;
    if (offset + 4 * last + 4 > this.bytes.length) return false;
    for (let index = 0; index < last; index++)
      if (view.getInt32(offset + 4 * index, true) !== words[index]) return false;
    if ((view.getInt32(offset + 4 * last, true) & lastMask) !== words[last]) return false;
    this.offset = offset + length;
    return true;
  }

  /** Refuses what is not UTF-8. */
  protected text(start: number, end: number): string {
    const { bytes } = this;
    if (end - start > SHORT_STRING) return decodeUtf8(bytes, start, end);
    let bits = 0;
    for (let offset = start; offset < end; offset++) bits |= bytes[offset];
    return bits < 0x80 ? this.ascii(start, end) : decodeUtf8(bytes, start, end);
  }

  /** For bytes that are known to be ASCII. */
  protected ascii(start: number, end: number): string {
    if (end > this.windowStart + this.window.length) {
      this.window = this.bytes.toString('latin1', start, Math.max(end, start + WINDOW));
      this.windowStart = start;
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }
}
