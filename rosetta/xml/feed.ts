import type { ByteSource } from '../byte-queue.js';
import { Fault, overLimit, type Position } from '../fault.js';
import { Locator } from '../text/position.js';
import { Arrivals } from './arrivals.js';
import { XmlReader, type XmlReaderOptions } from './reader.js';
import { Source } from './source.js';

/** An element that has grown this large is looked at, in case its end tag is missing, and again as it grows. */
const FIRST_LOOK = 2 ** 20;
const LOOK_GROWTH = 8;

/**
 * Keeps an XmlReader supplied from a stream. The reader itself never waits: before each step, its caller makes sure
 * that the next token, or the whole of the current element, is in the window.
 */
export class XmlFeed {
  private constructor(
    readonly reader: XmlReader,
    private readonly arrivals: Arrivals,
    private readonly maxBytes: number,
  ) {}

  /** Leaves the reader on the root's START. */
  static async open(source: ByteSource, { limits, charset }: XmlReaderOptions): Promise<XmlFeed> {
    const { maxBytes } = limits;
    const arrivals = new Arrivals(source, charset, maxBytes);
    try {
      const { tags } = arrivals;
      while (tags.tagEnd === 0 && !arrivals.hasEnded) {
        if (tags.length > maxBytes) throw tooLarge('the text before the root element', maxBytes);
        await arrivals.pull();
      }
      const start = Buffer.concat(arrivals.take(tags.tagEnd || tags.length));
      if (tags.tagEnd === 0) refuseBadText(arrivals, () => new Locator(start).positionAt(start.length));
      const reader = new XmlReader(new Source(start, true), limits);
      reader.nextTag();
      return new XmlFeed(reader, arrivals, maxBytes);
    } catch (error) {
      await arrivals.close();
      throw error;
    }
  }

  close(): Promise<void> {
    return this.arrivals.close();
  }

  /** An entity is at hand as a whole, and so is the text around its reference. */
  get hasToken(): boolean {
    const { scanner, isEmpty } = this.reader;
    return isEmpty || scanner.expansion !== undefined || !scanner.isAtEnd;
  }

  /** On START. */
  get hasElement(): boolean {
    const { scanner, isEmpty } = this.reader;
    return isEmpty || scanner.expansion !== undefined || this.hasElementEnded();
  }

  /** For when `hasToken` is false. */
  async awaitToken(): Promise<void> {
    const { arrivals, reader, maxBytes } = this;
    const from = reader.scanner.documentLength;
    while (this.isAllHandedOver() && !arrivals.hasEnded) {
      if (arrivals.tags.length - from > maxBytes) throw tooLarge('a text or a tag', maxBytes).at(reader.position(from));
      await arrivals.pull();
    }
    this.handOver(!this.isAllHandedOver());
  }

  /** For when `hasElement` is false. */
  async awaitElement(): Promise<void> {
    const { arrivals, reader } = this;
    for (let look = FIRST_LOOK; !this.hasElementEnded() && !arrivals.hasEnded; await arrivals.pull()) {
      const size = arrivals.tags.length - reader.offset;
      this.checkElementSize(size);
      if (size < look) continue;
      look *= LOOK_GROWTH;
      if (this.isBroken()) return;
    }
    this.handOver(this.hasElementEnded());
  }

  checkElementSize(size: number): void {
    if (size > this.maxBytes) throw tooLarge(`the element <${this.reader.name}>`, this.maxBytes);
  }

  /** As the reader's `skipTo`, for an element of any size. */
  async skipTo(depth: number): Promise<void> {
    while (this.reader.isInside(depth)) {
      if (!this.hasToken) await this.awaitToken();
      this.reader.nextTag();
    }
  }

  /** From the root's END: checks the rest of the document. */
  async finish(): Promise<void> {
    if (!this.hasToken) await this.awaitToken();
    this.reader.finish();
  }

  private hasElementEnded(): boolean {
    const { scanner, depth } = this.reader;
    return this.arrivals.tags.elementEnds[depth] > scanner.documentOffset(scanner.at);
  }

  private isAllHandedOver(): boolean {
    return this.reader.scanner.documentLength >= this.arrivals.tags.tagEnd;
  }

  /** The window ends with a tag, unless the document has ended without the one that is wanted. */
  private handOver(isFound: boolean): void {
    const { arrivals, reader } = this;
    const { tagEnd, length } = arrivals.tags;
    reader.scanner.slide(reader.offset, arrivals.take(isFound ? tagEnd : length));
    if (!isFound) refuseBadText(arrivals, () => reader.position(length));
  }

  /** Whether reading the current element would fail before it runs out of text. */
  private isBroken(): boolean {
    const { reader } = this;
    this.handOver(true);
    const mark = reader.mark();
    try {
      reader.skipTo(reader.depth);
      return true;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return this.hasToken;
    } finally {
      reader.rewind(mark);
    }
  }
}

const tooLarge = (what: string, maxBytes: number): Fault =>
  overLimit(`${what} has more than ${maxBytes} bytes (limits.maxBytes)`);

function refuseBadText({ fault }: Arrivals, endOfText: () => Position): void {
  if (!fault) return;
  fault.position = endOfText();
  throw fault;
}
