import { type Fault, malformed, quote } from '../../fault.js';
import { positionAt } from '../../text/position.js';
import { BACKSLASH, isSpace, QUOTE } from './marks.js';

export const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** The tokens of RFC 8259, from a place in a text. */
export class Cursor {
  constructor(
    readonly text: string,
    public offset = 0,
  ) {}

  /** Skips white space and shows the next character, or '' at the end. */
  peek(): string {
    while (isSpace(this.text.charCodeAt(this.offset))) this.offset++;
    return this.text.charAt(this.offset);
  }

  take(token: string): boolean {
    if (this.peek() !== token[0] || !this.text.startsWith(token, this.offset)) return false;
    this.offset += token.length;
    return true;
  }

  /** On the opening bracket of an array or an object: calls `member` at the start of each item or key. */
  members(close: ']' | '}', member: () => void): void {
    this.offset++;
    if (this.take(close)) return;
    do {
      this.peek();
      member();
    } while (this.take(','));
    if (!this.take(close)) throw this.unexpected(`"," or "${close}"`);
  }

  /** Reads a key and its colon. */
  key(): string {
    if (this.peek() !== '"') throw this.unexpected('a key in double quotes');
    const key = this.string();
    if (!this.take(':')) throw this.unexpected('":"');
    return key;
  }

  string(): string {
    const { text } = this;
    const start = this.offset++;
    let hasEscapes = false;
    for (let code = text.charCodeAt(this.offset); code !== QUOTE; code = text.charCodeAt(this.offset)) {
      if (!(code >= 0x20)) throw this.unexpected('the rest of a string, with control characters escaped');
      if (code !== BACKSLASH) this.offset++;
      else if (this.match(ESCAPE)) hasEscapes = true;
      else throw this.unexpected('an escape such as \\n or \\u00e9', 6);
    }
    this.offset++;
    return hasEscapes ? JSON.parse(text.slice(start, this.offset)) : text.slice(start + 1, this.offset - 1);
  }

  /** The text of the number that stands here, or '' if none does. */
  number(): string {
    return this.match(NUMBER);
  }

  unexpected(what: string, shown = 1): Fault {
    const found = [...this.text.slice(this.offset, this.offset + 2 * shown)].slice(0, shown).join('');
    const reason = `expected ${what}, found ${found ? quote(found) : 'the end of the text'}`;
    return malformed(reason).at(positionAt(this.text, this.offset));
  }

  private match(pattern: RegExp): string {
    const start = this.offset;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }
}
