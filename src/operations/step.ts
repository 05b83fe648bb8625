import { RosettaError } from '../../rosetta/error.js';
import type { Headers } from '../../transports/contract.js';
import { asCallerError } from '../services/execute.js';
import { errorFields } from '../services/logging.js';
import type { Context } from '../services/operation.js';

/** A copy of a context for a call that its operation makes. */
export function contextWith(context: Context, id: string, headers: Headers): Context {
  const { attempt, deadline, signal, logger, components, principal, attributes } = context;
  return { id, headers, attempt, deadline, signal, logger, components, principal, attributes };
}

/** Names the step in its error, which keeps its code, its path and its cause. */
export async function asStep<Result>(step: string, context: Context, work: () => Promise<Result>): Promise<Result> {
  try {
    context.signal.throwIfAborted();
    return await work();
  } catch (thrown) {
    // The new error has no stack of the operation's, so this is the last chance to log that.
    context.logger.error({ step, ...errorFields(thrown) }, 'a step failed');
    const { code, reason, path, cause } = asCallerError(thrown);
    throw new RosettaError(code, `${step} failed: ${reason}`, { path, cause });
  }
}
