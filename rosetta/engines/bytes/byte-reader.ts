import { decodeUtf8 } from '../../text/decode.js';

/** Small, since a string that is cut from a window may keep all of it in memory. */
const WINDOW = 2048;
const SHORT_STRING = 96;

const SCRATCH = new DataView(new ArrayBuffer(8));

/** A place in a payload, which is read from first to last. */
export class ByteReader {
  offset = 0;
  /** A stretch of the payload as text. A call into Node costs more than cutting a short string from it. */
  private window = '';
  private windowStart = 0;

  constructor(protected readonly bytes: Buffer) {}

  /** Moves past these bytes if they come next. */
  protected takeBytes(wanted: Uint8Array): boolean {
    const { bytes, offset } = this;
    const { length } = wanted;
    if (offset + length > bytes.length) return false;
    for (let index = 0; index < length; index++) if (bytes[offset + index] !== wanted[index]) return false;
    this.offset = offset + length;
    return true;
  }

  protected float64(start: number, isLittleEndian: boolean): number {
    const { bytes } = this;
    SCRATCH.setInt32(
      0,
      bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24),
      true,
    );
    SCRATCH.setInt32(
      4,
      bytes[start + 4] | (bytes[start + 5] << 8) | (bytes[start + 6] << 16) | (bytes[start + 7] << 24),
      true,
    );
    return SCRATCH.getFloat64(0, isLittleEndian);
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
