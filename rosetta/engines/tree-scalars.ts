import { expected } from '../fault.js';
import type { ScalarType } from '../model/types.js';
import type { NativeSupport } from '../rollout/native.js';
import { isTag } from '../rollout/tag.js';
import type { SimpleCodec } from '../simple/simple-codec.js';
import type { Conversion } from '../typed/contract.js';
import { fromBase64, toBase64 } from '../values/base64.js';

const NUMBERS_AS_TEXT = new Map([
  ['NaN', Number.NaN],
  ['INF', Number.POSITIVE_INFINITY],
  ['-INF', Number.NEGATIVE_INFINITY],
]);

/** How a tree format holds a typed leaf unless it says otherwise: as it is where that is native, or else as its text. */
export function treeScalar(
  type: ScalarType,
  codec: SimpleCodec,
  native: NativeSupport,
  untyped: Conversion,
): Conversion {
  const writeString = (text: string): unknown => (native.string(text) ? text : untyped.write(text));
  const writeText = (value: unknown): unknown => writeString(codec.format(value));
  const untagged = (wire: unknown): unknown => (isTag(wire) && wire.$rt === 'string' ? untyped.read(wire) : wire);
  const readText = (wire: unknown): unknown => {
    const text = untagged(wire);
    if (typeof text !== 'string') throw expected(`a ${type.scalar} as a string`, text);
    return codec.parse(text);
  };

  switch (type.scalar) {
    case 'string':
      return { write: (value) => writeString(value as string), read: (wire) => codec.accept(untagged(wire), true) };
    case 'boolean':
      return { write: (value) => value, read: (wire) => codec.accept(wire, true) };
    case 'int':
    case 'float':
    case 'double':
      return {
        write: (value) => (native.number(value as number) ? value : writeText(value)),
        read(wire) {
          if (typeof wire !== 'string') return codec.accept(typeof wire === 'bigint' ? narrowed(wire) : wire, true);
          // Text stands only for a number that the format lacks, so "12" is not taken for 12.
          const number = NUMBERS_AS_TEXT.get(wire) ?? Number(wire);
          const isSpelt = NUMBERS_AS_TEXT.has(wire) || Number.isFinite(number);
          if (!isSpelt || native.number(number)) throw expected('a number', wire);
          return codec.parse(wire);
        },
      };
    case 'bigint':
      return {
        write: (value) => (native.bigint(value as bigint) ? value : writeText(value)),
        read: (wire) => (typeof wire === 'string' ? codec.parse(wire) : codec.accept(wire)),
      };
    case 'decimal':
      return {
        write: writeText,
        // A floating-point number no longer knows the digits that were meant.
        read: (wire) =>
          typeof wire === 'bigint' || Number.isSafeInteger(wire) ? codec.parse(String(wire)) : readText(wire),
      };
    case 'bytes':
      return {
        write: (value) => (native.bytes(value as Uint8Array) ? value : toBase64(value as Uint8Array)),
        read(wire) {
          const bytes = typeof wire === 'string' ? fromBase64(wire) : wire;
          if (!(bytes instanceof Uint8Array)) throw expected('bytes or base64', wire);
          return codec.accept(bytes);
        },
      };
    case 'instant':
      return {
        write: (value) => (native.date(value as Date) ? value : writeText(value)),
        read: (wire) => (wire instanceof Date ? codec.accept(wire) : readText(wire)),
      };
    case 'dateTime':
      return { write: writeText, read: (wire) => (wire instanceof Date ? codec.accept(wire) : readText(wire)) };
    default:
      return { write: writeText, read: readText };
  }
}

/** The number with just that value, if there is one. */
function narrowed(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isFinite(number) && BigInt(number) === integer ? number : integer;
}
