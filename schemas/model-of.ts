import type { TSchema } from '@sinclair/typebox';
import { RosettaError } from '../rosetta/error.js';
import { describe } from '../rosetta/fault.js';
import type { Schema } from '../rosetta/model/schema.js';
import type { Model } from '../rosetta/model/types.js';
import { modelFromTypeBox } from './typebox/to-model.js';

export type AnySchema = TSchema | Schema;

const TYPEBOX_KIND = Symbol.for('TypeBox.Kind');

export function isSchema(value: unknown): value is AnySchema {
  return typeof value === 'object' && value !== null && (TYPEBOX_KIND in value || !!(value as Schema).model?.root);
}

/** The model of whatever a user has passed as a schema. */
export function modelOf(schema: AnySchema): Model {
  if (isSchema(schema)) return TYPEBOX_KIND in schema ? modelFromTypeBox(schema as TSchema) : schema.model;
  const hint = (schema as unknown) instanceof Promise ? '; loadSchema must be awaited' : '';
  throw new RosettaError('schema', `expected a schema from Type or loadSchema, found ${describe(schema)}${hint}`);
}
