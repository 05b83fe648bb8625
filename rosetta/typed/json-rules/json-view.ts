import { expected, within } from '../../fault.js';
import type { Model, ScalarKind } from '../../model/types.js';
import { isPlainObject } from '../../objects.js';
import { checkDepth, type Limits } from '../../options.js';
import { compileSimple } from '../../simple/compile.js';
import { Compiler } from '../compiler.js';
import { checking } from '../directions.js';
import type { Step } from '../walk.js';

const AS_THEY_ARE: readonly ScalarKind[] = ['string', 'boolean', 'int', 'float', 'double'];

/** From an accepted value to the JSON that a JSON Schema speaks of: exact types are text, and there are no tags. */
export function compileJsonView(model: Model): Step {
  const compiler = new Compiler(model, {
    ...checking(model),
    scalar(type) {
      const codec = compileSimple(model, type);
      const isKept = AS_THEY_ARE.includes(type.scalar);
      return (input) => {
        const value = codec.accept(input, true);
        if (value instanceof Buffer) return value.toString('base64');
        return isKept && (typeof value !== 'number' || Number.isFinite(value)) ? anyView(value) : codec.format(value);
      };
    },
    any: (input, { depth, settings }) => anyView(input, depth, settings.limits),
  });
  return compiler.step(model.root);
}

function anyView(value: unknown, depth = 0, limits?: Limits): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  // Adding 0 turns -0 into 0. A bigint is how a long integer in JSON is read.
  if (Number.isFinite(value) || typeof value === 'bigint') return Number(value) + 0;
  if (!Array.isArray(value) && !isPlainObject(value)) throw expected('a value that JSON has', value);
  if (limits) checkDepth(depth + 1, limits);
  const view = (item: unknown, key: string | number): unknown => {
    try {
      return anyView(item, depth + 1, limits);
    } catch (error) {
      throw within(error, key);
    }
  };
  if (Array.isArray(value)) return Array.from(value, view);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, view(item, key)]));
}
