import { resolve } from '../../../rosetta/model/resolve.js';
import type { Field, ListType, Model, RecordType, ResolvedType, TypeNode } from '../../../rosetta/model/types.js';
import { getOwn } from '../../../rosetta/objects.js';
import type { EncodingNotes } from '../types.js';

/** What stands in one place of an encoded value. */
export interface Accessor {
  /** Never `nullable`. */
  readonly type: ResolvedType;
  /** The key of the type, or of its family's base, where it has one. */
  readonly key: string | undefined;
  readonly isNullable: boolean;
}

export interface Struct {
  readonly members: ReadonlyMap<string, Field>;
  readonly attributes: readonly Field[];
  readonly text: Field | undefined;
}

export const isRepeated = ({ xml }: Field): boolean => xml?.role === 'children' && xml.repeated === true;

const accessors = new WeakMap<TypeNode, Accessor>();
const structs = new WeakMap<RecordType, Struct>();

/** The types of encoded values, as both the reader and the writer look at them. */
export class EncodedTypes {
  constructor(
    readonly model: Model,
    readonly notes: EncodingNotes,
  ) {}

  accessor(node: TypeNode): Accessor {
    let accessor = accessors.get(node);
    if (!accessor) {
      const inner = node.kind === 'nullable' ? node.type : node;
      const type = resolve(this.model, inner);
      const key = type.kind === 'derived' ? type.base : inner.kind === 'ref' ? inner.name : undefined;
      accessor = { type, key, isNullable: inner !== node || type.kind === 'any' };
      accessors.set(node, accessor);
    }
    return accessor;
  }

  struct(type: RecordType): Struct {
    let struct = structs.get(type);
    if (!struct) {
      const withRole = (role: string): Field[] => type.fields.filter((field) => field.xml?.role === role);
      const members = new Map(withRole('children').map((field) => [field.name, field]));
      struct = { members, attributes: withRole('attribute'), text: withRole('text')[0] };
      structs.set(type, struct);
    }
    return struct;
  }

  array(type: ListType, key: string | undefined): { item: TypeNode; dimensions: number } {
    const dimensions = getOwn(this.notes.dimensions, key ?? '') ?? 1;
    let { item } = type;
    for (let level = 1; level < dimensions; level++) item = (item as ListType).item;
    return { item, dimensions };
  }
}
