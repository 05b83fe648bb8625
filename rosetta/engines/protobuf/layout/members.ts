import type { Field, Model, RecordType, ResolvedType, TypeNode } from '../../../model/types.js';
import { literalsOf } from '../../../typed/shapes.js';
import type { MessageShape } from './layout.js';
import { REST_NUMBER, type UnnumberedField } from './numbers.js';

/** A place in a message, as the model has it. */
export interface Member extends Omit<UnnumberedField, 'label' | 'type' | 'source' | 'mapKey'> {
  readonly type: TypeNode;
  readonly optional?: boolean;
}

const TEXT: TypeNode = { kind: 'scalar', scalar: 'string' };

export function shapeOf(type: ResolvedType): MessageShape {
  const { kind } = type;
  if (kind === 'union') return { shape: kind, union: type };
  return { shape: kind === 'record' || kind === 'tuple' || kind === 'choice' || kind === 'derived' ? kind : 'wrapper' };
}

export function unknownKeyOf(type: ResolvedType): string | undefined {
  return type.kind === 'record' ? type.fields.find(({ proto }) => proto?.unknown)?.name : undefined;
}

export function membersOf(model: Model, type: ResolvedType): Member[] {
  switch (type.kind) {
    case 'record':
      return recordMembers(type);
    case 'choice':
      return [...type.options.map(property), ...(type.text ? [{ name: 'text', type: TEXT }] : [])];
    case 'tuple':
      return type.items.map((item, index) => ({ name: `item${index}`, type: item }));
    case 'union':
      return type.members.map((member) => ({ name: memberName(model, member), type: member }));
    case 'derived': {
      const subtypes = type.subtypes.map((name): Member => ({ name, key: name, type: { kind: 'ref', name } }));
      return type.abstract ? subtypes : [{ name: type.base, type: { kind: 'ref', name: type.base } }, ...subtypes];
    }
    default: {
      const name = type.kind === 'list' ? 'items' : type.kind === 'map' ? 'entries' : 'value';
      const isWellKnown = type.kind === 'scalar' && type.protoForm?.form === 'wrapper';
      return [{ name, type: isWellKnown ? { ...type, protoForm: undefined } : type, pinned: 1 }];
    }
  }
}

function recordMembers(type: RecordType): Member[] {
  const mayBeNil = type.fields.some(({ xml }) => xml?.role === 'nil');
  const oneofs = new Map(type.oneofs?.flatMap(({ name, fields }) => fields.map((field) => [field, name])));
  const members = type.fields
    .filter(({ proto }) => !proto?.unknown)
    .map((field) => ({
      // A nil element lacks even its required content, which must not come back as defaults.
      ...property(mayBeNil && field.xml?.role !== 'attribute' ? { ...field, optional: true } : field),
      oneof: oneofs.get(field.name),
    }));
  if (!type.rest) return members;
  return [...members, { name: 'rest', type: { kind: 'map', value: type.rest }, pinned: REST_NUMBER }];
}

function property({ name, type, optional, emptyWhenAbsent, proto = {}, doc }: Field): Member {
  const { number: pinned, mandatory, expanded, delimited } = proto;
  const hasPresence = mandatory || (optional && !emptyWhenAbsent);
  return { name, key: name, type, optional: hasPresence, pinned, mandatory, expanded, delimited, doc };
}

/** A record without a name goes by its tag, such as `card` in `{ method: 'card' }`. */
function memberName(model: Model, member: TypeNode): string {
  if (member.kind === 'ref') return member.name;
  const [tag] = member.kind === 'record' ? member.fields.flatMap((field) => literalsOf(model, field)) : [];
  return tag?.literal ?? `${member.kind === 'scalar' ? member.scalar : member.kind}_value`;
}
