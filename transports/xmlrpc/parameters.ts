import { RosettaError } from '../../rosetta/error.js';
import { resolve } from '../../rosetta/model/resolve.js';
import type { Model, TupleType } from '../../rosetta/model/types.js';
import type { Messages } from './messages.js';

/** How a broker or a dispatcher relates methods to operations. */
export interface Naming {
  /** The web service's name and a dot, or nothing. */
  readonly prefix: string;
  readonly spread: boolean;
}

/** An input that is a tuple stands for the list of parameters. */
export function parameterTuple(model: Model | undefined): TupleType | undefined {
  const root = model && resolve(model, model.root);
  return root?.kind === 'tuple' ? root : undefined;
}

export function toParameters(
  value: unknown,
  model: Model | undefined,
  { spread }: Naming,
  messages: Messages,
): unknown[] {
  if (!model && value === undefined) return [];
  const tree = messages.toTree(value, model);
  const isList = model ? parameterTuple(model) !== undefined : spread;
  if (!isList) return [tree];
  if (Array.isArray(tree)) return tree;
  throw new RosettaError('invalid', 'with spread, the payload must be a plain array of the parameters');
}

export function fromParameters(
  trees: unknown[],
  model: Model | undefined,
  { spread }: Naming,
  messages: Messages,
): unknown {
  const isList = model ? parameterTuple(model) !== undefined : spread;
  if (isList || trees.length > 1) return messages.toValue(trees, model);
  if (trees.length === 1) return messages.toValue(trees[0], model);
  if (model) throw new RosettaError('invalid', 'expected one parameter, found none');
  return undefined;
}
