import {
  APOSTROPHE,
  BANG,
  byteSet,
  CLOSE_BRACKET,
  GREATER,
  HYPHEN,
  LESS,
  OPEN_BRACKET,
  QUESTION,
  QUOTE,
  SLASH,
  SPACES,
} from './ascii.js';

const FIRST = 0;
const TEXT = 1;
const AFTER_LESS = 2;
const AFTER_BANG = 3;
const IN_TAG = 4;
/** A comment, a CDATA section or a processing instruction. */
const IN_SECTION = 5;
const IN_DECLARATION = 6;

const PLAIN_IN_TAG = byteSet(/[^<>"'/]/);

/** From this length, a call into the runtime searches faster than a loop. */
const LONG_TEXT = 256;

function nextLess(bytes: Buffer, from: number): number {
  const end = Math.min(bytes.length, from + LONG_TEXT);
  for (let at = from; at < end; at++) if (bytes[at] === LESS) return at;
  const found = bytes.indexOf(LESS, end);
  return found < 0 ? bytes.length : found;
}

/**
 * Finds where tags end in UTF-8 that arrives in parts, so that the reader is never started on less than it needs.
 * It checks nothing: where a document is not well formed, the reader says so before it can reach a wrong cut.
 */
export class TagFinder {
  /** The bytes seen. */
  length = 0;
  /** Where the latest tag ends. */
  tagEnd = 0;
  /** By depth, where the latest end tag ends. */
  readonly elementEnds: number[] = [];

  private state = FIRST;
  private depth = 0;
  private isEndTag = false;
  private slashEnd = 0;
  private quote = 0;
  /** A section ends with `>` after `wanted` of this byte in a row, of which there have been `run`. */
  private closer = 0;
  private wanted = 0;
  private run = 0;

  add(bytes: Buffer): void {
    const { length } = bytes;
    for (let at = 0; at < length; at++) {
      if (this.state === TEXT) {
        at = nextLess(bytes, at);
        if (at < length) this.state = AFTER_LESS;
        continue;
      }
      if (this.state === IN_TAG) while (at < length - 1 && PLAIN_IN_TAG[bytes[at]] === 1) at++;
      this.step(bytes[at], this.length + at + 1);
    }
    this.length += length;
    // What does not even start as XML is handed over at once, to be refused.
    if (this.depth < 0) this.tagEnd = this.length;
  }

  /** `end` is the offset after the byte. */
  private step(byte: number, end: number): void {
    switch (this.state) {
      case IN_TAG:
        this.stepInTag(byte, end);
        break;
      case AFTER_LESS:
        this.isEndTag = byte === SLASH;
        this.quote = 0;
        if (byte === QUESTION) this.beginSection(QUESTION, 1, 0);
        else this.state = byte === BANG ? AFTER_BANG : IN_TAG;
        break;
      case AFTER_BANG:
        // The second hyphen of `<!--` does not count towards `-->`.
        if (byte === HYPHEN) this.beginSection(HYPHEN, 2, -1);
        else if (byte === OPEN_BRACKET) this.beginSection(CLOSE_BRACKET, 2, 0);
        else this.state = this.depth === 0 ? IN_DECLARATION : IN_TAG;
        break;
      case IN_SECTION:
        if (byte === GREATER && this.run >= this.wanted) this.state = TEXT;
        this.run = byte === this.closer ? this.run + 1 : 0;
        break;
      case IN_DECLARATION:
        // The declarations inside a DOCTYPE are then found as if they stood beside it.
        if (!this.isQuoted(byte) && (byte === GREATER || byte === OPEN_BRACKET)) this.state = TEXT;
        break;
      case FIRST:
        if (SPACES[byte] === 1) break;
        this.state = byte === LESS ? AFTER_LESS : TEXT;
        if (byte !== LESS) this.depth = -1;
    }
  }

  private stepInTag(byte: number, end: number): void {
    // No tag holds "<", so a quote that is never closed cannot swallow the rest.
    if (byte === LESS) this.state = AFTER_LESS;
    else if (this.isQuoted(byte)) return;
    else if (byte === SLASH) this.slashEnd = end;
    else if (byte === GREATER) {
      this.state = TEXT;
      this.tagEnd = end;
      if (!this.isEndTag && this.slashEnd !== end - 1) this.depth++;
      else if (this.isEndTag && this.depth > 0) this.elementEnds[this.depth--] = end;
    }
  }

  private isQuoted(byte: number): boolean {
    if (byte === this.quote) this.quote = 0;
    else if (this.quote === 0 && (byte === QUOTE || byte === APOSTROPHE)) this.quote = byte;
    return this.quote !== 0;
  }

  private beginSection(closer: number, wanted: number, run: number): void {
    this.state = IN_SECTION;
    this.closer = closer;
    this.wanted = wanted;
    this.run = run;
  }
}
