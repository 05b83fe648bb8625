import { type ChainStep, derivedId, sendAlong } from '../services/chain.js';
import type { Attributes, Context } from '../services/operation.js';
import { addressIn, listOf, textOf } from './attributes.js';
import { asStep, contextWith } from './step.js';
import { enter, inRun, newMark } from './trail.js';

interface Step {
  readonly name: string;
  call(input: unknown, context: Context): Promise<unknown>;
}

type Calls = readonly ((input: unknown) => Promise<unknown>)[];

const addressesOf = (attributes: Attributes): ChainStep[] =>
  listOf(attributes, 'operationList').map((entry) => addressIn(entry, 'operationList'));

const labelOf = (index: number, name: string): string => `step ${index + 1} (${name})`;

function operationSteps(attributes: Attributes): Step[] {
  const group = textOf(attributes, 'operationGroup');
  return listOf(attributes, 'operationList').map((name) => ({
    name,
    call: (input, context) => context.components.execute(group, name, input, context),
  }));
}

function serviceSteps(attributes: Attributes): Step[] {
  return addressesOf(attributes).map(([service, operation]) => ({
    name: `${service}:${operation}`,
    call: (input, { components, id, headers, signal }) =>
      components.dispatcher(service).dispatch(operation, input, { id, headers, signal }),
  }));
}

async function asList(calls: Calls, input: unknown): Promise<unknown[]> {
  const results: unknown[] = [];
  for (const call of calls) results.push(await call(input));
  return results;
}

async function asChain(calls: Calls, input: unknown): Promise<unknown> {
  let value = input;
  for (const call of calls) {
    value = await call(value);
    if (value === undefined) break;
  }
  return value;
}

/** Calls its steps one after another, and stops at the first that fails. */
abstract class Process {
  protected abstract readonly stepsOf: (attributes: Attributes) => Step[];
  protected abstract readonly combine: (calls: Calls, input: unknown) => Promise<unknown>;
  private readonly mark = newMark();
  private steps: readonly Step[] = [];

  setConfigurationAttributes(attributes: Attributes): void {
    this.steps = this.stepsOf(attributes);
  }

  execute(input: unknown, context: Context): Promise<unknown> {
    return inRun(this.mark, context, (headers) => {
      const calls = this.steps.map(({ name, call }, index) => {
        const label = labelOf(index, name);
        const inner = contextWith(context, derivedId(context.id, label), headers);
        return (value: unknown) => asStep(label, context, () => call(value, inner));
      });
      return this.combine(calls, input);
    });
  }
}

export class ProcessList extends Process {
  protected readonly stepsOf = operationSteps;
  protected readonly combine = asList;
}

export class ProcessChain extends Process {
  protected readonly stepsOf = operationSteps;
  protected readonly combine = asChain;
}

export class ServiceList extends Process {
  protected readonly stepsOf = serviceSteps;
  protected readonly combine = asList;
}

export class ServiceChain extends Process {
  protected readonly stepsOf = serviceSteps;
  protected readonly combine = asChain;
}

/** Sends its input to the first step with the others in the message, and waits for none of them. */
export class AsyncChain {
  private readonly mark = newMark();
  private steps: readonly ChainStep[] = [];

  setConfigurationAttributes(attributes: Attributes): void {
    this.steps = addressesOf(attributes);
  }

  async execute(input: unknown, context: Context): Promise<void> {
    const inner = contextWith(context, context.id, enter(this.mark, context));
    await asStep(labelOf(0, this.steps[0].join(':')), context, () => sendAlong(this.steps, input, inner));
  }
}
