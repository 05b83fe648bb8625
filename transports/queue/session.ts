import { setMaxListeners } from 'node:events';
import type { RosettaError } from '../../rosetta/error.js';
import { failedCall } from '../errors.js';
import type { Link, QueueDriver } from './driver.js';
import type { Redact } from './secrets.js';
import { unlessLate } from './timing.js';

/** One link's lifetime. Whatever is asked of the driver through it settles, with a redacted error, when the link ends. */
export class Session {
  private readonly controller = new AbortController();
  /** Aborted, with the error as its reason, when the link has ended. */
  readonly signal: AbortSignal = this.controller.signal;
  private readonly listeners = new Set<(error: RosettaError) => void>();
  private link: Link | undefined;
  private closing: Promise<unknown> | undefined;

  constructor(
    private readonly redact: Redact,
    private readonly timeout: number,
  ) {
    setMaxListeners(0, this.signal);
  }

  get isUp(): boolean {
    return this.link !== undefined && !this.signal.aborted;
  }

  open(driver: QueueDriver): Promise<void> {
    return this.timed('connecting', async () => {
      this.link = await driver.connect({ onLost: (error) => this.end(error), signal: this.signal });
      if (this.signal.aborted) this.closeLink();
    });
  }

  use<Result>(work: (link: Link) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted) return reject(this.signal.reason);
      const fail = (error: unknown): void => {
        this.listeners.delete(reject);
        reject(this.redact(error));
      };
      this.listeners.add(reject);
      try {
        work(this.link as Link).then((result) => {
          this.listeners.delete(reject);
          resolve(result);
        }, fail);
      } catch (error) {
        fail(error);
      }
    });
  }

  /** Setting up that takes too long ends the link: were it tried again on the same one, both tries might succeed. */
  async timed<Result>(what: string, work: (link: Link) => Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => this.end(`${what} took more than ${this.timeout} ms`), this.timeout);
    try {
      return await this.use(work);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Gives the function that takes the listener off again. */
  onEnd(listener: (error: RosettaError) => void): () => void {
    if (this.signal.aborted) listener(this.signal.reason);
    else this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  end(cause: unknown): void {
    if (this.signal.aborted) return;
    // Whatever the driver says of the failure itself, nothing is known of the other work on the link.
    const { code, reason } = this.redact(cause);
    const error = failedCall(code, 'unknown', reason);
    this.controller.abort(error);
    for (const listener of this.listeners) listener(error);
    this.listeners.clear();
    this.closeLink();
  }

  /** Resolves when the link that has ended has let go of what it held. */
  async closed(): Promise<void> {
    await this.closing;
  }

  private closeLink(): void {
    // A link that is broken may well fail to close, and there is nothing more to do about it.
    const closing = (async () => this.link?.close())().catch(() => {});
    this.closing = unlessLate(closing, Date.now() + this.timeout);
  }
}
