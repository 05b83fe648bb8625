import { types } from 'node:util';
import type { PlainObject } from '../../../objects.js';
import { checkDepth, type Limits } from '../../../options.js';
import { toBase64 } from '../../../values/base64.js';
import { isNCName, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { writeNil } from '../markup.js';
import { APACHE_NAMESPACE, type SoapEncoding } from './encodings.js';
import { codecOf } from './leaf-types.js';

const DOUBLE = codecOf('double');

/** Writes a rolled-out tree as elements with xsi:type. */
export class EncodedWriter {
  constructor(
    private readonly writer: XmlWriter,
    private readonly encoding: SoapEncoding,
    private readonly limits: Limits,
  ) {}

  /** A whole element, which declares the common namespaces once for all that it holds. */
  root(name: string, tree: unknown): void {
    this.writer.start('', name);
    if (Array.isArray(tree) || isStruct(tree)) this.writer.qualify(XSD_NAMESPACE, 'string');
    this.content(tree, 1);
    this.writer.end();
  }

  /** The type and the content of the element at `depth`, whose start tag is open. */
  content(tree: unknown, depth: number): void {
    if (tree === null) writeNil(this.writer);
    else if (Array.isArray(tree)) this.array(tree, depth);
    else if (!isStruct(tree)) this.leaf(tree);
    else if (Object.keys(tree).every(isNCName)) this.struct(tree, depth);
    else this.map(tree, depth);
  }

  private child(name: string, tree: unknown, depth: number): void {
    checkDepth(depth, this.limits);
    this.writer.start('', name);
    this.content(tree, depth);
    this.writer.end();
  }

  private type(namespace: string, name: string): void {
    this.writer.attribute(XSI_NAMESPACE, 'type', this.writer.qualify(namespace, name));
  }

  private leaf(tree: unknown): void {
    const [type, text] = spell(tree);
    this.type(XSD_NAMESPACE, type);
    this.writer.text(text);
  }

  private array(items: readonly unknown[], depth: number): void {
    this.type(this.encoding.namespace, 'Array');
    this.encoding.describeArray(this.writer, items.length);
    for (const item of items) this.child('item', item, depth + 1);
  }

  private struct(struct: PlainObject, depth: number): void {
    this.type(this.encoding.namespace, 'Struct');
    for (const key of Object.keys(struct)) this.child(key, struct[key], depth + 1);
  }

  private map(map: PlainObject, depth: number): void {
    this.type(APACHE_NAMESPACE, 'Map');
    for (const key of Object.keys(map)) {
      this.writer.start('', 'item');
      this.child('key', key, depth + 2);
      this.child('value', map[key], depth + 2);
      this.writer.end();
    }
  }
}

function isStruct(tree: unknown): tree is PlainObject {
  return typeof tree === 'object' && tree !== null && !types.isDate(tree) && !types.isUint8Array(tree);
}

function spell(leaf: unknown): [type: string, text: string] {
  switch (typeof leaf) {
    case 'string':
      return ['string', leaf];
    case 'boolean':
      return ['boolean', String(leaf)];
    case 'number':
      // PHP reads `-0` as an integer first, which loses the sign.
      if (Object.is(leaf, -0)) return ['double', '-0.0'];
      return Object.is(leaf | 0, leaf) ? ['int', String(leaf)] : ['double', DOUBLE.format(leaf)];
    case 'bigint':
      return [BigInt.asIntN(64, leaf) === leaf ? 'long' : 'integer', String(leaf)];
    default:
      return types.isDate(leaf) ? ['dateTime', leaf.toISOString()] : ['base64Binary', toBase64(leaf as Uint8Array)];
  }
}
