import { isBase64, writeAttached } from '../../../rosetta/engines/xml/attachments.js';
import { APACHE_NAMESPACE, SOAP_ENCODINGS, type SoapEncoding } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { EncodedWriter } from '../../../rosetta/engines/xml/encoded/write.js';
import { writeNil } from '../../../rosetta/engines/xml/markup.js';
import { expected, type PathSegment, within } from '../../../rosetta/fault.js';
import { isSimple, resolveName } from '../../../rosetta/model/resolve.js';
import type { ListType, RecordType, ResolvedType, TypeNode } from '../../../rosetta/model/types.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn, type PlainObject } from '../../../rosetta/objects.js';
import type { Limits } from '../../../rosetta/options.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import type { Conversion } from '../../../rosetta/typed/contract.js';
import { isNCName, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlWriter } from '../../../rosetta/xml/writer.js';
import { flattened } from './arrays.js';
import { type EncodedTypes, isRepeated } from './types.js';

export const RPC_NAMESPACE = 'http://www.w3.org/2003/05/soap-rpc';

const ANY: TypeNode = { kind: 'any' };
const BUILT_IN_NAMES: Readonly<Record<string, string>> = { bigint: 'integer', bytes: 'base64Binary', qname: 'QName' };

/** Writes accepted values in the SOAP encoding, each with its xsi:type, and none as a link. */
export class ValueWriter {
  constructor(
    private readonly writer: XmlWriter,
    private readonly encoding: SoapEncoding,
    private readonly types: EncodedTypes,
    private readonly rollout: Conversion,
    private readonly limits: Limits,
  ) {}

  /** Into an element whose start tag is open. */
  content(node: TypeNode, value: unknown): void {
    const { writer, types } = this;
    const { type, key } = types.accessor(node);
    if (value === null) writeNil(writer);
    else if (type.kind === 'any')
      new EncodedWriter(writer, this.encoding, this.limits).content(this.rollout.write(value), 1);
    else if (type.kind === 'derived') {
      const actual = ((value as PlainObject).$type as string | undefined) ?? type.base;
      this.typed(resolveName(types.model, actual), actual, value);
    } else this.typed(type, key, value);
  }

  /** A record's accessors. `onEach` is called while the start tag of each is open. */
  members(type: RecordType, record: PlainObject, onEach?: () => void): void {
    const { members } = this.types.struct(type);
    for (const field of members.values()) {
      const { name } = field;
      const value = getOwn(record, name);
      if (value === undefined) continue;
      this.at(name, () =>
        isRepeated(field)
          ? this.items(name, (field.type as ListType).item, value as unknown[])
          : this.child(name, field.type, value, onEach),
      );
    }
    for (const name of type.rest ? Object.keys(record) : []) {
      if (name === '$type' || type.fields.some((field) => field.name === name)) continue;
      if (!isNCName(name)) throw within(expected('a key that is an XML name', name), name);
      this.at(name, () => this.child(name, ANY, record[name]));
    }
  }

  private typed(type: ResolvedType, key: string | undefined, value: unknown): void {
    const { namespace, name } = this.nameOf(type, key);
    this.writer.attribute(XSI_NAMESPACE, 'type', this.writer.qualify(namespace, name));
    if (type.kind === 'list' && !type.simple) this.array(type, key, value as unknown[]);
    else if (isSimple(type)) this.text(type, value);
    else if (type.kind === 'record') this.struct(type, value as PlainObject);
    else this.map(value as PlainObject);
  }

  private nameOf(type: ResolvedType, key: string | undefined): XmlName {
    const { namespace } = this.encoding;
    // Every toolkit knows SOAP-ENC:Array, and some know no other name for one.
    if (type.kind === 'list' && !type.simple) return { namespace, name: 'Array' };
    const named = getOwn(this.types.notes.names, key ?? '');
    if (named) return named;
    if (type.kind === 'record') return { namespace, name: 'Struct' };
    if (type.kind === 'map') return { namespace: APACHE_NAMESPACE, name: 'Map' };
    if (type.kind !== 'scalar') return { namespace: XSD_NAMESPACE, name: type.kind === 'any' ? 'anyType' : 'string' };
    return {
      namespace: XSD_NAMESPACE,
      name: type.lexical === 'hex' ? 'hexBinary' : (BUILT_IN_NAMES[type.scalar] ?? type.scalar),
    };
  }

  private text(node: TypeNode, value: unknown): void {
    const { writer, types } = this;
    if (isBase64(types.accessor(node).type) && writeAttached(writer, value)) return;
    writer.text(compileSimple(types.model, node).format(value, writer));
  }

  private struct(type: RecordType, record: PlainObject): void {
    const { writer, types } = this;
    const { attributes, text } = types.struct(type);
    for (const { name, type, xml } of attributes) {
      const value = getOwn(record, name);
      if (value === undefined || xml?.role !== 'attribute') continue;
      this.at(name, () =>
        writer.attribute(xml.namespace, xml.name, compileSimple(types.model, type).format(value, writer)),
      );
    }
    if (text) this.at(text.name, () => this.text(text.type, record[text.name]));
    else this.members(type, record);
  }

  private array(type: ListType, key: string | undefined, rows: unknown[]): void {
    const { writer, encoding, types } = this;
    const { item, dimensions } = types.array(type, key);
    const { items, sizes } = flattened(rows, dimensions);
    const accessor = types.accessor(item);
    const { namespace, name } = this.nameOf(accessor.type, accessor.key);
    const itemType = writer.qualify(namespace, name);
    if (encoding === SOAP_ENCODINGS['1.1']) writer.attribute(encoding.namespace, 'arrayType', `${itemType}[${sizes}]`);
    else {
      writer.attribute(encoding.namespace, 'itemType', itemType);
      writer.attribute(encoding.namespace, 'arraySize', sizes.join(' '));
    }
    this.items('item', item, items);
  }

  private items(name: string, node: TypeNode, items: readonly unknown[]): void {
    for (const [index, item] of items.entries()) this.at(index, () => this.child(name, node, item));
  }

  private map(map: PlainObject): void {
    for (const [key, value] of Object.entries(map)) {
      this.writer.start('', 'item');
      this.at(key, () => {
        this.child('key', ANY, key);
        this.child('value', ANY, value);
      });
      this.writer.end();
    }
  }

  private child(name: string, node: TypeNode, value: unknown, onStart?: () => void): void {
    this.writer.start('', name);
    onStart?.();
    this.content(node, value);
    this.writer.end();
  }

  private at(segment: PathSegment, write: () => void): void {
    try {
      write();
    } catch (error) {
      throw within(error, segment);
    }
  }
}
