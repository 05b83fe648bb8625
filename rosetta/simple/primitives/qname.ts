import { invalid, quote } from '../../fault.js';
import { QName } from '../../values/qname.js';
import { isNCName } from '../../xml/names.js';
import type { PrefixResolver } from '../simple-codec.js';
import { trim } from '../whitespace.js';
import type { Primitive } from './primitive.js';

export const QNAME: Primitive<QName> = {
  textDescription: 'a qualified name',
  valueDescription: 'a QName or its text, such as "{urn:example}name"',
  normalize: trim,
  read: (text, prefixes) => (prefixes ? readPrefixed(text, prefixes) : QName.tryParse(text)),
  take(value, exact) {
    if (value instanceof QName) return value;
    return !exact && typeof value === 'string' ? QName.tryParse(value) : undefined;
  },
  write: (value, names) => (names ? names.qualify(value.namespace, value.localName) : String(value)),
  key: (value) => `qname:${value}`,
};

function readPrefixed(text: string, prefixes: PrefixResolver): QName | undefined {
  const colon = text.indexOf(':');
  const prefix = colon < 0 ? '' : text.slice(0, colon);
  const localName = text.slice(colon + 1);
  if (!isNCName(localName) || (colon >= 0 && !isNCName(prefix))) return undefined;
  const namespace = prefixes.resolvePrefix(prefix);
  if (namespace === undefined && prefix) throw invalid(`the prefix of ${quote(text)} is not declared`);
  return new QName(namespace ?? '', localName);
}
