import { unsupported } from '../fault.js';
import { DIFFERENCES, PAGE_37 } from './ebcdic-tables.js';
import { codePointName } from './wrong-bytes.js';

/** A character set of one byte a character, in which every byte stands for a different one. */
export class CodePage {
  /** The UTF-16 unit of each byte. */
  readonly characters: Uint16Array;
  private readonly bytes: Int16Array;

  constructor(
    readonly ccsid: number,
    /** Its name in a Content-Type header. */
    readonly charset: string,
    characters: ArrayLike<number>,
  ) {
    this.characters = Uint16Array.from(characters);
    this.bytes = new Int16Array(Math.max(...this.characters) + 1).fill(-1);
    for (const [byte, character] of this.characters.entries()) this.bytes[character] = byte;
  }

  decode(bytes: Uint8Array, start = 0, end = bytes.length): string {
    const { characters } = this;
    let text = '';
    for (let from = start; from < end; from += ARGUMENTS_AT_ONCE) {
      const units: number[] = new Array(Math.min(end - from, ARGUMENTS_AT_ONCE));
      for (let index = 0; index < units.length; index++) units[index] = characters[bytes[from + index]];
      text += String.fromCharCode(...units);
    }
    return text;
  }

  /** A character that the page lacks is an `unsupported` fault. */
  encode(text: string): Buffer {
    const bytes = Buffer.alloc(text.length);
    this.write(text, bytes, 0);
    return bytes;
  }

  /** The same into a target that has room for `text.length` bytes. */
  write(text: string, target: Uint8Array, offset: number): void {
    for (let index = 0; index < text.length; index++) {
      const byte = this.bytes[text.charCodeAt(index)] ?? -1;
      if (byte < 0) {
        const codePoint = text.codePointAt(index) as number;
        const character = `${JSON.stringify(String.fromCodePoint(codePoint))} (${codePointName(codePoint)})`;
        throw unsupported(`code page ${this.ccsid} has no ${character}`);
      }
      target[offset + index] = byte;
    }
  }
}

const ARGUMENTS_AT_ONCE = 4096;

export const EBCDIC_CCSIDS: readonly number[] = [...DIFFERENCES.keys()];

const pages = new Map<number, CodePage>();

/** Undefined for a CCSID that is not one of EBCDIC_CCSIDS. */
export function ebcdicPage(ccsid: number): CodePage | undefined {
  const differences = DIFFERENCES.get(ccsid);
  if (differences && !pages.has(ccsid)) {
    const [bytes, replacements] = differences;
    const characters = [...Buffer.from(PAGE_37, 'hex')];
    for (const [index, byte] of Buffer.from(bytes, 'hex').entries()) characters[byte] = replacements.charCodeAt(index);
    // IANA spells the pages with a euro sign in five digits.
    pages.set(ccsid, new CodePage(ccsid, `IBM${String(ccsid).padStart(ccsid >= 1140 ? 5 : 3, '0')}`, characters));
  }
  return pages.get(ccsid);
}

/** The page that a name such as `IBM037`, `cp500`, `IBM-1047` or `1140` stands for, if it is an EBCDIC one. */
export function ebcdicPageNamed(charset: string): CodePage | undefined {
  const match = /^(?:(?:cs|x-)?ibm|cp|ccsid|ebcdic)?[-_ ]?(\d{2,5})$/i.exec(charset);
  return match ? ebcdicPage(Number(match[1])) : undefined;
}
