import { expected, invalid, within } from '../../../fault.js';
import type { XmlContent, XmlElement } from '../../../model/generic-xml.js';
import { checkTextItem } from '../../../typed/content-rule.js';
import { isNCName, splitExpandedName, XML_NAMESPACE } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { mayUseDefaultNamespace } from './mentions.js';

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export function writeGenericElement(writer: XmlWriter, element: XmlElement): void {
  const { name, namespace = '', prefix } = element;
  if (!isNCName(name)) throw within(expected('an XML name without a prefix', name), 'name');
  try {
    if (prefix === '') throw invalid('leave out a prefix that is empty');
    checkBinding(prefix ?? '', namespace);
  } catch (error) {
    throw within(error, prefix === undefined ? 'namespace' : 'prefix');
  }
  writer.start(namespace, name, prefix ?? '');
  if (element.namespaces?.[''] === undefined && mayUseDefaultNamespace(element)) writer.declare('', '');
  writeGenericContent(writer, element);
  writer.end();
}

/** Writes into an element whose start tag is open. `afterDeclarations` may add attributes of its own. */
export function writeGenericContent(writer: XmlWriter, content: XmlContent, afterDeclarations?: () => void): void {
  const { namespaces = {}, attributes = {}, children = [], value } = content;
  if (value !== undefined && children.length > 0)
    throw invalid('has both value and children; put the text in children');
  writer.keepSpace();
  forEach('namespaces', Object.entries(namespaces), (prefix, namespace) => declarePrefix(writer, prefix, namespace));
  afterDeclarations?.();
  forEach('attributes', Object.entries(attributes), (key, text) => writeNamedAttribute(writer, key, text));
  if (value) writer.text(value);
  forEach('children', children.entries(), (index, child) => {
    if (typeof child !== 'string') return writeGenericElement(writer, child);
    checkTextItem(children, index);
    writer.text(child);
  });
}

export function forEach<Key extends string | number, Item>(
  field: string,
  entries: Iterable<[Key, Item]>,
  write: (key: Key, item: Item) => void,
): void {
  for (const [key, item] of entries) {
    try {
      write(key, item);
    } catch (error) {
      throw within(within(error, key), field);
    }
  }
}

export function declarePrefix(writer: XmlWriter, prefix: string, namespace: string): void {
  checkBinding(prefix, namespace);
  writer.declare(prefix, namespace);
}

/** An attribute whose name is the user's own text: `local` or `{namespace}local`. */
export function writeNamedAttribute(writer: XmlWriter, key: string, text: string): void {
  const { namespace, name } = splitExpandedName(key);
  if (!isNCName(name) || key === 'xmlns' || key.startsWith('{}') || namespace === XMLNS_NAMESPACE) {
    throw expected('an attribute name, as local or {namespace}local', key);
  }
  writer.attribute(namespace, name, text);
}

function checkBinding(prefix: string, namespace: string): void {
  if (prefix !== '' && (!isNCName(prefix) || prefix === 'xmlns')) throw expected('a namespace prefix', prefix);
  if (prefix !== '' && namespace === '') throw invalid('a prefix needs a namespace');
  if (namespace === XMLNS_NAMESPACE || (prefix === 'xml') !== (namespace === XML_NAMESPACE)) {
    throw invalid('XML reserves that prefix or namespace');
  }
}
