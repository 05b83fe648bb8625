import { type Fault, malformed, quote, unsupported } from '../../../fault.js';
import type { XmlName } from '../../../model/xml-notes.js';
import type { QName } from '../../../values/index.js';
import { expandedName, XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlAttribute, XmlReader } from '../../../xml/reader.js';
import { versionOf } from '../../soap/versions.js';
import { isTrue } from '../markup.js';
import { isEncodingNamespace, SOAP_ENCODINGS } from './encodings.js';
import { codecOf } from './leaf-types.js';

/** What an element's attributes say about its value. */
export interface Marks {
  isNil?: boolean;
  type?: XmlName;
  isArray?: boolean;
  /** The type of an array's items that state none. */
  itemType?: XmlName;
  length?: number;
}

export const needsSchema = (what: string): Fault =>
  unsupported(`${what}, which a value without a schema has no place for; pass a schema`);

const QNAME = codecOf('qname');
const NESTED_ARRAY: XmlName = { namespace: SOAP_ENCODINGS['1.1'].namespace, name: 'Array' };

export function readMarks(reader: XmlReader): Marks {
  const marks: Marks = {};
  for (const attribute of reader.attributes) {
    const { namespace, name, value } = attribute;
    if (namespace === XSI_NAMESPACE && name === 'type') marks.type = typeNamed(value, reader);
    else if (namespace === XSI_NAMESPACE && name === 'nil') marks.isNil = isTrue(value);
    else if (isEncodingNamespace(namespace)) readEncodingMark(attribute, marks, reader);
    else if (!isEncodingStyle(attribute)) throw unplaceable(attribute);
  }
  return marks;
}

export function isEncodingStyle({ namespace, name }: XmlAttribute): boolean {
  return name === 'encodingStyle' && versionOf(namespace) !== undefined;
}

function unplaceable({ namespace, name, value }: XmlAttribute): Fault {
  const isReference =
    namespace === '' && (name === 'href' ? value.startsWith('#') : name === 'id' && /^ref\d/.test(value));
  return isReference ? references() : needsSchema(`has the attribute ${expandedName(namespace, name)}`);
}

const references = (): Fault => unsupported('references between values (href, ref and multiRef) are not supported');

function readEncodingMark({ name, value }: XmlAttribute, marks: Marks, reader: XmlReader): void {
  if (name === 'root' || name === 'nodeType') return;
  if (name === 'id' || name === 'ref') throw references();
  marks.isArray = true;
  if (name === 'itemType') marks.itemType = typeNamed(value, reader);
  else if (name === 'arraySize') marks.length = lengthFrom(value);
  else if (name === 'arrayType') {
    const text = value.trim();
    const last = text.lastIndexOf('[');
    if (last < 0 || !text.endsWith(']'))
      throw malformed(`expected an arrayType such as xsd:int[2], found ${quote(value)}`);
    marks.itemType = text.indexOf('[') < last ? NESTED_ARRAY : typeNamed(text.slice(0, last), reader);
    marks.length = lengthFrom(text.slice(last + 1, -1));
  } else throw unsupported(`the SOAP encoding's attribute ${name}, as in sparse and partial arrays, is not supported`);
}

function lengthFrom(size: string): number | undefined {
  const text = size.trim();
  if (text === '' || text === '*') return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  if (/^[\d*,\s]+$/.test(text)) throw unsupported('arrays of several dimensions are not supported');
  throw malformed(`expected the length of an array, found ${quote(size)}`);
}

function typeNamed(text: string, reader: XmlReader): XmlName {
  const { namespace, localName } = QNAME.parse(text, reader) as QName;
  return { namespace, name: localName };
}
