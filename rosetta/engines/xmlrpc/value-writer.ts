import { types } from 'node:util';
import type { PlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { toBase64 } from '../../values/base64.js';
import { type ElementTags, Markup } from '../../xml/markup.js';
import { IN_TEXT, type Output } from '../../xml/output.js';
import { dateText, utcOffsetOf } from './dates.js';
import { doubleText, isInt32, XmlRpcDouble } from './numbers.js';

// Nearly all of a message is fixed markup, and writing it in runs is twice as fast as one element at a time.
function nested(...names: string[]): ElementTags {
  return { start: new Markup(`<${names.join('><')}>`), end: new Markup(`</${names.reverse().join('></')}>`) };
}

const STRING = nested('value', 'string');
const INT = nested('value', 'int');
const DOUBLE = nested('value', 'double');
const BOOLEAN = nested('value', 'boolean');
const DATE = nested('value', 'dateTime.iso8601');
const BASE64 = nested('value', 'base64');
const ARRAY = nested('value', 'array', 'data');
const STRUCT = nested('value', 'struct');
const NAME_START = new Markup('<member><name>');
const NAME_END = new Markup('</name>');
const MEMBER_END = new Markup('</member>');

const COMMON = { i8: nested('value', 'i8'), nil: new Markup('<value><nil/></value>') };
const APACHE = { i8: nested('value', 'ex:i8'), nil: new Markup('<value><ex:nil/></value>') };

/** Writes a tree whose leaves are all native as `<value>` elements. Apache's dialect needs `ex` to be declared. */
export class ValueWriter {
  private readonly extensions: typeof COMMON;
  private readonly utcOffset: number;

  constructor(
    private readonly output: Output,
    settings: Settings,
  ) {
    this.extensions = settings.dialect === 'apache' ? APACHE : COMMON;
    this.utcOffset = utcOffsetOf(settings);
  }

  value(value: unknown): void {
    if (typeof value === 'string') this.leaf(STRING, value);
    else if (typeof value === 'number') {
      if (isInt32(value)) this.leaf(INT, String(value));
      else this.leaf(DOUBLE, doubleText(value));
    } else if (typeof value === 'boolean') this.leaf(BOOLEAN, value ? '1' : '0');
    else if (typeof value === 'bigint') this.leaf(this.extensions.i8, String(value));
    else if (value === null) this.output.markup(this.extensions.nil);
    else this.object(value as object);
  }

  private object(value: object): void {
    if (Array.isArray(value)) this.array(value);
    else if (value instanceof XmlRpcDouble) this.leaf(DOUBLE, value.text);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.struct(value as PlainObject);
    else if (types.isDate(value)) this.leaf(DATE, dateText(value, this.utcOffset));
    else if (types.isUint8Array(value)) this.leaf(BASE64, toBase64(value));
    else this.struct(value as PlainObject);
  }

  private leaf({ start, end }: ElementTags, text: string): void {
    const { output } = this;
    output.markup(start);
    output.escaped(text, IN_TEXT);
    output.markup(end);
  }

  private array(items: readonly unknown[]): void {
    this.output.markup(ARRAY.start);
    for (const item of items) this.value(item);
    this.output.markup(ARRAY.end);
  }

  private struct(struct: PlainObject): void {
    const { output } = this;
    output.markup(STRUCT.start);
    for (const key of Object.keys(struct)) {
      output.markup(NAME_START);
      output.escaped(key, IN_TEXT);
      output.markup(NAME_END);
      this.value(struct[key]);
      output.markup(MEMBER_END);
    }
    output.markup(STRUCT.end);
  }
}
