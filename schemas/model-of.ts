import type { TSchema } from '@sinclair/typebox';
import { RosettaError } from '../rosetta/error.js';
import { describe } from '../rosetta/fault.js';
import type { Schema } from '../rosetta/model/schema.js';
import type { Model } from '../rosetta/model/types.js';
import { isJsonSchema, type JsonSchemaObject, modelFromJsonSchema } from './json-schema/from-object.js';
import { modelFromTypeBox } from './typebox/to-model.js';

export type AnySchema = TSchema | Schema | JsonSchemaObject;

const TYPEBOX_KIND = Symbol.for('TypeBox.Kind');

const isTypeBox = (value: unknown): value is TSchema =>
  typeof value === 'object' && value !== null && TYPEBOX_KIND in value;

const isLoaded = (value: unknown): value is Schema => (value as Partial<Schema> | undefined)?.model?.root !== undefined;

export const isSchema = (value: unknown): value is AnySchema =>
  isTypeBox(value) || isLoaded(value) || isJsonSchema(value);

/** The model of whatever a user has passed as a schema. */
export function modelOf(schema: AnySchema): Model {
  if (isTypeBox(schema)) return modelFromTypeBox(schema);
  if (isLoaded(schema)) return schema.model;
  if (isJsonSchema(schema)) return modelFromJsonSchema(schema);
  const hint = (schema as unknown) instanceof Promise ? '; loadSchema must be awaited' : '';
  throw new RosettaError('schema', `expected a schema from Type or loadSchema, found ${describe(schema)}${hint}`);
}
