import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '../../../rosetta/objects.js';
import { isSchema } from '../../../schemas/model-of.js';
import { isClass } from '../../services/instance.js';
import type { Operation, OperationSource } from '../../services/operation.js';

type OperationClass = new () => Operation;

const isOperationClass = (source: OperationSource): boolean =>
  isClass(source) || (typeof source === 'function' && typeof source.prototype?.execute === 'function');

export function isOperationSource(value: unknown): value is OperationSource {
  if (typeof value === 'function') return true;
  if (typeof value !== 'object' || value === null || isSchema(value)) return false;
  const { execute, input, output, idempotent, description } = value as Operation;
  return typeof execute === 'function' || [input, output, idempotent, description].some((part) => part !== undefined);
}

/** A class gets the benefit of the doubt, as its `execute` may be a field that only an instance has. */
export const canExecute = (source: OperationSource): boolean =>
  typeof source === 'function' || typeof source.execute === 'function';

// A reload keeps an operation only if it gets the very same class or functions again.
const variants = new WeakMap<OperationSource, { overrides: Operation; variant: OperationSource }[]>();

/** The source with what the configuration says of it in place of what it says itself. */
export function withOverrides(source: OperationSource, overrides: Operation): OperationSource {
  if (Object.keys(overrides).length === 0) return source;
  const known = variants.get(source) ?? [];
  const earlier = known.find((candidate) => isDeepStrictEqual(candidate.overrides, overrides));
  if (earlier) return earlier.variant;
  const variant = makeVariant(source, overrides);
  variants.set(source, [...known, { overrides, variant }]);
  return variant;
}

function makeVariant(source: OperationSource, overrides: Operation): OperationSource {
  if (isOperationClass(source)) {
    const Base = source as OperationClass;
    return class extends Base {
      constructor() {
        super();
        Object.defineProperties(this, Object.getOwnPropertyDescriptors(overrides));
      }
    } as OperationSource;
  }
  if (typeof source === 'function') return { ...overrides, execute: source } as OperationSource;
  if (isPlainObject(source)) return { ...source, ...overrides };
  // An instance may have private fields, which only it can reach.
  const { input, output, inputAs, outputAs, idempotent, description } = source as Operation;
  const methods = (['execute', 'setConfigurationAttributes', 'setComponents', 'releaseComponents'] as const).map(
    (name) => [name, (source as Operation)[name]?.bind(source)],
  );
  return { input, output, inputAs, outputAs, idempotent, description, ...Object.fromEntries(methods), ...overrides };
}
