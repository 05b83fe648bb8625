import { delayUntil } from '../../activity.js';
import type { Call } from '../../contract.js';

export type Patience = Pick<Call, 'deadline' | 'signal'>;

export const ABORTED = 'the caller aborted the call';

/** Calls `giveUp` at the deadline, or when the caller aborts, until the function that it returns is called. */
export function watch({ deadline, signal }: Patience, giveUp: (isAborted: boolean) => void): () => void {
  const timer = setTimeout(giveUp, delayUntil(deadline), false);
  if (!signal) return () => clearTimeout(timer);
  const onAbort = (): void => giveUp(true);
  signal.addEventListener('abort', onAbort);
  return () => {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
  };
}
