import type { Delivery, RosettaError } from '../../rosetta/error.js';
import { delayUntil } from '../activity.js';
import type { Call } from '../contract.js';
import { failedCall, withDelivery } from '../errors.js';

type Stage = Exclude<Delivery, 'handled'>;

const WHERE: Record<Stage, string> = {
  not_sent: 'before the message could be sent',
  unknown: 'before the broker confirmed the message',
  queued: 'before a reply came; the request is queued, and will be served',
};

/** How far one call has got. It settles once: by what happens to the call, or at its deadline. */
export class Progress<Result> {
  stage: Stage = 'not_sent';
  isSettled = false;
  readonly outcome: Promise<Result>;
  private settle!: { resolve(result: Result): void; reject(error: RosettaError): void };
  private readonly cleanups: (() => void)[] = [];

  constructor(readonly call: Pick<Call, 'deadline' | 'signal'>) {
    this.outcome = new Promise((resolve, reject) => {
      this.settle = { resolve, reject };
    });
    const { deadline, signal } = call;
    const timer = setTimeout(() => this.giveUp('the deadline passed'), delayUntil(deadline));
    this.whenSettled(() => clearTimeout(timer));
    if (!signal) return;
    const onAbort = (): void => this.giveUp('the caller aborted the call');
    signal.addEventListener('abort', onAbort);
    this.whenSettled(() => signal.removeEventListener('abort', onAbort));
    if (signal.aborted) onAbort();
  }

  whenSettled(cleanup: () => void): void {
    if (this.isSettled) cleanup();
    else this.cleanups.push(cleanup);
  }

  succeed(result: Result): void {
    this.settle.resolve(result);
    this.finish();
  }

  fail(error: RosettaError): void {
    this.settle.reject(error);
    this.finish();
  }

  /** For a failure of the link or the driver. A reply can no longer come, so even a queued call's outcome is unknown. */
  breakOff(error: RosettaError): void {
    if (this.stage === 'not_sent' || error.delivery === 'not_sent') this.fail(withDelivery(error, 'not_sent'));
    else {
      const what = this.stage === 'queued' ? 'the link ended before a reply came' : 'the message was not confirmed';
      this.fail(failedCall('unavailable', 'unknown', `${what}: ${error.reason}`));
    }
  }

  private giveUp(why: string): void {
    this.fail(failedCall('timeout', this.stage, `${why} ${WHERE[this.stage]}`));
  }

  private finish(): void {
    this.isSettled = true;
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }
}
