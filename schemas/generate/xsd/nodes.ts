import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { isXmlText, XML_NAMESPACE, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { XmlWriter } from '../../../rosetta/xml/writer.js';

/** Text in parts, among which are names that get their prefixes when the document is written. */
export type Phrase = readonly (string | XmlName)[];

export type Attributes = Readonly<Record<string, string | number | boolean | XmlName | Phrase | undefined>>;

/** An element of a schema document. */
export interface XsdNode {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly XsdNode[];
  readonly text?: string;
}

/** A type by its name, or an anonymous definition. */
export type TypeUse = XmlName | XsdNode;

/** Attributes that are undefined or false, and children that are undefined, are left out. */
export function xs(name: string, attributes: Attributes = {}, ...children: Children[]): XsdNode {
  return { name, attributes, children: children.flat().filter((child) => child !== undefined) };
}

type Children = XsdNode | undefined | readonly (XsdNode | undefined)[];

export const builtIn = (name: string): XmlName => ({ namespace: XSD_NAMESPACE, name });

export const isDefinition = (type: TypeUse): type is XsdNode => 'children' in type;

/** A node that has a type: in `attribute` if that has a name, and otherwise as the child after the annotation. */
export function withType(node: XsdNode, attribute: string, type: TypeUse): XsdNode {
  if (!isDefinition(type)) {
    const { name, ...others } = node.attributes;
    return { ...node, attributes: { name, [attribute]: type, ...others } };
  }
  const at = node.children[0]?.name === 'annotation' ? 1 : 0;
  return { ...node, children: node.children.toSpliced(at, 0, type) };
}

/** A global definition of a type. */
export function named(name: string, type: TypeUse, doc?: string): XsdNode {
  const definition = isDefinition(type) ? type : xs('simpleType', {}, xs('restriction', { base: type }));
  return xs(definition.name, { name, ...definition.attributes }, annotation(doc), definition.children);
}

export function annotation(doc: string | undefined): XsdNode | undefined {
  if (!doc) return undefined;
  const text = isXmlText(doc) ? doc : [...doc].map((character) => (isXmlText(character) ? character : ' ')).join('');
  return xs('annotation', {}, { ...xs('documentation'), text });
}

export function occurs(min: number, max: number): Attributes {
  return { minOccurs: min !== 1 && min, maxOccurs: max === Number.POSITIVE_INFINITY ? 'unbounded' : max !== 1 && max };
}

const partsOf = (value: Attributes[string]): Phrase => {
  if (value === undefined || value === false) return [];
  return typeof value === 'object' ? [value].flat() : [String(value)];
};

/** The namespaces of the names in these attributes, at any depth. */
export function namespacesIn(
  node: XsdNode,
  counts: (attribute: string) => boolean,
  found = new Set<string>(),
): Set<string> {
  for (const [attribute, value] of Object.entries(node.attributes)) {
    if (!counts(attribute)) continue;
    for (const part of partsOf(value)) if (typeof part !== 'string') found.add(part.namespace);
  }
  for (const child of node.children) namespacesIn(child, counts, found);
  return found;
}

/** Writes an xs:schema that declares all its own prefixes. No default namespace may be in scope around it. */
export function writeSchema(
  writer: XmlWriter,
  schema: XsdNode,
  preferred: Readonly<Record<string, string>> = {},
): void {
  const prefixes = new Map([[XSD_NAMESPACE, 'xs']]);
  for (const namespace of namespacesIn(schema, () => true)) {
    if (namespace === '' || namespace === XML_NAMESPACE || prefixes.has(namespace)) continue;
    const taken = new Set(prefixes.values());
    let prefix = Object.hasOwn(preferred, namespace) ? preferred[namespace] : 'tns';
    if (prefix === 'tns' && namespace !== schema.attributes.targetNamespace) prefix = 'ns1';
    for (let count = 1; taken.has(prefix); count++) prefix = `ns${count}`;
    prefixes.set(namespace, prefix);
  }

  function spell(part: string | XmlName): string {
    if (typeof part === 'string') return part;
    return part.namespace === '' ? part.name : `${prefixes.get(part.namespace) ?? 'xml'}:${part.name}`;
  }

  function write(node: XsdNode): void {
    writer.start(XSD_NAMESPACE, node.name, 'xs');
    if (node === schema) for (const [namespace, prefix] of prefixes) writer.declare(prefix, namespace);
    for (const [name, value] of Object.entries(node.attributes)) {
      const parts = partsOf(value);
      if (parts.length > 0) writer.attribute('', name, parts.map(spell).join(''));
    }
    if (node.text !== undefined) writer.text(node.text);
    for (const child of node.children) write(child);
    writer.end();
  }

  write(schema);
}

export function schemaText(schema: XsdNode, preferred?: Readonly<Record<string, string>>): string {
  const writer = new XmlWriter({ pretty: true });
  writeSchema(writer, schema, preferred);
  return `${writer.toString().trimEnd()}\n`;
}

export const joined = (phrases: readonly Phrase[], separator: string): Phrase =>
  phrases.flatMap((phrase, index) => (index === 0 ? phrase : [separator, ...phrase]));
