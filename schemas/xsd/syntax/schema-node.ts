import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';

/** What all the nodes of one xs:schema share. */
export interface SchemaScope {
  readonly file: string;
  /** The target namespace, which a chameleon takes from the schema that includes it. */
  readonly namespace: string;
  readonly chameleon: boolean;
  /** The attributes of xs:schema, such as elementFormDefault. */
  readonly defaults: Readonly<Record<string, string | undefined>>;
}

/** An element of a schema whose syntax has been checked. Annotations are not among its children. */
export interface SchemaNode {
  /** The local name, such as `complexType`. */
  readonly kind: string;
  /** White space is collapsed, except in values that belong to the user's own types. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly SchemaNode[];
  readonly parent?: SchemaNode;
  readonly doc?: string;
  readonly scope: SchemaScope;
  readonly xml: XmlNode;
}

export function errorAt(file: string, xml: XmlNode, reason: string): RosettaError {
  return new RosettaError('schema', reason, { file, ...xml.position });
}

export const schemaError = (node: SchemaNode, reason: string): RosettaError =>
  errorAt(node.scope.file, node.xml, reason);

/** For a message that points to a second place. */
export const placeOf = (node: SchemaNode): string => `${node.scope.file}:${node.xml.position.line}`;

export const childOf = (node: SchemaNode, ...kinds: string[]): SchemaNode | undefined =>
  node.children.find((child) => kinds.includes(child.kind));

export const childrenOf = (node: SchemaNode, ...kinds: string[]): SchemaNode[] =>
  node.children.filter((child) => kinds.includes(child.kind));

/** A node and all that it holds, in document order. */
export function subtree(node: SchemaNode, found: SchemaNode[] = []): SchemaNode[] {
  found.push(node);
  for (const child of node.children) subtree(child, found);
  return found;
}

export const isGlobal = ({ parent }: SchemaNode): boolean => parent?.kind === 'schema' || parent?.kind === 'redefine';

export const isTrue = (text: string | undefined): boolean => text === 'true' || text === '1';

export const words = (text: string | undefined): string[] => (text ? text.split(' ') : []);

export const collapse = (text: string): string => text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');

export const nameKey = ({ namespace, name }: XmlName): string => expandedName(namespace, name);

/** The name that a declaration or definition gives its component. */
export function declaredName(node: SchemaNode): XmlName {
  const { name = '', form = node.scope.defaults[`${node.kind}FormDefault`] } = node.attributes;
  const isLocal = (node.kind === 'element' || node.kind === 'attribute') && !isGlobal(node);
  return { namespace: isLocal && form !== 'qualified' ? '' : node.scope.namespace, name };
}

export function namespaceOfPrefix(node: SchemaNode, prefix: string): string {
  const namespace = node.xml.resolvePrefix(prefix);
  if (namespace === undefined)
    throw schemaError(node, `the prefix ${quote(prefix)} is not declared; add xmlns:${prefix}`);
  return namespace;
}

/** The name that a QName in one of the node's attributes refers to. */
export function referencedName(node: SchemaNode, qname: string): XmlName {
  const colon = qname.indexOf(':');
  const namespace = namespaceOfPrefix(node, qname.slice(0, Math.max(colon, 0)));
  return { namespace: namespace || (node.scope.chameleon ? node.scope.namespace : ''), name: qname.slice(colon + 1) };
}

/** What a `block` or `final` attribute, or the schema's default for it, rules out. */
export function ruledOut(node: SchemaNode, attribute: 'block' | 'final'): string[] {
  const text = node.attributes[attribute] ?? node.scope.defaults[`${attribute}Default`];
  return text === '#all' ? ['extension', 'restriction', 'substitution', 'list', 'union'] : words(text);
}
