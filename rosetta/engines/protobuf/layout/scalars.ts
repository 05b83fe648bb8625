import { RosettaError } from '../../../error.js';
import type { ProtoForm, ProtoInteger, ProtoScalar } from '../../../model/proto-notes.js';
import type { ScalarKind, ScalarType } from '../../../model/types.js';
import { integerBounds } from '../../../simple/bounds.js';
import { INTEGER_TYPES } from '../wire/scalars.js';
import type { ScalarLayout } from './layout.js';

type ProtoType = ScalarLayout['proto'];

/** Any other kind is text. */
const PROTO_TYPES: Partial<Record<ScalarKind, ProtoType>> = {
  boolean: 'bool',
  // A float keeps the digits that it was given, and 32 bits would not.
  float: 'double',
  double: 'double',
  bytes: 'bytes',
  instant: 'google.protobuf.Timestamp',
};

export function scalarLayout(type: ScalarType): ScalarLayout {
  const { scalar, proto } = type;
  if (proto !== undefined && !suits(proto, scalar)) {
    throw new RosettaError('schema', `the Protobuf type ${proto} cannot stand for a value of the kind ${scalar}`);
  }
  return { kind: 'scalar', scalar, proto: proto ?? impliedType(type) };
}

/** Undefined for a wrapper, which is a message. */
export function formLayout(form: ProtoForm): ScalarLayout | undefined {
  switch (form.form) {
    case 'enum':
      return { kind: 'scalar', scalar: 'string', proto: 'enum', enum: form };
    case 'timestamp':
      return { kind: 'scalar', scalar: 'dateTime', proto: 'google.protobuf.Timestamp' };
    case 'duration':
      return { kind: 'scalar', scalar: 'duration', proto: 'google.protobuf.Duration' };
    case 'wrapper':
      return undefined;
  }
}

function suits(proto: ProtoScalar, scalar: ScalarKind): boolean {
  if (scalar === 'int' || scalar === 'bigint') return Object.hasOwn(INTEGER_TYPES, proto);
  return (scalar === 'float' || scalar === 'double') && (proto === 'float' || proto === 'double');
}

function impliedType(type: ScalarType): ProtoType {
  if (type.scalar === 'int') return firstThatHolds(type, ['int32', 'uint32']) ?? 'int64';
  if (type.scalar === 'bigint') return firstThatHolds(type, ['int64', 'uint64']) ?? 'string';
  return PROTO_TYPES[type.scalar] ?? 'string';
}

function firstThatHolds(type: ScalarType, candidates: readonly ProtoInteger[]): ProtoInteger | undefined {
  const { min, max } = integerBounds(type);
  if (min === undefined || max === undefined) return undefined;
  return candidates.find((name) => min >= INTEGER_TYPES[name].min && max <= INTEGER_TYPES[name].max);
}
