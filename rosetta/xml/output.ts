import { noteGrowth } from '../expansion.js';
import { type Fault, unsupported } from '../fault.js';
import { codePointName } from '../text/wrong-bytes.js';
import { byteSet, FIRST_NON_ASCII } from './ascii.js';
import type { Markup } from './markup.js';

/** Which characters are written as they are, in some part of a document. */
export interface Escaping {
  readonly plainAscii: Uint8Array;
  /** Finds any character that may need more than encoding. */
  readonly special: RegExp;
}

function escaping(special: RegExp): Escaping {
  return { special, plainAscii: byteSet(special).map((isSpecial) => 1 - isSpecial) };
}

export const IN_TEXT = escaping(/[^\t\n -%'-;=?-\uD7FF]/);
export const IN_ATTRIBUTE = escaping(/[^ !#-%'-;=?-\uD7FF]/);

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const NOT_A_CHAR = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** For a text that `isXmlText` refuses. */
export function notXmlText(text: string): Fault {
  return unsupported(`XML cannot carry the character ${codePointName(text.charCodeAt(text.search(NOT_A_CHAR)))}`);
}

const FIRST_SIZE = 16 * 1024;
const LARGEST_SPARE = 4 * 2 ** 20;
/** From this length, a call into the runtime encodes faster than a loop. */
const LONG_TEXT = 64;
const MOST_BYTES_PER_UNIT = 3;

interface Space {
  readonly bytes: Buffer;
  readonly view: DataView;
}

function allocate(size: number): Space {
  const bytes = Buffer.allocUnsafeSlow(size);
  return { bytes, view: new DataView(bytes.buffer) };
}

// The last document's working space, which the next one takes over.
let spare: Space | undefined;

/** A growing UTF-8 document. Escaping and encoding in one pass is faster than joining strings and encoding them. */
export class Output {
  private bytes: Buffer;
  private view: DataView;
  length = 0;

  constructor() {
    const { bytes, view } = spare ?? allocate(FIRST_SIZE);
    this.bytes = bytes;
    this.view = view;
    spare = undefined;
  }

  byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  markup({ words, byteLength }: Markup): void {
    this.reserve(byteLength + 3);
    const { view, length } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(length + 4 * index, words[index], true);
    this.length = length + byteLength;
  }

  /** Takes back the last byte. */
  retract(): void {
    this.length--;
  }

  /** Text that needs no escaping. */
  raw(text: string): void {
    const bytes = this.reserve(text.length * MOST_BYTES_PER_UNIT);
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= FIRST_NON_ASCII) {
        this.length += bytes.write(text, this.length);
        return;
      }
      bytes[at++] = code;
    }
    this.length = at;
  }

  escaped(text: string, { plainAscii, special }: Escaping): void {
    let bytes = this.reserve(text.length * MOST_BYTES_PER_UNIT);
    if (text.length >= LONG_TEXT && !special.test(text)) {
      this.length += bytes.write(text, this.length);
      return;
    }
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= FIRST_NON_ASCII) {
        const codePoint = text.codePointAt(index) ?? code;
        if (codePoint > 0xffff) index++;
        else if (code > 0xfffd || (code >= 0xd800 && code <= 0xdfff)) throw notXmlText(text);
        at = writeMultibyte(bytes, at, codePoint);
      } else if (plainAscii[code] === 1) bytes[at++] = code;
      else {
        const reference = REFERENCES[text[index]];
        if (reference === undefined) throw notXmlText(text);
        this.length = at;
        this.raw(reference);
        bytes = this.reserve((text.length - index) * MOST_BYTES_PER_UNIT);
        at = this.length;
      }
    }
    this.length = at;
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }

  /** Hands over what has been written, and goes on with nothing. */
  drain(): Buffer {
    const bytes = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return bytes;
  }

  toBytes(): Buffer {
    const { bytes, view, length } = this;
    if (bytes.length === length) return bytes;
    this.bytes = Buffer.allocUnsafe(length);
    bytes.copy(this.bytes, 0, 0, length);
    if (bytes.length <= LARGEST_SPARE) spare = { bytes, view };
    return this.bytes;
  }

  private reserve(count: number): Buffer {
    return this.length + count <= this.bytes.length ? this.bytes : this.grow(count);
  }

  private grow(count: number): Buffer {
    noteGrowth(this.length);
    const { bytes, view } = allocate(Math.max(this.length + count, this.bytes.length * 2));
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.view = view;
    return bytes;
  }
}

function writeMultibyte(bytes: Buffer, start: number, codePoint: number): number {
  const following = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
  let at = start;
  bytes[at++] = (0xff80 >> following) | (codePoint >> (6 * following));
  for (let shift = 6 * (following - 1); shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((codePoint >> shift) & 0x3f);
  return at;
}
