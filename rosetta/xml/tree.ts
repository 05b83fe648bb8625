import type { Position } from '../fault.js';
import { getOwn } from '../objects.js';
import { XML_NAMESPACE } from './names.js';
import { START, TEXT, type XmlAttribute, type XmlReader } from './reader.js';

/** An element, for documents that are read whole and out of order, such as schemas. */
export interface XmlNode {
  readonly name: string;
  readonly namespace: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: XmlNode[];
  /** The text directly inside it, joined. */
  readonly text: string;
  readonly position: Position;
  readonly parent?: XmlNode;
  /** The namespaces that the element itself declares, by prefix. */
  readonly declarations: Readonly<Record<string, string>>;
  resolvePrefix(prefix: string): string | undefined;
}

class Element implements XmlNode {
  readonly name: string;
  readonly namespace: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: XmlNode[] = [];
  readonly position: Position;
  readonly declarations: Readonly<Record<string, string>>;
  text = '';

  constructor(
    reader: XmlReader,
    readonly parent?: Element,
  ) {
    this.name = reader.name;
    this.namespace = reader.namespace;
    this.attributes = reader.attributes;
    this.position = reader.position();
    this.declarations = reader.declarations;
    parent?.children.push(this);
  }

  resolvePrefix(prefix: string): string | undefined {
    for (let node: Element | undefined = this; node; node = node.parent) {
      const namespace = getOwn(node.declarations, prefix);
      if (namespace !== undefined) return namespace;
    }
    if (prefix === 'xml') return XML_NAMESPACE;
    return prefix === '' ? '' : undefined;
  }
}

/**
 * Given a reader that has just been opened, reads and checks the whole document.
 * Given one that is on a START, reads that element and stops on its END.
 */
export function readTree(reader: XmlReader): XmlNode {
  const isWholeDocument = reader.depth === 0;
  if (isWholeDocument) reader.next();
  const root = new Element(reader);
  for (let open: Element | undefined = root; open; ) {
    const token = reader.next();
    if (token === TEXT) open.text += reader.text;
    else open = token === START ? new Element(reader, open) : open.parent;
  }
  if (isWholeDocument) reader.finish();
  return root;
}
