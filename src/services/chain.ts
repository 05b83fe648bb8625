import { createHash } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import type { Context } from './operation.js';

/** Holds the steps that remain of an asynchronous chain, as a JSON array of `[service, operation]`. */
export const CHAIN_HEADER = 'chain-steps';

export type ChainStep = readonly [service: string, operation: string];

const isStep = (step: unknown): boolean =>
  Array.isArray(step) && step.length === 2 && step.every((part) => typeof part === 'string');

export function parseSteps(header: string): ChainStep[] {
  try {
    const steps: unknown = JSON.parse(header);
    if (Array.isArray(steps) && steps.every(isStep)) return steps;
  } catch {
    // The same error serves for text that is not JSON.
  }
  throw new RosettaError('malformed', `the header ${CHAIN_HEADER} must be a JSON array of [service, operation] pairs`);
}

/** The id for a step of a call. A call that is redelivered gives the same id again, so the step can tell the duplicate. */
export const derivedId = (id: string, step: unknown): string =>
  createHash('sha256')
    .update(JSON.stringify([id, step]))
    .digest('hex')
    .slice(0, 32);

/** Sends a value to the first step, with the others in the message. */
export function sendAlong(steps: readonly ChainStep[], value: unknown, context: Context): Promise<void> {
  const [[service, operation], ...rest] = steps;
  const headers = rest.length > 0 ? { ...context.headers, [CHAIN_HEADER]: JSON.stringify(rest) } : context.headers;
  const id = derivedId(context.id, steps);
  return context.components.dispatcher(service).send(operation, value, { id, headers });
}
