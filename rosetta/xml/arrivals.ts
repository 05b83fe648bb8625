import { ByteQueue, type ByteSource } from '../byte-queue.js';
import { type Fault, malformed } from '../fault.js';
import { encodingOf } from '../text/decode.js';
import type { PartDecoder } from '../text/part-decoder.js';
import { utf8Converter } from '../text/utf8-converter.js';
import { WrongBytes } from '../text/wrong-bytes.js';
import { GREATER } from './ascii.js';
import { declaredEncoding, firstNoncharacter } from './prolog.js';
import { notAllowed } from './scanner.js';
import { TagFinder } from './tag-finder.js';

const LARGEST_PART = 32 * 1024;
const DECLARATION_START = '<?xml';

/** The text of a streamed document that has arrived and is not yet with the reader, as UTF-8. */
export class Arrivals {
  readonly tags = new TagFinder();
  /** Nothing more will come. */
  hasEnded = false;
  /** Why the text has ended before the bytes did. */
  fault: Fault | undefined;
  private readonly queue: ByteQueue;
  private convert: PartDecoder<Buffer> | undefined;
  private parts: Buffer[] = [];
  private taken = 0;

  constructor(
    source: ByteSource,
    private readonly charset: string | undefined,
    private readonly maxBytes: number,
  ) {
    this.queue = new ByteQueue(source);
  }

  async pull(): Promise<void> {
    this.convert ??= await this.converter();
    const bytes = await this.queue.take(LARGEST_PART);
    this.hasEnded = bytes.length === 0;
    try {
      this.add(this.convert(bytes, this.hasEnded));
    } catch (error) {
      if (!(error instanceof WrongBytes)) throw error;
      this.fault = error;
      this.add(Buffer.from(error.textBefore));
    }
    if (this.fault) this.hasEnded = true;
  }

  /** The text up to that offset in the document, from where the last call ended. */
  take(end: number): Buffer[] {
    let count = 0;
    while (count < this.parts.length && this.taken + this.parts[count].length <= end) {
      this.taken += this.parts[count++].length;
    }
    const parts = this.parts.splice(0, count);
    if (this.taken < end) {
      parts.push(this.parts[0].subarray(0, end - this.taken));
      this.parts[0] = this.parts[0].subarray(end - this.taken);
      this.taken = end;
    }
    return parts;
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  private add(utf8: Buffer): void {
    const end = firstNoncharacter(utf8.toString('latin1'));
    if (end >= 0) this.fault = malformed(notAllowed(utf8.toString('utf8', end).charCodeAt(0)));
    const text = end < 0 ? utf8 : utf8.subarray(0, end);
    this.parts.push(text);
    this.tags.add(text);
  }

  private async converter(): Promise<PartDecoder<Buffer>> {
    const { queue } = this;
    let head = await queue.peek(DECLARATION_START.length);
    const isDeclared = head.toString('latin1') === DECLARATION_START;
    for (let length = head.length; isDeclared && head.length === length && !head.includes(GREATER); ) {
      if (length > this.maxBytes) break;
      length *= 2;
      head = await queue.peek(length);
    }
    const { name, markLength } = encodingOf(head, this.charset, declaredEncoding);
    queue.skip(markLength);
    return utf8Converter(name, head.subarray(markLength));
  }
}
