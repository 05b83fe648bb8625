import { resolve } from '../model/resolve.js';
import type { Field, Model, RecordType, TypeNode } from '../model/types.js';
import { getOwn, isPlainObject, type PlainObject } from '../objects.js';

/** False only where the type is sure to refuse the input, be that a value or its form in a tree. It looks one level deep. */
export type ShapeTest = (input: unknown, mayHaveUnknown: boolean) => boolean;

// A tag can stand for a value of any type.
const isTag = (input: unknown): boolean => isPlainObject(input) && Object.hasOwn(input, '$rt');

/** Lets a union pass over most members unseen, and blame the one member that was plainly meant. */
export function shapeTest(model: Model, node: TypeNode): ShapeTest {
  const type = resolve(model, node);
  switch (type.kind) {
    case 'scalar':
    case 'null':
      return (input) => !(Array.isArray(input) || isPlainObject(input)) || isTag(input);
    case 'list':
      return (input) => Array.isArray(input);
    case 'tuple':
      return (input) => Array.isArray(input) && input.length === type.items.length;
    case 'record': {
      const fits = recordTest(model, type);
      return (input, mayHaveUnknown) => isPlainObject(input) && (isTag(input) || fits(input, mayHaveUnknown));
    }
    case 'map':
    case 'derived':
      return isPlainObject;
    default:
      return () => true;
  }
}

function recordTest(model: Model, type: RecordType): (input: PlainObject, mayHaveUnknown: boolean) => boolean {
  const names = new Set(type.fields.map((field) => field.name));
  const required = type.fields.filter((field) => !field.optional && !field.emptyWhenAbsent);
  const discriminators = required.flatMap((field) => literalsOf(model, field));
  return (input, mayHaveUnknown) =>
    discriminators.every(({ name, literal }) => typeof input[name] !== 'string' || input[name] === literal) &&
    required.every(({ name }) => getOwn(input, name) !== undefined) &&
    (mayHaveUnknown || !!type.rest || Object.keys(input).every((key) => names.has(key) || input[key] === undefined));
}

export function literalsOf(model: Model, field: Field): { name: string; literal: string }[] {
  const type = resolve(model, field.type);
  const literals = type.kind === 'scalar' && type.scalar === 'string' ? type.facets?.enumeration : undefined;
  return literals?.length === 1 ? [{ name: field.name, literal: literals[0] }] : [];
}
