import { types } from 'node:util';
import type { PlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { toBase64 } from '../../values/base64.js';
import type { XmlWriter } from '../../xml/writer.js';
import { dateText, utcOffsetOf } from './dates.js';
import { APACHE_NAMESPACE } from './dialect.js';
import { doubleText, isInt32, XmlRpcDouble } from './numbers.js';

/** Writes a tree whose leaves are all native as `<value>` elements. */
export class ValueWriter {
  private readonly extensions: string;
  private readonly utcOffset: number;

  /** The root's start tag must be open, as Apache's dialect declares its namespace there. */
  constructor(
    private readonly xml: XmlWriter,
    settings: Settings,
  ) {
    this.extensions = settings.dialect === 'apache' ? APACHE_NAMESPACE : '';
    this.utcOffset = utcOffsetOf(settings);
    if (this.extensions !== '') xml.declare('ex', this.extensions);
  }

  value(value: unknown): void {
    const { xml } = this;
    xml.start('', 'value');
    if (typeof value === 'string') xml.element('', 'string', value);
    else if (typeof value === 'number') {
      if (isInt32(value)) xml.element('', 'int', String(value));
      else xml.element('', 'double', doubleText(value));
    } else if (typeof value === 'boolean') xml.element('', 'boolean', value ? '1' : '0');
    else if (typeof value === 'bigint') xml.element(this.extensions, 'i8', String(value));
    else if (value === null) xml.element(this.extensions, 'nil', '');
    else this.object(value as object);
    xml.end();
  }

  private object(value: object): void {
    const { xml } = this;
    if (Array.isArray(value)) this.array(value);
    else if (value instanceof XmlRpcDouble) xml.element('', 'double', value.text);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.struct(value as PlainObject);
    else if (types.isDate(value)) xml.element('', 'dateTime.iso8601', dateText(value, this.utcOffset));
    else if (types.isUint8Array(value)) xml.element('', 'base64', toBase64(value));
    else this.struct(value as PlainObject);
  }

  private array(items: readonly unknown[]): void {
    const { xml } = this;
    xml.start('', 'array');
    xml.start('', 'data');
    for (const item of items) this.value(item);
    xml.end();
    xml.end();
  }

  private struct(struct: PlainObject): void {
    const { xml } = this;
    xml.start('', 'struct');
    for (const key of Object.keys(struct)) {
      xml.start('', 'member');
      xml.element('', 'name', key);
      this.value(struct[key]);
      xml.end();
    }
    xml.end();
  }
}
