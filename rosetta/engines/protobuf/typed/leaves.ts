import { invalid } from '../../../fault.js';
import type { ProtoEnum } from '../../../model/proto-notes.js';
import type { Model, ScalarKind } from '../../../model/types.js';
import type { Limits } from '../../../options.js';
import { compileSimple } from '../../../simple/compile.js';
import type { Conversion } from '../../../typed/contract.js';
import { checkWireDepth } from '../../../typed/wire-depth.js';
import type { LeafType, ScalarLayout } from '../layout/layout.js';
import { DURATION } from '../well-known/duration.js';
import { DATE_TIMESTAMP, EXACT_TIMESTAMP } from '../well-known/timestamp.js';
import { VALUE } from '../well-known/value.js';
import { enumCodec } from '../wire/enum.js';
import { BOOL, BYTES, bigintCodec, DOUBLE, FLOAT, intCodec, NULL_VALUE, STRING } from '../wire/scalars.js';
import { LEN } from '../wire/tags.js';
import type { ValueCodec } from '../wire/value-codec.js';

export type LeafCodecs = (type: LeafType) => ValueCodec;

/** The codecs of the types that are not messages of the layout. */
export function leafCodecs(model: Model, rollout: Conversion, limits: Limits): LeafCodecs {
  const any: ValueCodec = {
    ...VALUE,
    write(writer, value): void {
      const tree = rollout.write(value);
      checkWireDepth(tree, limits, writer.depth + 1);
      VALUE.write(writer, tree);
    },
    finish: (reader, draft) => rollout.read(VALUE.finish(reader, draft)),
  };
  return (type) => {
    if (type.kind === 'scalar') return scalarCodec(model, type);
    return type.kind === 'null' ? NULL_VALUE : any;
  };
}

function scalarCodec(model: Model, type: ScalarLayout): ValueCodec {
  const { scalar, proto } = type;
  switch (proto) {
    case 'enum':
      return enumCodec(type.enum as ProtoEnum);
    case 'string':
      return scalar === 'string' ? STRING : textCodec(model, scalar);
    case 'bool':
      return BOOL;
    case 'bytes':
      return BYTES;
    case 'float':
      return FLOAT;
    case 'double':
      return DOUBLE;
    case 'google.protobuf.Timestamp':
      return scalar === 'instant' ? DATE_TIMESTAMP : EXACT_TIMESTAMP;
    case 'google.protobuf.Duration':
      return DURATION;
    default:
      return scalar === 'int' ? intCodec(proto) : bigintCodec(proto);
  }
}

function textCodec(model: Model, scalar: ScalarKind): ValueCodec {
  // Without the facets, which the contract checks.
  const simple = compileSimple(model, { kind: 'scalar', scalar });
  return {
    wireType: LEN,
    write: (writer, value) => writer.string(simple.format(value)),
    read: (reader) => reader.string(),
    finish(_, text: string | undefined): unknown {
      if (text === undefined) throw invalid(`expected the text of a ${scalar}, found nothing`);
      return simple.parse(text);
    },
  };
}
