import { type FSWatcher, watch } from 'node:fs';

export interface ChoreOptions {
  /** In milliseconds. */
  readonly interval: number;
  /** A folder whose changes also start the work. */
  readonly folder?: string;
  readonly keepsProcessAlive?: boolean;
  onError(error: unknown): void;
}

/** Work that is done now and then, and whenever it is asked for, but never twice at once. */
export class Chore {
  private readonly timer: NodeJS.Timeout;
  private readonly watcher: FSWatcher | undefined;
  private running: Promise<void> | undefined;
  private isWanted = false;
  private isStopped = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly options: ChoreOptions,
  ) {
    this.timer = setInterval(() => this.wake(), options.interval);
    if (!options.keepsProcessAlive) this.timer.unref();
    this.watcher = options.folder === undefined ? undefined : tryWatch(options.folder, () => this.wake());
    this.wake();
  }

  wake(): void {
    this.isWanted = true;
    if (!this.isStopped) this.running ??= this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.timer);
    this.watcher?.close();
    await this.running;
  }

  private async run(): Promise<void> {
    // Those who ask in the same turn share one round.
    await new Promise(setImmediate);
    while (this.isWanted && !this.isStopped) {
      this.isWanted = false;
      await this.work().catch(this.options.onError);
    }
    this.running = undefined;
  }
}

// Watching only makes things quicker. Where the system has none to give, the timer does the job.
function tryWatch(folder: string, onChange: () => void): FSWatcher | undefined {
  try {
    return watch(folder, { persistent: false }, onChange).on('error', () => {});
  } catch {
    return undefined;
  }
}
