import type { Static, TSchema } from '@sinclair/typebox';
import type { ExactValue } from '../../rosetta/values/exact.js';
import type { DateTime } from '../../rosetta/values/index.js';

/** What `encode` takes for a schema: its values, with stand-ins for the types that are a chore to write. */
export type InputOf<Schema extends TSchema> = WithStandIns<Static<Schema>>;

// TypeScript expands object and array types only when it has to, so a recursive type ends.
type WithStandIns<Value> = Value extends bigint
  ? Value | number
  : Value extends DateTime
    ? Value | Date | string
    : Value extends ExactValue
      ? Value | string
      : Value extends Date | Uint8Array
        ? Value
        : Value extends readonly unknown[]
          ? ArrayWithStandIns<Value>
          : Value extends object
            ? { readonly [Key in keyof Value]: WithStandIns<Value[Key]> }
            : Value;

type ArrayWithStandIns<Items extends readonly unknown[]> = number extends Items['length']
  ? readonly WithStandIns<Items[number]>[]
  : { readonly [Index in keyof Items]: WithStandIns<Items[Index]> };
