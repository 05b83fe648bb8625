import { types } from 'node:util';
import { RosettaError } from './error.js';
import { describe, malformed } from './fault.js';

export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Pulls no more from a source than is asked for. */
export class ByteQueue {
  /** How many bytes have been passed over. */
  offset = 0;
  private pending = Buffer.alloc(0);
  private readonly chunks: AsyncGenerator<Uint8Array>;

  constructor(source: ByteSource) {
    if (typeof source !== 'object' || !(Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source))) {
      throw new RosettaError(
        'config',
        `expected a stream of bytes, such as createReadStream(path), found ${describe(source)}`,
      );
    }
    this.chunks = (async function* chunks() {
      yield* types.isUint8Array(source) ? [source] : source;
    })();
  }

  /** The next bytes, which are fewer than `length` only at the end. */
  async peek(length: number): Promise<Buffer> {
    const parts: Uint8Array[] = [this.pending];
    for (let size = this.pending.length; size < length; ) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      if (!types.isUint8Array(value)) throw malformed(`expected a stream of bytes, found ${describe(value)}`);
      // A source may fill the same buffer again.
      parts.push(Buffer.from(value));
      size += value.length;
    }
    if (parts.length > 1) this.pending = Buffer.concat(parts);
    return this.pending.subarray(0, length);
  }

  /** Passes over whatever has arrived, up to `most` bytes. It is empty only at the end. */
  async take(most: number): Promise<Buffer> {
    await this.peek(1);
    const bytes = this.pending.subarray(0, most);
    this.skip(bytes.length);
    return bytes;
  }

  skip(length: number): void {
    this.pending = this.pending.subarray(length);
    this.offset += length;
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}
