/** Room for the widest look-ahead. XML has no NUL, so these zeros stop every scan without a test for the end. */
const PADDING = 8;

/** The runtime copies a slice that is shorter than this. A longer one keeps the whole string in memory. */
const SHORTEST_SHARED_SLICE = 13;
const NO_BOUND = 2 ** 30 - 1;

/**
 * A document, or an entity's text, as valid UTF-8. Bytes are scanned faster than a string's characters, and names
 * can be compared four bytes at a time.
 */
export class Source {
  readonly length: number;
  readonly bytes: Buffer;
  readonly view: DataView;
  /** One character for each byte, so that ASCII text is a slice of it and patterns can run on it. */
  readonly latin1: string;
  /** Text from this length on must not be a slice of `latin1`, since it would outlive the window that it is from. */
  readonly sliceBound: number;

  /** A window is the part of a streamed document that is at hand. */
  constructor(
    utf8: Buffer,
    readonly isWindow = false,
  ) {
    const { length } = utf8;
    const bytes = Buffer.allocUnsafe(length + PADDING);
    bytes.set(utf8);
    for (let at = length; at < bytes.length; at++) bytes[at] = 0;
    this.length = length;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.latin1 = utf8.toString('latin1');
    this.sliceBound = isWindow ? SHORTEST_SHARED_SLICE : NO_BOUND;
  }

  decode(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end);
  }
}
