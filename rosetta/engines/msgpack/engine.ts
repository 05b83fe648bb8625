import { invalid } from '../../fault.js';
import type { ScalarType } from '../../model/types.js';
import { always, isWellFormed } from '../../rollout/native.js';
import { Spelling } from '../../shortcut/spelling.js';
import type { SimpleCodec } from '../../simple/simple-codec.js';
import type { Conversion } from '../../typed/contract.js';
import { DateTime } from '../../values/index.js';
import type { Engine } from '../engine.js';
import { treeEngine } from '../tree-engine.js';
import { MessagePackReader, readMessagePack } from './reader.js';
import { Float, writeMessagePackWith } from './writer.js';

const isSafe = (value: bigint): boolean => value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER;

/** A smaller one would come back as a number. */
const isNativeBigint = (value: bigint): boolean => value >= -(2n ** 63n) && value < 2n ** 64n && !isSafe(value);

function msgpackScalar({ scalar }: ScalarType, codec: SimpleCodec, usual: Conversion): Conversion {
  // A union reads what it has just written, to see whether an earlier member would claim it.
  const readNumber = (wire: unknown): unknown => usual.read(wire instanceof Float ? wire.value : wire);
  switch (scalar) {
    case 'bigint':
      return { write: (value) => (isSafe(value as bigint) ? Number(value) : usual.write(value)), read: readNumber };
    case 'float':
      return {
        write: (value) => new Float(value as number, Object.is(Math.fround(value as number), value) ? 32 : 64),
        read: readNumber,
      };
    case 'double':
      return { write: (value) => new Float(value as number, 64), read: readNumber };
    case 'int':
    case 'decimal':
      return { write: usual.write, read: readNumber };
    case 'dateTime':
      return { write: usual.write, read: (wire) => (wire instanceof DateTime ? codec.accept(wire) : usual.read(wire)) };
    case 'instant':
      return {
        write: usual.write,
        read(wire) {
          if (wire instanceof DateTime) throw invalid(`expected whole milliseconds, as a Date holds, found ${wire}`);
          return usual.read(wire);
        },
      };
    default:
      return usual;
  }
}

const serialize = (tree: unknown): Buffer => writeMessagePackWith((writer) => writer.value(tree), tree);

export const msgpackEngine: Engine = treeEngine({
  contentType: 'application/msgpack',
  isText: false,
  native: {
    null: true,
    number: always,
    bigint: isNativeBigint,
    string: isWellFormed,
    key: isWellFormed,
    date: always,
    bytes: always,
  },
  serialize,
  parse: (input, { limits }) => readMessagePack(input as Uint8Array, limits),
  streams: {
    spellKey: (key) => new Spelling(serialize(key)),
    writer: () => writeMessagePackWith,
    source: (input, { limits }) => new MessagePackReader(input as Uint8Array, limits),
  },
  scalar: msgpackScalar,
});
