const FIRST_CAPACITY = 8192;
/** A writer that has grown larger is let go after use. */
const KEPT_CAPACITY = 2 ** 22;

/** A buffer that grows. */
export class ByteWriter {
  buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  offset = 0;
  protected view = new DataView(this.buffer.buffer);
  private capacity = FIRST_CAPACITY;

  /** For a few bytes, which a loop copies sooner than a call would. */
  raw(bytes: Uint8Array): void {
    const { length } = bytes;
    const start = this.advance(length);
    const { buffer } = this;
    for (let index = 0; index < length; index++) buffer[start + index] = bytes[index];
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

  protected byte(byte: number): void {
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
