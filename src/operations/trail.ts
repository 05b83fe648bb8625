import { randomBytes } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import type { Headers } from '../../transports/contract.js';
import type { Context } from '../services/operation.js';

/** Lists the processes that a call is inside, outermost first, each as `mark` or `mark/run`. */
const TRAIL_HEADER = 'process-trail';

/** What a step leaves to be settled once it is known how its process ended. */
export interface Pending {
  confirm(): Promise<void>;
  cancel(): Promise<void>;
}

export const newMark = (): string => randomBytes(6).toString('hex');

const HERE = newMark();
const runs = new Map<string, Pending[]>();
let runCount = 0;

const trailOf = ({ headers }: Context): string[] => headers[TRAIL_HEADER]?.split(',') ?? [];

/** The headers for the steps of a process. They travel with each call, so a loop is found across services too. */
export function enter(mark: string, context: Context, run?: string): Headers {
  const trail = trailOf(context);
  if (trail.some((entry) => entry.split('/')[0] === mark)) {
    throw new RosettaError('fault', 'the process is a step of itself, directly or through another');
  }
  return { ...context.headers, [TRAIL_HEADER]: [...trail, run ? `${mark}/${run}` : mark].join(',') };
}

/** Runs the steps of a process, and then settles what they left pending. */
export async function inRun<Result>(
  mark: string,
  context: Context,
  work: (headers: Headers) => Promise<Result>,
): Promise<Result> {
  const run = `${HERE}-${++runCount}`;
  const headers = enter(mark, context, run);
  const left: Pending[] = [];
  const each = (outcome: keyof Pending) => async (): Promise<void> => {
    await Promise.all(left.map((pending) => pending[outcome]()));
  };
  runs.set(run, left);
  return settling({ confirm: each('confirm'), cancel: each('cancel') }, context, () =>
    work(headers).finally(() => runs.delete(run)),
  );
}

/**
 * Cancels `pending` if the work fails, and otherwise confirms it. If the call is a step of a process that runs in this
 * program, the outcome of that process decides instead.
 */
export async function settling<Result>(
  pending: Pending,
  context: Context,
  work: () => Promise<Result>,
): Promise<Result> {
  const run = trailOf(context).at(-1)?.split('/')[1];
  let result: Result;
  try {
    result = await work();
    if (run?.startsWith(HERE) && !runs.has(run)) {
      throw new RosettaError('fault', 'the process that called this step has ended');
    }
  } catch (error) {
    await pending.cancel();
    throw error;
  }
  const enclosing = run === undefined ? undefined : runs.get(run);
  if (enclosing) enclosing.push(pending);
  else await pending.confirm();
  return result;
}
