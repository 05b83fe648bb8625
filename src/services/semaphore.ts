interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

/** Lets a number of tasks run at once, and the others in their order of arrival. */
export class Semaphore {
  private readonly waiting = new Set<Waiter>();

  constructor(private free: number) {}

  get waitingCount(): number {
    return this.waiting.size;
  }

  /** If the task has to wait, `onWait` is given a function that takes it out of the line. */
  async run<Result>(task: () => Promise<Result>, onWait: (leave: Waiter['reject']) => void): Promise<Result> {
    if (this.free > 0) this.free--;
    else {
      await new Promise<void>((resolve, reject) => {
        const waiter = { resolve, reject };
        this.waiting.add(waiter);
        onWait((error) => this.waiting.delete(waiter) && reject(error));
      });
    }
    try {
      return await task();
    } finally {
      const [next] = this.waiting;
      if (this.waiting.delete(next)) next.resolve();
      else this.free++;
    }
  }

  dismissAll(error: Error): void {
    for (const { reject } of this.waiting) reject(error);
    this.waiting.clear();
  }
}
