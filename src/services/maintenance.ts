import { type Activity, delayUntil } from '../../transports/activity.js';
import type { Logger } from '../../transports/contract.js';
import { errorFields } from './logging.js';

/** Runs a task again and again, an interval after each run has ended, so that runs never overlap. */
export class MaintenanceLoop {
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly interval: number,
    private readonly task: () => Promise<void>,
    /** Shared with the loop that this one replaces. */
    private readonly cycles: Activity,
    private readonly logger: Logger,
  ) {
    this.schedule();
  }

  async stop(deadline: number): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.cycles.idle(deadline);
  }

  private schedule(): void {
    if (this.isStopped) return;
    const begin = (): unknown => (this.cycles.isIdle ? this.cycles.track(() => this.cycle()) : this.schedule());
    this.timer = setTimeout(begin, delayUntil(Date.now() + this.interval));
  }

  private async cycle(): Promise<void> {
    try {
      await this.task();
    } catch (error) {
      this.logger.error(errorFields(error), 'a maintenance cycle failed');
    }
    this.schedule();
  }
}
