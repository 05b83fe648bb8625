import type { Static, TSchema } from '@sinclair/typebox';
import { defineSchema, type Schema } from '../../rosetta/model/schema.js';
import { type AnySchema, modelOf } from '../model-of.js';
import type { InputOf } from '../typebox/static.js';
import { type LockSource, readLock } from './lock-file.js';

/** The schema with the Protobuf field numbers of a lock that `rosettatype generate proto` has written. */
export function withProtoLock<Value, Input>(schema: Schema<Value, Input>, lock: LockSource): Schema<Value, Input>;
export function withProtoLock<Type extends TSchema>(
  schema: Type,
  lock: LockSource,
): Schema<Static<Type>, InputOf<Type>>;
export function withProtoLock(schema: AnySchema, lock: LockSource): Schema {
  return defineSchema({ ...modelOf(schema), protoLock: readLock(lock) });
}
