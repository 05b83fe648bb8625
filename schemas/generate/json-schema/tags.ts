import { resolve } from '../../../rosetta/model/resolve.js';
import type { Model, RecordType, ResolvedType, ScalarType, TypeNode, UnionType } from '../../../rosetta/model/types.js';
import { literalsOf } from '../../../rosetta/typed/shapes.js';
import { TAG } from '../../json-schema/annotations.js';
import type { Keywords } from '../../json-schema/keywords.js';
import { SPELT_NUMBERS, valuesAmong } from './scalars.js';

export function tagSchema(tag: 'member' | 'entries', v: Keywords): Keywords {
  return {
    $comment: TAG,
    type: 'object',
    properties: { $rt: { const: tag }, v },
    required: ['$rt', 'v'],
    additionalProperties: false,
  };
}

/** The indexes of the members that may be written in a `member` tag. In doubt, a member is among them. */
export function taggedMembers(model: Model, { members }: UnionType): number[] {
  return [...members.keys()].filter((index) => {
    const nested = resolveNullable(model, members[index]);
    if (nested.kind === 'union' && taggedMembers(model, nested).length > 0) return true;
    return members.slice(0, index).some((earlier) => mayClaim(model, earlier, members[index], new Set()));
  });
}

function resolveNullable(model: Model, node: TypeNode): ResolvedType {
  const type = resolve(model, node);
  return type.kind === 'nullable' ? resolveNullable(model, type.type) : type;
}

/** Whether a type may read the JSON of a value that it would not itself have taken. */
function mayClaim(model: Model, reader: TypeNode, writer: TypeNode, open: Set<TypeNode>): boolean {
  const [earlier, later] = [resolveNullable(model, reader), resolveNullable(model, writer)];
  if (earlier.kind === 'any' || earlier.kind === 'null' || later.kind === 'null' || earlier === later) return false;
  if (later.kind === 'any' || open.has(earlier)) return true;
  const inner = (one: TypeNode, other: TypeNode): boolean => mayClaim(model, one, other, new Set(open).add(earlier));
  if (earlier.kind === 'union') return earlier.members.some((member) => inner(member, later));
  if (later.kind === 'union') return later.members.some((member) => mayClaim(model, earlier, member, open));
  if (earlier.kind === 'scalar' && later.kind === 'scalar') return mayClaimScalar(earlier, later);
  if (earlier.kind === 'choice' || later.kind === 'choice') return true;
  if (earlier.kind === 'record' && later.kind === 'record' && areToldApart(model, earlier, later)) return false;
  if (earlier.kind === 'list' && later.kind === 'list') return inner(earlier.item, later.item);
  return jsonKindOf(earlier) === jsonKindOf(later);
}

const jsonKindOf = ({ kind }: ResolvedType): string =>
  kind === 'scalar' ? kind : kind === 'list' || kind === 'tuple' ? 'array' : 'object';

function areToldApart(model: Model, earlier: RecordType, later: RecordType): boolean {
  return earlier.fields.some((field) => {
    if (field.optional || field.emptyWhenAbsent) return false;
    const other = later.fields.find(({ name }) => name === field.name);
    if (!other) return !later.rest;
    const [[one], [two]] = [literalsOf(model, field), literalsOf(model, other)];
    return one !== undefined && two !== undefined && one.literal !== two.literal;
  });
}

const isNumber = ({ scalar }: ScalarType): boolean => scalar === 'int' || scalar === 'float' || scalar === 'double';

function mayClaimScalar(earlier: ScalarType, later: ScalarType): boolean {
  if (earlier.scalar === later.scalar || earlier.scalar === 'boolean' || later.scalar === 'boolean') return false;
  if (isNumber(later) && (earlier.scalar === 'bigint' || earlier.scalar === 'decimal')) return true;
  if (later.scalar === 'int') return false;
  if (earlier.scalar === 'bytes' || later.scalar === 'bytes') return true;
  const textsOf = (type: ScalarType): readonly string[] | undefined =>
    isNumber(type) ? SPELT_NUMBERS : type.scalar === 'string' ? type.facets?.enumeration : undefined;
  // Where either has few texts, each can be tried.
  const texts = textsOf(later) ?? (earlier.scalar === 'string' ? textsOf(earlier) : undefined);
  return texts?.some((text) => [earlier, later].every((type) => valuesAmong([text], type).length > 0)) ?? true;
}
