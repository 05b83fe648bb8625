import { APACHE_NAMESPACE, isEncodingNamespace } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { ANY_CONTENT, ANY_ELEMENT } from '../../../rosetta/model/generic-xml.js';
import { resolve, resolveName } from '../../../rosetta/model/resolve.js';
import type { Field, ListType, Model, RecordType, TypeNode } from '../../../rosetta/model/types.js';
import type { NamedType, XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn } from '../../../rosetta/objects.js';
import { compact } from '../../xsd/collections.js';
import { flaw } from '../nodes.js';
import { MESSAGE_NAMESPACE } from '../schemas/schema-set.js';
import type { WsdlDescription } from '../types.js';
import { isRepeated } from './types.js';

const ANY: TypeNode = { kind: 'any' };
/** Java and .NET have no null for these, so they are nil only where the WSDL says so. */
const VALUE_KINDS = ['boolean', 'int', 'bigint', 'float', 'double'];

const itemOf = (field: Field): TypeNode => (isRepeated(field) ? (field.type as ListType).item : field.type);

function isWildcard(field: Field): boolean {
  const item = itemOf(field);
  return item.kind === 'ref' && item.name === ANY_ELEMENT;
}

/** For a SOAP-ENC array, its number of dimensions. */
function dimensionsOf(type: TypeNode): number | undefined {
  for (const { xml } of type.kind === 'record' ? type.fields : []) {
    if (xml?.role === 'attribute' && xml.name === 'arrayType' && isEncodingNamespace(xml.namespace)) {
      return (xml.default ?? '').split(',').length;
    }
  }
  return undefined;
}

/** The types of a schema as the SOAP encoding means them: arrays are lists, members have no order, and most may be nil. */
export class EncodedModel {
  private readonly types = new Map<string, TypeNode>();
  private reached = new Set<string>();

  constructor(private readonly model: Model) {}

  /** Takes in all the types that a value leads to, or none if one of them cannot be encoded. */
  add(root: TypeNode): TypeNode {
    this.reached = new Set();
    const converted = this.convert(root);
    const added: [string, TypeNode][] = [];
    // The set grows while it is walked.
    for (const key of this.reached) if (!this.types.has(key)) added.push([key, this.definition(key)]);
    for (const [key, type] of added) this.types.set(key, type);
    return converted;
  }

  tables(): Pick<WsdlDescription, 'encodedTypes' | 'encoding'> {
    const names: [string, XmlName][] = [];
    const dimensions: [string, number][] = [];
    for (const key of this.types.keys()) {
      const named = this.named(key);
      if (named && named.namespace !== MESSAGE_NAMESPACE)
        names.push([key, { namespace: named.namespace, name: named.name }]);
      const count = dimensionsOf(this.model.types[key]) ?? 1;
      if (count > 1) dimensions.push([key, count]);
    }
    return {
      encodedTypes: Object.fromEntries(this.types),
      encoding: { names: Object.fromEntries(names), dimensions: Object.fromEntries(dimensions) },
    };
  }

  private named(key: string): NamedType | undefined {
    return getOwn(this.model.xml?.namedTypes ?? {}, key);
  }

  private isMap(key: string): boolean {
    const named = this.named(key);
    return named?.namespace === APACHE_NAMESPACE && named.name === 'Map';
  }

  private definition(key: string): TypeNode {
    const type = this.model.types[key];
    if (this.isMap(key)) return { kind: 'map', value: ANY };
    if (type.kind !== 'record') return this.convert(type);
    const dimensions = dimensionsOf(type);
    if (dimensions === undefined) return this.struct(key, type);
    const items = type.fields.find(isRepeated);
    let list = items && !isWildcard(items) ? this.accessor(itemOf(items)) : ANY;
    for (let level = 0; level < dimensions; level++) list = { kind: 'list', item: list };
    return compact({ ...list, doc: type.doc });
  }

  private struct(key: string, { fields, doc }: RecordType): RecordType {
    if (fields.some(({ xml }) => xml?.role === 'ordered')) {
      throw flaw(`the order of the children of ${key} matters, and the SOAP encoding does not keep it`);
    }
    const kept = fields.filter(
      (field) => ['children', 'attribute', 'text'].includes(field.xml?.role ?? '') && !isWildcard(field),
    );
    const typeOf = (field: Field): TypeNode => {
      if (field.xml?.role !== 'children') return this.convert(field.type);
      const item = this.accessor(itemOf(field));
      return isRepeated(field) ? { ...(field.type as ListType), item } : item;
    };
    const rest = fields.some(isWildcard) ? ANY : undefined;
    return compact({ kind: 'record', fields: kept.map((field) => ({ ...field, type: typeOf(field) })), rest, doc });
  }

  private accessor(node: TypeNode): TypeNode {
    const type = this.convert(node);
    if (type.kind === 'any' || type.kind === 'nullable') return type;
    const resolved = resolve(this.model, node);
    const isBoxed = node.kind === 'ref' && isEncodingNamespace(this.named(node.name)?.namespace ?? '');
    const isValue = resolved.kind === 'scalar' && VALUE_KINDS.includes(resolved.scalar) && !isBoxed;
    return isValue ? type : { kind: 'nullable', type };
  }

  private convert(node: TypeNode): TypeNode {
    switch (node.kind) {
      case 'ref':
        return this.reference(node.name);
      case 'nullable': {
        const type = this.convert(node.type);
        return type.kind === 'any' ? type : { ...node, type };
      }
      case 'list':
        return { ...node, item: this.convert(node.item) };
      case 'union':
        return { ...node, members: node.members.map((member) => this.convert(member)) };
      case 'derived': {
        const subtypes = node.subtypes.filter((key) => this.isStruct(key));
        for (const key of [node.base, ...subtypes]) this.reached.add(key);
        return { ...node, subtypes };
      }
      default:
        return node;
    }
  }

  private reference(key: string): TypeNode {
    if (key === ANY_CONTENT) return ANY;
    const type = resolveName(this.model, key);
    // Only a struct has room for a `$type`.
    const name = type.kind === 'derived' && !this.isStruct(type.base) ? type.base : key;
    this.reached.add(name);
    return { kind: 'ref', name };
  }

  private isStruct(key: string): boolean {
    return !this.isMap(key) && dimensionsOf(this.model.types[key]) === undefined;
  }
}
