import { resolve } from '../../../model/resolve.js';
import type { Field, ListType, Model, RecordType, ResolvedType, TypeNode, UnionType } from '../../../model/types.js';
import { escapeName } from '../escapes.js';

// The names and shapes of the XML for a schema that is not an XSD. An XSD can describe each of them exactly.

export const ITEM = 'item';
export const ENTRY = 'entry';
export const KEY = 'key';
export const VALUE = 'value';

export const rootName = (model: Model): string => escapeName(model.name ?? VALUE);

/** An XSD cannot give two types to children of one name. */
export const tupleItemName = (index: number): string => `${ITEM}${index + 1}`;

/** Appends `_2`, `_3` and so on to names that came before. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((wanted) => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
    taken.add(name);
    return name;
  });
}

/** The element that holds each undeclared property. */
export function restName({ fields }: RecordType): string {
  return distinctNames([...fields.map((field) => escapeName(field.name)), ENTRY])[fields.length];
}

/** The field's list, if it is written by repeating the field's element: that is, if no elements can mean one thing only. */
export function repeatedList(model: Model, field: Field): ListType | undefined {
  const type = resolve(model, field.type);
  if (type.kind !== 'list' || type.simple) return undefined;
  return !field.optional || (type.facets?.minLength ?? 0) > 0 ? type : undefined;
}

/** The element for each member. It depends on the members' order only where nothing else tells them apart. */
export function memberNames(model: Model, union: UnionType): string[] {
  const members = union.members.map((member) => withoutNull(model, member).type);
  const tags = members.map((member) => literalFields(model, member));
  const isOwn = (name: string, text: string): boolean => tags.filter((other) => other.get(name) === text).length === 1;
  return distinctNames(
    members.map((member, index) => {
      const tag = [...tags[index]].find(([name, text]) => isOwn(name, text));
      return tag ? escapeName(tag[1]) : member.kind === 'scalar' ? member.scalar : member.kind;
    }),
  );
}

/** The required fields that can hold one string only. */
function literalFields(model: Model, type: ResolvedType): Map<string, string> {
  const literals = new Map<string, string>();
  for (const field of type.kind === 'record' ? type.fields : []) {
    const value = resolve(model, field.type);
    const texts = value.kind === 'scalar' && value.scalar === 'string' ? value.facets?.enumeration : undefined;
    if (texts?.length === 1 && !field.optional) literals.set(field.name, texts[0]);
  }
  return literals;
}

export type ContentType = Exclude<ResolvedType, { kind: 'nullable' }>;

/** Null belongs to the element, as xsi:nil. The rest of the type is its content. */
export function withoutNull(model: Model, node: TypeNode): { type: ContentType; isNillable: boolean } {
  const type = resolve(model, node);
  if (type.kind !== 'nullable') return { type, isNillable: type.kind === 'null' };
  return { type: withoutNull(model, type.type).type, isNillable: true };
}
