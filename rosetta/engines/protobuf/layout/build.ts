import { resolve } from '../../../model/resolve.js';
import type { MapType, Model, ResolvedType, TypeNode, UnionType } from '../../../model/types.js';
import { requireLock } from '../lock/apply.js';
import { fingerprintOf } from './fingerprint.js';
import type { FieldType, Label, Layout, LeafType, MessageLayout } from './layout.js';
import { type Member, membersOf, shapeOf, unknownKeyOf } from './members.js';
import { entryName, FINGERPRINT_NAME, fieldName, messageName, NameScope, ONEOF_NAME } from './names.js';
import { FINGERPRINT_NUMBER, numberFields, REST_NUMBER, type UnnumberedField } from './numbers.js';
import { formLayout, scalarLayout } from './scalars.js';

const layouts = new WeakMap<Model, Layout>();

/** Throws a `schema` error for a model that has moved on since its lock. */
export function layoutOf(model: Model): Layout {
  let layout = layouts.get(model);
  if (!layout) {
    layout = new LayoutBuilder(model).build();
    if (model.protoLock) layout = requireLock(layout, model.protoLock);
    layouts.set(model, layout);
  }
  return layout;
}

/**
 * A named type is one message. Any other is a message of its own at each place where it stands, named after that
 * place, so a model has the same layout after it has been through JSON.
 */
class LayoutBuilder {
  private readonly messageNames = new NameScope();
  private readonly namesByRef = new Map<string, string>();
  /** A work list, since a chain of thousands of types would overflow the stack. */
  private readonly wanted = new Map<string, ResolvedType>();
  /** For a message without a name, the named lists, maps and nullables that it lies in, with the message of each. */
  private readonly unwrapped = new Map<string, ReadonlyMap<string, string>>();

  constructor(private readonly model: Model) {}

  build(): Layout {
    const root = this.messageFor(this.model.root, this.model.name ?? 'Payload');
    const messages = new Map<string, MessageLayout>();
    for (const [name, type] of this.wanted) messages.set(name, this.message(name, type));
    const layout = { root, messages };
    const isPositional = [...messages.values()].some(({ fields }) => fields.some((field) => field.positional));
    return isPositional ? { ...layout, fingerprint: fingerprintOf(layout) } : layout;
  }

  private messageFor(type: TypeNode, place: string): string {
    const ref = type.kind === 'ref' ? type.name : undefined;
    const known = ref === undefined ? undefined : this.namesByRef.get(ref);
    if (known !== undefined) return known;
    const name = this.messageNames.claim(messageName(ref ?? place));
    if (ref !== undefined) this.namesByRef.set(ref, name);
    this.wanted.set(name, resolve(this.model, type));
    return name;
  }

  private message(name: string, type: ResolvedType): MessageLayout {
    const shape = shapeOf(type);
    const isOneof = shape.shape === 'choice' || shape.shape === 'union' || shape.shape === 'derived';
    const unknownKey = unknownKeyOf(type);
    // A message from a .proto file has neither a fingerprint nor other properties to leave room for.
    const isDeclared = unknownKey !== undefined;
    const names = new NameScope(isDeclared ? [] : isOneof ? [FINGERPRINT_NAME, ONEOF_NAME] : [FINGERPRINT_NAME]);
    const fields = membersOf(this.model, type).map((member): UnnumberedField => {
      const [label, held] = isOneof ? (['oneof', member.type] as const) : this.labelled(member);
      const field = names.claim(fieldName(member.name));
      if (label === 'map') names.claim(entryName(field));
      const { optional: _, type: source, ...notes } = member;
      const mapKey = label === 'map' ? (resolve(this.model, source) as MapType).protoKey : undefined;
      const wrapper = source.kind === 'ref' && held !== source ? source.name : undefined;
      const type = this.fieldType(held, `${name}_${field}`, name, wrapper);
      return { ...notes, name: field, label, source, mapKey, type };
    });
    const highest = isDeclared ? FINGERPRINT_NUMBER : REST_NUMBER - 1;
    return { name, ...shape, source: type, unknownKey, fields: numberFields(name, fields, highest) };
  }

  /** A field has one label, so an optional list, map or nullable is left to become a wrapper. */
  private labelled({ type, optional }: Member): [Label, TypeNode] {
    if (optional) return ['optional', type];
    const resolved = resolve(this.model, type);
    if (resolved.kind === 'list') return ['repeated', resolved.item];
    if (resolved.kind === 'map') return ['map', resolved.value];
    if (resolved.kind === 'nullable') return ['nullable', resolved.type];
    return ['required', type];
  }

  /** A label takes the place of a named list, map or nullable, so one that holds itself would be laid out for ever. */
  private fieldType(type: TypeNode, place: string, parent: string, wrapper: string | undefined): FieldType {
    const leaf = this.leafType(resolve(this.model, type));
    if (leaf) return leaf;
    if (type.kind === 'ref') return { kind: 'message', name: this.messageFor(type, place) };
    const around = this.unwrapped.get(parent);
    const known = wrapper === undefined ? undefined : around?.get(wrapper);
    if (known !== undefined) return { kind: 'message', name: known };
    const name = this.messageFor(type, place);
    if (wrapper !== undefined) this.unwrapped.set(name, new Map(around).set(wrapper, name));
    else if (around) this.unwrapped.set(name, around);
    return { kind: 'message', name };
  }

  private leafType(type: ResolvedType): LeafType | undefined {
    if ('protoForm' in type && type.protoForm) return formLayout(type.protoForm);
    if (type.kind === 'scalar') return scalarLayout(type);
    if (type.kind === 'null') return { kind: 'null', proto: 'google.protobuf.NullValue' };
    if (type.kind === 'any') return { kind: 'any', proto: 'google.protobuf.Value' };
    return type.kind === 'union' ? this.commonScalar(type) : undefined;
  }

  /** Members that differ only in their facets, as literals do, need no oneof. */
  private commonScalar(union: UnionType): LeafType | undefined {
    const members = union.members.map((member) => resolve(this.model, member));
    if (members.length === 0 || !members.every((member) => member.kind === 'scalar')) return undefined;
    const [first, ...others] = members.map(scalarLayout);
    return others.every(({ scalar, proto }) => scalar === first.scalar && proto === first.proto) ? first : undefined;
  }
}
