/** Counts work under way, so that stopping can wait for it. */
export class Activity {
  private count = 0;
  private waiting: (() => void)[] = [];

  get isIdle(): boolean {
    return this.count === 0;
  }

  async track<Result>(work: () => Promise<Result>): Promise<Result> {
    this.count++;
    try {
      return await work();
    } finally {
      if (--this.count === 0) for (const wake of this.waiting.splice(0)) wake();
    }
  }

  /** Resolves when no work is left, or at the deadline, which is in epoch milliseconds. */
  idle(deadline: number): Promise<void> {
    if (this.isIdle) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, delayUntil(deadline));
      this.waiting.push(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }
}

/** For setTimeout, which fires at once when a delay does not fit 32 bits. */
export const delayUntil = (deadline: number): number => Math.min(Math.max(deadline - Date.now(), 0), 2 ** 31 - 1);
