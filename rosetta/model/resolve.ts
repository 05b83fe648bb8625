import { RosettaError } from '../error.js';
import { getOwn } from '../objects.js';
import type { ListType, Model, ResolvedType, ScalarType, TypeNode, UnionType } from './types.js';

/** A type whose values have a text form. */
export type SimpleType = ScalarType | ListType | UnionType;

export function resolve(model: Model, type: TypeNode): ResolvedType {
  return type.kind === 'ref' ? resolveName(model, type.name) : type;
}

export function resolveName(model: Model, name: string): ResolvedType {
  const type = getOwn(model.types, name);
  if (!type) throw new RosettaError('schema', `the type "${name}" is not defined`);
  return resolve(model, type);
}

export function isSimple(type: ResolvedType): type is SimpleType {
  return type.kind === 'scalar' || ((type.kind === 'list' || type.kind === 'union') && type.simple === true);
}
