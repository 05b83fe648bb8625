import { setMaxListeners } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { RosettaError } from '../../rosetta/error.js';
import { Activity } from '../activity.js';
import type { Broker, Endpoint } from '../contract.js';
import { type Connection, isLasting } from './connection.js';
import type { Consumer, QueueDelivery, Source } from './driver.js';
import type { Session } from './session.js';
import { nameOf } from './settings.js';
import { delayAfter, pause, unlessAborted, unlessLate, untilAborted } from './timing.js';
import { Worker } from './worker.js';

const DRAIN_INTERVAL = 20;
// A message may be on its way from the broker to us, and in neither's count.
const QUIET_WHEN_EMPTY = 40;
const QUIET_WHEN_UNKNOWN = 300;

/** This process's brokers that have started and are not stopping. */
const running = new Set<QueueBroker>();

/** Keeps one consumer on a source, on whichever link is up. */
export class QueueBroker implements Broker {
  private readonly identity: string;
  private readonly worker: Worker;
  private readonly held = new Activity();
  private readonly stopping = new AbortController();
  private current: { readonly session: Session; readonly consumer: Consumer } | undefined;
  private loop: Promise<void> = Promise.resolve();
  private failure: RosettaError | undefined;
  private received = 0;

  constructor(
    private readonly connection: Connection,
    private readonly source: Source,
    private readonly endpoint: Endpoint,
    private readonly serviceIdentity: string,
  ) {
    setMaxListeners(0, this.stopping.signal);
    this.identity = JSON.stringify([connection.driver.address, source.kind, source.name, source.subscription]);
    this.worker = new Worker(source, endpoint, connection, this.stopping.signal);
  }

  get isConsuming(): boolean {
    return this.current?.session.isUp ?? false;
  }

  async start(): Promise<void> {
    const { timeout, driver } = this.connection;
    const settled = new Promise<void>((resolve) => {
      this.loop = this.keepConsuming(resolve);
    });
    await unlessLate(settled, Date.now() + timeout);
    if (this.current) {
      this.warnOfRivals();
      running.add(this);
      return;
    }
    this.stopping.abort();
    const { code = 'unavailable', reason = `${driver.address} did not answer within ${timeout} ms` } =
      this.failure ?? {};
    throw new RosettaError(code, `cannot consume from ${nameOf(this.source)}: ${reason}`);
  }

  async stop({ deadline, isReplaced }: Parameters<Broker['stop']>[0]): Promise<void> {
    running.delete(this);
    const hasSuccessor = [...running].some(({ identity }) => identity === this.identity);
    if (isReplaced && !hasSuccessor) await unlessLate(this.serveBacklog(), deadline);
    this.stopping.abort();
    await unlessLate(this.loop, deadline);
    await this.held.idle(deadline);
  }

  /** A queue does not route by operation, as a port does, so a message goes to whichever broker is free. */
  private warnOfRivals(): void {
    const names = new Set(this.endpoint.signatures.keys());
    const isRival = (other: QueueBroker): boolean => {
      const isReplaced = other.serviceIdentity === this.serviceIdentity && other.connection !== this.connection;
      const competes = other.identity === this.identity && !isReplaced;
      return competes && !isDeepStrictEqual(new Set(other.endpoint.signatures.keys()), names);
    };
    if (![...running].some(isRival)) return;
    this.connection.logger.warn(
      { source: nameOf(this.source) },
      "a broker with other operations takes from the same queue, so each will refuse some of the other's messages; give each a queue of its own",
    );
  }

  /** Calls back when a consumer is in place, or cannot be. */
  private async keepConsuming(onSettled: () => void): Promise<void> {
    const { connection, source } = this;
    const { signal } = this.stopping;
    for (let failures = 1; !signal.aborted; failures++) {
      let session: Session | undefined;
      try {
        session = await unlessAborted(connection.next(), signal);
        if (!session) return;
        await this.consumeOn(session, onSettled);
        failures = 0;
      } catch (error) {
        this.failure = error as RosettaError;
        if (isLasting(this.failure)) onSettled();
        // The connection logs its own failures, and has its own backoff.
        if (!session?.isUp) continue;
        connection.logger.warn({ source: nameOf(source), reason: this.failure.reason }, 'cannot consume');
        await pause(delayAfter(failures, connection.backoff), signal);
      }
    }
  }

  /** Resolves when the link has ended, or the consumer has been cancelled. */
  private async consumeOn(session: Session, onConsuming: () => void): Promise<void> {
    const receive = (delivery: QueueDelivery): void => {
      this.received++;
      this.held.track(() => this.worker.serve(delivery, session)).catch((error) => session.end(error));
    };
    const consumer = await session.timed('subscribing', (link) => link.consume(this.source, receive));
    this.current = { session, consumer };
    onConsuming();
    await untilAborted(session.signal, this.stopping.signal);
    await session.timed('unsubscribing', () => consumer.cancel()).catch((error) => session.end(error));
  }

  /** Nobody here will read this source again. Other processes may go on filling it, so only the present backlog is owed. */
  private async serveBacklog(): Promise<void> {
    const { signal } = this.stopping;
    const owed = await this.backlog();
    const enough = owed === undefined ? Infinity : this.received + owed + this.source.prefetch;
    let seen = this.received;
    let busyAt = Date.now();
    while (!signal.aborted && this.isConsuming && this.received < enough) {
      await pause(DRAIN_INTERVAL, signal);
      const backlog = this.held.isIdle ? await this.backlog() : 1;
      if (backlog || seen !== this.received) busyAt = Date.now();
      else if (Date.now() - busyAt >= (backlog === 0 ? QUIET_WHEN_EMPTY : QUIET_WHEN_UNKNOWN)) return;
      seen = this.received;
    }
  }

  private async backlog(): Promise<number | undefined> {
    const { current } = this;
    return current?.session.use(async () => current.consumer.backlog?.()).catch(() => undefined);
  }
}
