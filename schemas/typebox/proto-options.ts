import type { ProtoScalar } from '../../rosetta/model/proto-notes.js';
import type { ScalarKind } from '../../rosetta/model/types.js';
import type { Keywords } from './keywords.js';

const NARROW: readonly ProtoScalar[] = ['int32', 'uint32', 'sint32', 'fixed32', 'sfixed32'];
const WIDE: readonly ProtoScalar[] = ['int64', 'uint64', 'sint64', 'fixed64', 'sfixed64'];

const PROTO_TYPES: Partial<Record<ScalarKind, readonly ProtoScalar[]>> = {
  int: [...NARROW, ...WIDE],
  bigint: [...NARROW, ...WIDE],
  double: ['float', 'double'],
};

export function protoTypeOf(scalar: ScalarKind, keywords: Keywords): ProtoScalar | undefined {
  const allowed = PROTO_TYPES[scalar];
  if (!allowed) return undefined;
  return keywords.checked('protoType', allowed.join(' or '), (value) => allowed.includes(value as ProtoScalar));
}

const isFieldNumber = (value: number): boolean =>
  Number.isInteger(value) && value >= 1 && value < 2 ** 29 && (value < 19_000 || value > 19_999);

export function protoFieldOf(keywords: Keywords): number | undefined {
  const expectation = 'a Protobuf field number: 1 to 536870911, except 19000 to 19999';
  return keywords.checked('protoField', expectation, (value) => isFieldNumber(value as number));
}
