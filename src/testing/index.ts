import type { Static, TSchema } from '@sinclair/typebox';
import type { Schema } from '../../rosetta/model/schema.js';
import { type AnySchema, modelOf } from '../../schemas/model-of.js';
import { type RandomOptions, randomValues as randomValuesOfModel } from '../../schemas/random/index.js';

export { type ConformOptions, conform } from './conform.js';
export { junitReport } from './junit-report.js';
export type { ConformanceReport } from './results.js';
export { textReport } from './text-report.js';
export { type Capabilities, guaranteesTable } from './transport-suite/capabilities.js';
export type { TransportDescription, TransportScenario } from './transport-suite/description.js';
export { transportSuite } from './transport-suite/index.js';

/** Valid values of a schema, as decoding gives them. The same seed gives the same values. */
export function randomValues<Value, Input>(schema: Schema<Value, Input>, options: RandomOptions): Value[];
export function randomValues<Type extends TSchema>(schema: Type, options: RandomOptions): Static<Type>[];
export function randomValues(schema: AnySchema, options: RandomOptions): unknown[] {
  return randomValuesOfModel(modelOf(schema), options);
}
