import { type StandardProperties, standardProperties } from './standard-schema.js';
import type { Model } from './types.js';

declare const valueTypes: unique symbol;

/** A loaded schema. `Value` is what decoding gives, and `Input` what encoding takes. */
export interface Schema<Value = unknown, Input = Value> {
  readonly model: Model;
  /** Standard Schema. It validates parsed JSON, in which an exact value is a string, and gives the decoded value. */
  readonly '~standard': StandardProperties<Value, Input>;
  readonly [valueTypes]?: { readonly value: Value; readonly input: Input };
}

/** Makes a schema of a model. Generated code calls it. */
export function defineSchema<Value = unknown, Input = Value>(model: Model): Schema<Value, Input> {
  return { model, '~standard': standardProperties(model) };
}
