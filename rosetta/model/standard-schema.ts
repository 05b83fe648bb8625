import { asPublicError, contractFor } from '../codec.js';
import { treeScalar } from '../engines/tree-scalars.js';
import { Fault, type PathSegment } from '../fault.js';
import { isPlainObject } from '../objects.js';
import { settingsFrom } from '../options.js';
import { createRollout } from '../rollout/index.js';
import { always, isOrdinaryNumber, type NativeSupport, never } from '../rollout/native.js';
import type { Model } from './types.js';

/** Version 1 of Standard Schema, through which web frameworks validate with any library. */
export interface StandardProperties<Value, Input> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<Value>;
  /** For the compiler only. */
  readonly types?: { readonly input: Input; readonly output: Value } | undefined;
}

export type StandardResult<Value> =
  | { readonly value: Value; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly PathSegment[] }[] };

const PARSED_JSON: NativeSupport = {
  null: true,
  number: isOrdinaryNumber,
  bigint: never,
  string: always,
  key: always,
  date: never,
  bytes: never,
};

const isInstance = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !isPlainObject(value);

/**
 * Reads JSON that someone else has parsed, and takes exact values too. A number no longer has the digits that were
 * sent, so unlike the JSON codec this refuses one for a decimal or a bigint unless it is a safe integer.
 */
function parsedJsonReader(model: Model): (json: unknown) => unknown {
  const settings = { ...settingsFrom(), allErrors: true };
  const untyped = createRollout(PARSED_JSON, settings);
  return contractFor(model, settings).tree({
    untyped,
    isNativeKey: always,
    scalar(type, codec) {
      const { write, read } = treeScalar(type, codec, PARSED_JSON, untyped);
      return { write, read: (given) => (isInstance(given) ? codec.accept(given) : read(given)) };
    },
  }).read;
}

export function standardProperties<Value, Input>(model: Model): StandardProperties<Value, Input> {
  let read: ((json: unknown) => unknown) | undefined;
  return {
    version: 1,
    vendor: 'rosettatype',
    validate(json) {
      try {
        read ??= parsedJsonReader(model);
        return { value: read(json) as Value };
      } catch (error) {
        if (!(error instanceof Fault)) throw asPublicError(error);
        return { issues: [error, ...error.others].map(({ reason, path }) => ({ message: reason, path })) };
      }
    },
  };
}
