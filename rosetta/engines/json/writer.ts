import type { PlainObject } from '../../objects.js';
import { giveUp } from '../../shortcut/shortcut.js';
import { Spelling } from '../../shortcut/spelling.js';
import type { TreeSink } from '../../shortcut/tree-stream.js';
import { ByteWriter, lending } from '../bytes/byte-writer.js';
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './marks.js';
import { LONGEST_NUMBER, putNumber, putString } from './put-text.js';

/** Up to this length a loop is faster than calls into Node. */
const SHORT_STRING = 64;
/** It takes every surrogate for a lone one. */
const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

const [NULL, TRUE, FALSE] = ['null,', 'true,', 'false,'].map((text) => new Spelling(Buffer.from(text)));
const { hasOwnProperty: hasOwn } = Object.prototype;

/** Writes the bytes of JSON.stringify. A comma follows every value, and is taken back where nothing follows that. */
class JsonWriter extends ByteWriter implements TreeSink {
  value(tree: unknown): void {
    if (typeof tree === 'string') this.string(tree);
    else if (typeof tree === 'number') this.number(tree);
    else if (typeof tree === 'boolean') this.boolean(tree);
    else if (typeof tree !== 'object') giveUp();
    else if (tree === null) this.spelt(NULL);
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
    this.spelt(value ? TRUE : FALSE);
  }

  number(value: number): void {
    this.reserve(LONGEST_NUMBER + 1);
    const end = putNumber(this.buffer, this.offset, value);
    this.buffer[end] = COMMA;
    this.offset = end + 1;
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
    this.reserve(3 * SHORT_STRING + 3);
    const { view, offset } = this;
    view.setUint8(offset, QUOTE);
    const end = text.length <= SHORT_STRING ? putString(view, offset + 1, text) : -1;
    if (end < 0) {
      this.long(text, mark);
      return;
    }
    view.setUint8(end, QUOTE);
    view.setUint8(end + 1, mark);
    this.offset = end + 2;
  }

  private long(text: string, mark: number): void {
    const content = NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
    this.byte(QUOTE);
    this.utf8(content);
    this.byte(QUOTE);
    this.byte(mark);
  }
}

export const writeJsonWith = lending(() => new JsonWriter());

export const spellKey = (key: string): Spelling => new Spelling(Buffer.from(`${JSON.stringify(key)}:`));
