import { type PlainObject, setOwn } from '../../objects.js';
import { checkDepth, type Limits } from '../../options.js';
import { giveUp } from '../../shortcut/shortcut.js';
import type { TreeSource } from '../../shortcut/tree-stream.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { Cursor } from './cursor.js';
import * as Mark from './marks.js';
import { type JsonNumber, typedNumber } from './numbers.js';

const [NULL, TRUE, FALSE] = ['null', 'true', 'false'].map((text) => Buffer.from(text));

/** A number of so few characters, and no exponent, has just the digits that its double prints. */
const SHORT_NUMBER = 15;
/** Below this a double prints with an exponent. */
const LEAST_PLAIN = 1e-6;

/** Reads valid UTF-8 as `parseCarefully` does with a schema, but gives up where that would find a fault. */
export class JsonReader extends ByteReader implements TreeSource {
  constructor(
    bytes: Buffer,
    private readonly limits: Limits,
  ) {
    super(bytes);
  }

  value(depth: number): unknown {
    const first = this.peek();
    if (first === Mark.QUOTE) return this.string();
    if (first <= 0x39) return this.number();
    if (first === Mark.OPEN_OBJECT) return this.object(depth + 1);
    if (first === Mark.OPEN_ARRAY) return this.array(depth + 1);
    if (this.takeBytes(TRUE)) return true;
    if (this.takeBytes(FALSE)) return false;
    return this.takeBytes(NULL) ? null : giveUp();
  }

  takeNull(): boolean {
    return this.peek() === NULL[0] && this.takeBytes(NULL);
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

  takeKey(bytes: Uint8Array): boolean {
    this.peek();
    return this.takeBytes(bytes);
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
  private peek(): number {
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
    const { bytes } = this;
    const start = this.offset + 1;
    let end = start;
    let bits = 0;
    let hasEscapes = false;
    for (let byte = bytes[end]; byte !== Mark.QUOTE; byte = bytes[++end]) {
      if (!(byte >= 0x20)) giveUp();
      bits |= byte;
      if (byte !== Mark.BACKSLASH) continue;
      hasEscapes = true;
      end++;
    }
    this.offset = end + 1;
    if (hasEscapes) return JSON.parse(bytes.toString('utf8', start - 1, end + 1));
    return bits < 0x80 ? this.ascii(start, end) : bytes.toString('utf8', start, end);
  }

  private number(): number | JsonNumber {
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

  private unusualNumber(): number | JsonNumber {
    const { bytes, offset: start } = this;
    while (Mark.isDigit(bytes[this.offset]) || Mark.isNumberMark(bytes[this.offset])) this.offset++;
    const text = this.ascii(start, this.offset);
    return text !== '' && new Cursor(text).number() === text ? typedNumber(text) : giveUp();
  }
}
