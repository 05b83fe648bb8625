import { basename } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import type { XmlName } from '../../rosetta/model/xml-notes.js';
import type { XmlNode } from '../../rosetta/xml/tree.js';

export const WSDL_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/';

export const attributeOf = (node: XmlNode | undefined, name: string, namespace = ''): string | undefined =>
  node?.attributes.find((attribute) => attribute.name === name && attribute.namespace === namespace)?.value.trim();

export const childrenOf = (node: XmlNode | undefined, name: string, namespace = WSDL_NAMESPACE): XmlNode[] =>
  node?.children.filter((child) => child.name === name && child.namespace === namespace) ?? [];

export const descendantsOf = (node: XmlNode): XmlNode[] =>
  node.children.flatMap((child) => [child, ...descendantsOf(child)]);

/** A prefix that is not declared counts as none, which leaves the local name to go by. */
export function nameIn(node: XmlNode, qname: string): XmlName {
  const colon = qname.indexOf(':');
  return { namespace: node.resolvePrefix(qname.slice(0, Math.max(colon, 0))) ?? '', name: qname.slice(colon + 1) };
}

/** A reason with its place. It goes into generated code, so it has no folder in it. */
export const placedReason = (file: string, { position }: XmlNode, reason: string): string =>
  `${reason} (${basename(file)}:${position.line})`;

/** Thrown while one operation is read, and caught before the next. */
export const flaw = (reason: string): RosettaError => new RosettaError('schema', reason);
