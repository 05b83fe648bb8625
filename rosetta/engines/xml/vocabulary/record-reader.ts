import { invalid, quote } from '../../../fault.js';
import type { RecordType } from '../../../model/types.js';
import type { ValueConstraint } from '../../../model/xml-notes.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { compileSimple } from '../../../simple/compile.js';
import type { SimpleCodec } from '../../../simple/simple-codec.js';
import { internalize } from '../../../xml/name-table.js';
import { AttributeReader } from './attribute-reader.js';
import { ChildrenReader } from './children-reader.js';
import type { Readers, Reading } from './reading.js';
import { readNothing, readSimpleContent } from './text-reader.js';
import { textField } from './vocabulary.js';

/** Reads elements of one complex type. */
export class RecordReader {
  readonly attributes: AttributeReader;
  private readonly declaresAttributes: boolean;
  readonly children: ChildrenReader;
  private readonly text: { readonly field: string; readonly codec: SimpleCodec } | undefined;

  constructor(type: RecordType, readers: Readers) {
    const text = textField(type);
    this.attributes = new AttributeReader(type.fields, readers.vocabulary);
    this.declaresAttributes = type.fields.some((field) => field.xml?.role === 'attribute');
    this.children = new ChildrenReader(type, readers);
    this.text = text && { field: internalize(text.name), codec: compileSimple(readers.vocabulary.model, text.type) };
  }

  read(reading: Reading, record: PlainObject, constraint: ValueConstraint): PlainObject {
    const { text } = this;
    if (this.declaresAttributes || reading.reader.attributes.length !== 0) this.attributes.read(reading, record);
    if (text !== undefined) {
      setOwn(record, text.field, readSimpleContent(reading, text.codec, constraint));
      return record;
    }
    this.children.read(reading, record);
    if (constraint.fixed !== undefined) this.checkFixed(record, constraint.fixed);
    return record;
  }

  /** Null, unless the element has something to say besides being nil. */
  readNil(reading: Reading, record: PlainObject): PlainObject | null {
    this.attributes.read(reading, record);
    readNothing(reading);
    if (Object.keys(record).length === 0) return null;
    this.children.addEmptyLists(record);
    return { ...record, $nil: true };
  }

  private checkFixed(record: PlainObject, fixed: string): void {
    const text = this.children.soleText(record);
    if (text === '' || text === fixed) return;
    throw invalid(`expected the fixed value ${quote(fixed)}, found ${text === undefined ? 'elements' : quote(text)}`);
  }
}
