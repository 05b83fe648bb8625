import type { RosettaError } from '../../rosetta/error.js';
import type { Logger, Settings } from '../contract.js';
import { failedCall } from '../errors.js';
import type { QueueDriver } from './driver.js';
import type { Redact } from './secrets.js';
import { Session } from './session.js';
import { backoffIn, numberIn } from './settings.js';
import { type Backoff, delayAfter, pause, untilAborted } from './timing.js';

// A link that is lost sooner counts as a failed attempt, so that a broker which drops every client is not hammered.
const STABLE_AFTER = 1000;

/** Whether trying again is pointless until someone changes something. */
export const isLasting = ({ code }: RosettaError): boolean => code === 'config' || code === 'denied';

/** Keeps one link to the broker, and makes a new one only when the last has been closed. */
export class Connection {
  readonly timeout: number;
  readonly backoff: Backoff;
  private session: Session | undefined;
  private failure: RosettaError | undefined;
  private readonly waiting: (() => void)[] = [];
  private readonly closing = new AbortController();
  private readonly loop: Promise<void>;

  constructor(
    readonly driver: QueueDriver,
    settings: Settings,
    private readonly redact: Redact,
    readonly logger: Logger,
  ) {
    this.timeout = numberIn(settings, 'connectTimeout');
    this.backoff = backoffIn(settings, 'reconnectDelay', 'maxReconnectDelay');
    this.loop = this.keepConnected();
  }

  get isUp(): boolean {
    return this.session?.isUp ?? false;
  }

  /** For calls, which must be free to fail over: only the very first attempt to connect is waited for. */
  async now(): Promise<Session> {
    if (this.session?.isUp) return this.session;
    if (!this.failure && !this.session?.signal.aborted) return this.next();
    throw this.outage();
  }

  /** The link that is up, or else the outcome of the next attempt to make one. */
  async next(): Promise<Session> {
    if (!this.isUp && !this.closing.signal.aborted) await new Promise<void>((resolve) => this.waiting.push(resolve));
    if (this.session?.isUp) return this.session;
    throw this.outage();
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.session?.end('the service has stopped');
    await this.loop;
    this.announce();
  }

  private outage(): RosettaError {
    const failure: RosettaError = this.session?.signal.reason ?? this.failure;
    const code = isLasting(failure) ? failure.code : 'unavailable';
    return failedCall(code, 'not_sent', `not connected to ${this.driver.address}: ${failure.reason}`);
  }

  private announce(): void {
    for (const wake of this.waiting.splice(0)) wake();
  }

  private async keepConnected(): Promise<void> {
    const { signal } = this.closing;
    for (let failures = 1; !signal.aborted; failures++) {
      const session = new Session(this.redact, this.timeout);
      this.session = session;
      if ((await this.upTimeOf(session)) > STABLE_AFTER) failures = 1;
      const { reason }: RosettaError = session.signal.reason;
      if (!signal.aborted) {
        const isNews = failures === 1 || reason !== this.failure?.reason;
        this.logger[isNews ? 'warn' : 'debug']({ address: this.driver.address, reason }, 'not connected');
      }
      this.failure = session.signal.reason;
      this.announce();
      await session.closed();
      await pause(delayAfter(failures, this.backoff), signal);
    }
  }

  /** Resolves when the session has ended. */
  private async upTimeOf(session: Session): Promise<number> {
    try {
      await session.open(this.driver);
    } catch (error) {
      session.end(error);
      return 0;
    }
    const since = Date.now();
    this.logger[this.failure ? 'info' : 'debug']({ address: this.driver.address }, 'connected');
    this.announce();
    await untilAborted(session.signal);
    return Date.now() - since;
  }
}
