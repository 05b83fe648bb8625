import type { PlainObject } from '../../objects.js';
import { giveUp } from '../../shortcut/shortcut.js';
import type { TreeSink } from '../../shortcut/tree-stream.js';
import { ByteWriter, lending } from '../bytes/byte-writer.js';
import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './marks.js';

/** Up to this length a loop is faster than calls into Node. */
const SHORT_STRING = 128;

const [NULL, TRUE, FALSE] = ['null,', 'true,', 'false,'].map((text) => Buffer.from(text));
const { hasOwnProperty: hasOwn } = Object.prototype;

/** Writes the bytes of JSON.stringify. A comma follows every value, and is taken back where nothing follows that. */
class JsonWriter extends ByteWriter implements TreeSink {
  value(tree: unknown): void {
    if (typeof tree === 'string') this.string(tree);
    else if (typeof tree === 'number') this.number(tree);
    else if (typeof tree === 'boolean') this.boolean(tree);
    else if (typeof tree !== 'object') giveUp();
    else if (tree === null) this.raw(NULL);
    else if (Array.isArray(tree)) this.array(tree);
    else this.object(tree as PlainObject);
  }

  string(text: string): void {
    this.quoted(text, COMMA);
  }

  key(key: string): void {
    this.quoted(key, COLON);
  }

  boolean(value: boolean): void {
    this.raw(value ? TRUE : FALSE);
  }

  number(value: number): void {
    const text = `${value}`;
    const { length } = text;
    const start = this.advance(length + 1);
    const { buffer } = this;
    for (let index = 0; index < length; index++) buffer[start + index] = text.charCodeAt(index);
    buffer[start + length] = COMMA;
  }

  double(value: number): void {
    this.number(value);
  }

  openArray(): void {
    this.byte(OPEN_ARRAY);
  }

  closeArray(): void {
    this.close(CLOSE_ARRAY);
  }

  openObject(): number {
    this.byte(OPEN_OBJECT);
    return 0;
  }

  closeObject(): void {
    this.close(CLOSE_OBJECT);
  }

  override finish(): Buffer {
    this.offset--;
    return super.finish();
  }

  private array(items: unknown[]): void {
    this.openArray();
    for (let index = 0; index < items.length; index++) this.value(items[index]);
    this.closeArray();
  }

  private object(fields: PlainObject): void {
    this.openObject();
    for (const key in fields) {
      if (!hasOwn.call(fields, key)) continue;
      this.key(key);
      this.value(fields[key]);
    }
    this.closeObject();
  }

  private close(mark: number): void {
    if (this.buffer[this.offset - 1] === COMMA) this.offset--;
    const start = this.advance(2);
    this.buffer[start] = mark;
    this.buffer[start + 1] = COMMA;
  }

  private quoted(text: string, mark: number): void {
    if (text.length <= SHORT_STRING && this.tryAscii(text, mark)) return;
    const json = JSON.stringify(text);
    this.reserve(json.length <= SHORT_STRING ? 3 * json.length : Buffer.byteLength(json));
    this.offset += this.buffer.write(json, this.offset);
    this.byte(mark);
  }

  /** Writes nothing that counts if the text turns out to need more than a byte for a character. */
  private tryAscii(text: string, mark: number): boolean {
    const { length } = text;
    this.reserve(length + 3);
    const { buffer } = this;
    let { offset } = this;
    buffer[offset++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) return false;
      buffer[offset++] = code;
    }
    buffer[offset] = QUOTE;
    buffer[offset + 1] = mark;
    this.offset = offset + 2;
    return true;
  }
}

export const writeJsonWith = lending(() => new JsonWriter());
