import { invalid, quote } from '../../../fault.js';
import type { XmlName } from '../../../model/xml-notes.js';
import { expandedName, isNCName, XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlReader } from '../../../xml/reader.js';
import type { Vocabulary } from './vocabulary.js';

const XSI_ATTRIBUTES = new Set(['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation']);

/** The attributes that any element may have. The two locations are hints to validators, and not data. */
export const isXsiAttribute = ({ namespace, name }: XmlName): boolean =>
  namespace === XSI_NAMESPACE && XSI_ATTRIBUTES.has(name);

function xsiValue(reader: XmlReader, local: string): string | undefined {
  return reader.attributes.find(({ name, namespace }) => name === local && namespace === XSI_NAMESPACE)?.value.trim();
}

export function readXsiNil(reader: XmlReader): boolean | undefined {
  const text = xsiValue(reader, 'nil');
  if (text === undefined) return undefined;
  if (text === 'true' || text === '1') return true;
  if (text === 'false' || text === '0') return false;
  throw invalid(`expected true or false for xsi:nil, found ${quote(text)}`);
}

/** The key of the type that xsi:type names. */
export function readXsiType(reader: XmlReader, vocabulary: Vocabulary): string | undefined {
  const text = xsiValue(reader, 'type');
  if (text === undefined) return undefined;
  const colon = text.indexOf(':');
  const name = text.slice(colon + 1);
  const namespace = colon === 0 ? undefined : reader.resolvePrefix(text.slice(0, Math.max(colon, 0)));
  if (namespace === undefined || !isNCName(name)) {
    throw invalid(`expected a name with a declared prefix for xsi:type, found ${quote(text)}`);
  }
  const key = vocabulary.typeKey({ namespace, name });
  if (key === undefined) throw invalid(`xsi:type names ${expandedName(namespace, name)}, which is not in the schema`);
  return key;
}
