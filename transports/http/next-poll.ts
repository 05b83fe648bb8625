import { setImmediate } from 'node:timers';

let batch: Promise<void> | undefined;

/** Resolves once the event loop has looked at the network again, and so has seen whatever had arrived by now. */
export function nextPoll(): Promise<void> {
  // Called from an I/O callback, the first immediate comes before the next poll.
  batch ??= new Promise((resolve) => {
    setImmediate(() => {
      batch = undefined;
      setImmediate(resolve);
    });
  });
  return batch;
}
