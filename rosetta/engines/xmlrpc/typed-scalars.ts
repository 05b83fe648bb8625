import type { ScalarType } from '../../model/types.js';
import { isPlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { createRollout } from '../../rollout/index.js';
import type { NativeSupport } from '../../rollout/native.js';
import type { SimpleCodec } from '../../simple/simple-codec.js';
import type { Conversion } from '../../typed/contract.js';
import { Decimal } from '../../values/index.js';
import { XmlRpcDate } from './dates.js';
import { doubleText, isInt32, withoutExponent, XmlRpcDouble } from './numbers.js';

/** The tree that reading without a schema gives. */
export function asUntyped(tree: unknown): unknown {
  if (Array.isArray(tree)) return tree.map(asUntyped);
  if (!isPlainObject(tree)) return untypedLeaf(tree);
  return Object.fromEntries(Object.entries(tree).map(([key, member]) => [key, asUntyped(member)]));
}

function untypedLeaf(wire: unknown): unknown {
  if (wire instanceof XmlRpcDouble) return wire.value;
  return wire instanceof XmlRpcDate ? wire.toValue() : wire;
}

const isWideInteger = (value: number): boolean => value < -(2 ** 31) || value >= 2 ** 31;
const wholeDigits = (double: XmlRpcDouble): string => withoutExponent(double.text).replace(/\.0*$/, '');

/** The schema picks the tag that is written. A `<double>` is read by its digits where an exact number is wanted. */
export function typedScalar(
  type: ScalarType,
  codec: SimpleCodec,
  usual: Conversion,
  native: NativeSupport,
  settings: Settings,
): Conversion {
  const read = (wire: unknown): unknown => usual.read(typeof wire === 'object' ? untypedLeaf(wire) : wire);
  const readInteger = (wire: unknown): unknown =>
    wire instanceof XmlRpcDouble ? codec.parse(wholeDigits(wire)) : read(wire);

  switch (type.scalar) {
    case 'int':
      return {
        write(value) {
          if (isInt32(value as number)) return value;
          const wide = BigInt(value as number);
          return native.bigint(wide) ? wide : String(wide);
        },
        // Text stands only for an integer that <int> cannot hold, so "12" is not taken for 12.
        read: (wire) =>
          typeof wire === 'string' && isWideInteger(Number(wire)) ? codec.parse(wire) : readInteger(wire),
      };
    case 'bigint':
      return { write: usual.write, read: readInteger };
    case 'float':
    case 'double':
      return {
        write: (value) =>
          Number.isFinite(value) ? new XmlRpcDouble(value as number, doubleText(value as number)) : usual.write(value),
        read,
      };
    case 'decimal':
      return {
        write: usual.write,
        read(wire) {
          if (wire instanceof XmlRpcDouble) return codec.parse(withoutExponent(wire.text));
          return wire instanceof Decimal ? codec.accept(wire) : read(wire);
        },
      };
    case 'instant':
      return {
        // A peer that knows nothing of ours expects a date here, not a string, so the rule for untyped dates holds.
        write: settings.plain ? createRollout(native, settings).write : usual.write,
        read: (wire) => (wire instanceof XmlRpcDate ? codec.parse(wire.textWithOffset) : read(wire)),
      };
    case 'dateTime':
      return { write: usual.write, read: (wire) => (wire instanceof XmlRpcDate ? codec.parse(wire.text) : read(wire)) };
    default:
      return { write: usual.write, read };
  }
}
