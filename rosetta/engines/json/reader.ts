import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Limits } from '../../options.js';
import { giveUp } from '../../shortcut/shortcut.js';
import type { Spelling } from '../../shortcut/spelling.js';
import type { TreeSource } from '../../shortcut/tree-stream.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { NUMBER } from './cursor.js';
import * as Mark from './marks.js';

const [NULL, TRUE, FALS] = ['null', 'true', 'fals'].map((word) => Buffer.from(word).readInt32LE());

const WHOLE_NUMBER = new RegExp(`^${NUMBER.source}$`);

/** A number of so few characters, and no exponent, has just the digits that its double prints. */
const SHORT_NUMBER = 15;
/** Below this a double prints with an exponent. */
const LEAST_PLAIN = 1e-6;

/** Reads valid UTF-8 as `parseCarefully` does, but gives up where that would find a fault. */
export class JsonReader extends ByteReader implements TreeSource {
  constructor(
    bytes: Buffer,
    private readonly limits: Limits,
    /** For a number whose double may not say all that its text does. */
    private readonly numberOf: (text: string) => unknown,
  ) {
    super(bytes);
  }

  value(depth: number): unknown {
    const first = this.peek();
    if (first === Mark.QUOTE) return this.string();
    if (first <= 0x39) return this.number();
    if (first === Mark.OPEN_OBJECT) return this.object(depth + 1);
    if (first === Mark.OPEN_ARRAY) return this.array(depth + 1);
    const word = this.view.getInt32(this.offset, true);
    this.offset += 4;
    if (word === FALS && this.bytes[this.offset++] === 0x65) return false;
    return word === TRUE ? true : word === NULL ? null : giveUp();
  }

  takeNull(): boolean {
    return this.peek() === (NULL & 0xff) && this.value(0) === null;
  }

  openArray(): number {
    return this.open(Mark.OPEN_ARRAY, Mark.CLOSE_ARRAY);
  }

  nextItem(): number {
    return this.next(Mark.CLOSE_ARRAY);
  }

  openObject(): number {
    return this.open(Mark.OPEN_OBJECT, Mark.CLOSE_OBJECT);
  }

  nextProperty(): number {
    return this.next(Mark.CLOSE_OBJECT);
  }

  override takeKey(key: Spelling): boolean {
    this.peek();
    return super.takeKey(key);
  }

  key(): string {
    const key = this.peek() === Mark.QUOTE ? this.string() : giveUp();
    this.expect(Mark.COLON);
    return key;
  }

  end(): void {
    if (this.peek() !== -1) giveUp();
  }

  /** Skips white space and shows the next byte, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    for (; this.offset < bytes.length; this.offset++) {
      const byte = bytes[this.offset];
      if (byte > 0x20 || !Mark.isSpace(byte)) return byte;
    }
    return -1;
  }

  private expect(mark: number): void {
    if (this.peek() !== mark) giveUp();
    this.offset++;
  }

  private open(opening: number, closing: number): number {
    this.expect(opening);
    if (this.peek() !== closing) return 1;
    this.offset++;
    return 0;
  }

  private next(closing: number): number {
    const mark = this.peek();
    this.offset++;
    return mark === Mark.COMMA ? 1 : mark === closing ? 0 : giveUp();
  }

  private array(depth: number): unknown[] {
    checkDepth(depth, this.limits);
    const items: unknown[] = [];
    for (let left = this.openArray(); left !== 0; left = this.nextItem()) items.push(this.value(depth));
    return items;
  }

  private object(depth: number): PlainObject {
    checkDepth(depth, this.limits);
    const fields: PlainObject = {};
    for (let left = this.openObject(); left !== 0; left = this.nextProperty()) {
      const key = this.key();
      if (Object.hasOwn(fields, key)) giveUp();
      setOwn(fields, key, this.value(depth));
    }
    return fields;
  }

  private string(): string {
    const { bytes, view } = this;
    const start = this.offset + 1;
    const lastWord = bytes.length - 4;
    let end = start;
    let bits = 0;
    let hasEscapes = false;
    for (;;) {
      for (; end <= lastWord; end += 4) {
        const word = view.getInt32(end, true);
        if (Mark.hasMark(word)) break;
        bits |= word;
      }
      let byte = bytes[end];
      for (; byte >= 0x20 && byte !== Mark.QUOTE && byte !== Mark.BACKSLASH; byte = bytes[++end]) bits |= byte;
      if (byte === Mark.QUOTE) break;
      if (byte !== Mark.BACKSLASH) giveUp();
      hasEscapes = true;
      end += 2;
    }
    this.offset = end + 1;
    const isAscii = (bits & Mark.HIGH_BITS) === 0;
    return hasEscapes ? JSON.parse(this.slice(start - 1, end + 1, isAscii)) : this.slice(start, end, isAscii);
  }

  private slice(start: number, end: number, isAscii: boolean): string {
    return isAscii ? this.ascii(start, end) : this.bytes.toString('utf8', start, end);
  }

  private number(): unknown {
    const { bytes, offset: start } = this;
    const first = bytes[start] === Mark.MINUS ? start + 1 : start;
    let end = first;
    let digits = 0;
    let scale = 1;
    for (; Mark.isDigit(bytes[end]); end++) digits = digits * 10 + (bytes[end] - Mark.ZERO);
    let isPlain = end === first + 1 || (end > first && bytes[first] !== Mark.ZERO);
    if (bytes[end] === Mark.POINT) {
      for (end++; Mark.isDigit(bytes[end]); end++, scale *= 10) digits = digits * 10 + (bytes[end] - Mark.ZERO);
      isPlain &&= bytes[end - 1] > Mark.ZERO;
    }
    // Both are exact, so the quotient is the nearest double.
    const size = digits / scale;
    isPlain &&= end - first <= SHORT_NUMBER && (size >= LEAST_PLAIN || end === start + 1);
    if (!isPlain || Mark.isNumberMark(bytes[end])) return this.unusualNumber();
    this.offset = end;
    return first === start ? size : -size;
  }

  private unusualNumber(): unknown {
    const { bytes, offset: start } = this;
    while (Mark.isDigit(bytes[this.offset]) || Mark.isNumberMark(bytes[this.offset])) this.offset++;
    const text = this.ascii(start, this.offset);
    return WHOLE_NUMBER.test(text) ? this.numberOf(text) : giveUp();
  }
}
