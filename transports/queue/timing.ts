import { delayUntil } from '../activity.js';

export interface Backoff {
  readonly first: number;
  readonly longest: number;
}

/** Doubles with each failure. Up to a quarter is added at random, so that those who failed together do not return together. */
export const delayAfter = (failures: number, { first, longest }: Backoff): number =>
  Math.round(Math.min(first * 2 ** Math.min(failures - 1, 32) * (1 + Math.random() / 4), longest));

/** Waits for `work`, but no longer than until one of the signals is aborted. Then it gives undefined. */
export function unlessAborted<Result>(work: Promise<Result>, ...signals: AbortSignal[]): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const forget = (): void => {
      for (const signal of signals) signal.removeEventListener('abort', giveUp);
    };
    const giveUp = (): void => {
      forget();
      resolve(undefined);
    };
    for (const signal of signals) signal.addEventListener('abort', giveUp);
    work.finally(forget).then(resolve, reject);
    if (signals.some((signal) => signal.aborted)) giveUp();
  });
}

export const untilAborted = (...signals: AbortSignal[]): Promise<void> =>
  unlessAborted(new Promise<void>(() => {}), ...signals);

/** Waits for `work`, but no longer than until the deadline. Then it gives undefined. */
export function unlessLate<Result>(work: Promise<Result>, deadline: number): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), delayUntil(deadline));
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** A wait that any of the signals cuts short. */
export async function pause(delay: number, ...signals: AbortSignal[]): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, delayUntil(Date.now() + delay));
  });
  await unlessAborted(elapsed, ...signals);
  clearTimeout(timer);
}
