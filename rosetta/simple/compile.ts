import { RosettaError } from '../error.js';
import { isSimple, resolve, type SimpleType } from '../model/resolve.js';
import type { Model, TypeNode } from '../model/types.js';
import { compileList } from './list.js';
import { compileScalar } from './scalar.js';
import type { SimpleCodec } from './simple-codec.js';
import type { SpellingCodec } from './spelling.js';
import { compileUnion } from './union.js';

const compiled = new WeakMap<SimpleType, SpellingCodec>();

/** The codec of a scalar, a simple list or a simple union. A bad facet or pattern is a `schema` error. */
export function compileSimple(model: Model, type: TypeNode): SimpleCodec {
  return compileWithin(model, type, []);
}

/** If a type takes only listed strings: those, collapsed. */
export function codesOf(model: Model, type: TypeNode): ReadonlySet<string> | undefined {
  return isSimple(resolve(model, type)) ? compileWithin(model, type, []).codes : undefined;
}

function compileWithin(model: Model, node: TypeNode, enclosing: readonly SimpleType[]): SpellingCodec {
  const type = resolve(model, node);
  if (!isSimple(type)) throw new RosettaError('schema', `expected a simple type, found one of the kind "${type.kind}"`);
  let codec = compiled.get(type);
  if (codec) return codec;
  if (enclosing.includes(type)) throw new RosettaError('schema', `a simple ${type.kind} contains itself`);

  const compilePart = (part: TypeNode): SpellingCodec => compileWithin(model, part, [...enclosing, type]);
  if (type.kind === 'scalar') codec = compileScalar(type);
  else if (type.kind === 'list') codec = compileList(compilePart(type.item), type.facets);
  else codec = compileUnion(type.members.map(compilePart), type.facets);
  compiled.set(type, codec);
  return codec;
}
