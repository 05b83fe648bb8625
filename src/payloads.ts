import type { Static, TSchema } from '@sinclair/typebox';
import { type Bytes, type Codec, codecFor, type Encoded, findErrors } from '../rosetta/codec.js';
import type { RosettaError } from '../rosetta/error.js';
import type { Format } from '../rosetta/formats.js';
import type { Schema } from '../rosetta/model/schema.js';
import type { CodecOptions } from '../rosetta/options.js';
import type { JsonSchemaObject } from '../schemas/json-schema/from-object.js';
import { type AnySchema, modelOf } from '../schemas/model-of.js';
import type { InputOf } from '../schemas/typebox/static.js';

/** Writes any value without a schema. What the format lacks is rolled out into tags, which `decode` rolls back in. */
export function encode(format: Format, value: unknown, options?: CodecOptions): Bytes {
  return codecFor(format, undefined, options).encode(value);
}

/** Reads a payload without a schema. */
export function decode(format: Format, input: Encoded, options?: CodecOptions): unknown {
  return codecFor(format, undefined, options).decode(input);
}

/** Compiles a schema for one format. Keep the result if you pass options; without them it is cached. */
export function codec<Value, Input>(
  format: Format,
  schema: Schema<Value, Input>,
  options?: CodecOptions,
): Codec<Value, Input>;
export function codec<Type extends TSchema>(
  format: Format,
  schema: Type,
  options?: CodecOptions,
): Codec<Static<Type>, InputOf<Type>>;
export function codec<Value = unknown>(format: Format, schema: JsonSchemaObject, options?: CodecOptions): Codec<Value>;
export function codec(format: Format, schema: AnySchema, options?: CodecOptions): Codec {
  return codecFor(format, modelOf(schema), options);
}

/** Lists every error in an encoded payload, where `decode` stops at the first. The list is empty for a valid one. */
export function validate(format: Format, schema: AnySchema, input: Encoded, options?: CodecOptions): RosettaError[] {
  return findErrors(format, modelOf(schema), input, options);
}
