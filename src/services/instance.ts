import { modelOf } from '../../schemas/model-of.js';
import type { Signature } from '../../transports/contract.js';
import type { Context, Operation, OperationSource } from './operation.js';
import type { OperationPlan } from './plan.js';

export type Definition = Omit<Operation, 'execute'> & { execute?(input: unknown, context: Context): unknown };

export const isClass = (source: unknown): source is new () => object =>
  typeof source === 'function' && /^class\b/.test(Function.prototype.toString.call(source));

/** One configured operation. A source that is configured twice gives two, each with a `this` of its own. */
export interface OperationInstance {
  readonly plan: OperationPlan;
  readonly definition: Definition;
  readonly takesXml: boolean;
  readonly givesXml: boolean;
  readonly signature: Signature;
}

function definitionOf(source: OperationSource): Definition {
  if (typeof source !== 'function') {
    // An instance of the user's own class may have private fields, which an heir could not reach.
    return Object.getPrototypeOf(source) === Object.prototype ? Object.create(source) : (source as Definition);
  }
  const isConstructor = isClass(source) || typeof source.prototype?.execute === 'function';
  return isConstructor ? new (source as new () => Definition)() : { execute: source as Definition['execute'] };
}

export function instantiate(plan: OperationPlan): OperationInstance {
  const definition = definitionOf(plan.source);
  // A class may have these on its instances or as statics.
  const statics = plan.source as Definition;
  const trait = <Key extends keyof Definition>(key: Key): Definition[Key] => definition[key] ?? statics[key];
  const [input, output] = [trait('input'), trait('output')];
  return {
    plan,
    definition,
    takesXml: trait('inputAs') === 'xml',
    givesXml: trait('outputAs') === 'xml',
    signature: {
      name: plan.name,
      input: input && modelOf(input),
      output: output && modelOf(output),
      idempotent: trait('idempotent'),
      description: trait('description'),
    },
  };
}
