import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import type { Endpoint, Job, Payload, Request } from '../contract.js';
import { errorPayload, failedCall, messageOf } from '../errors.js';
import type { Connection } from './connection.js';
import type { QueueDelivery, Source } from './driver.js';
import { HEADER, usersHeaders, wholeNumberIn } from './headers.js';
import { HeldMessage } from './held-message.js';
import type { Session } from './session.js';
import { backoffIn, nameOf, numberIn } from './settings.js';
import { type Backoff, delayAfter } from './timing.js';

/** An operation that says this of its input, or whose result cannot be encoded, would only do so again. */
const FINAL_CODES: readonly ErrorCode[] = ['invalid', 'malformed', 'unsupported'];

/** How many interruptions past `maxAttempts` a message is forgiven while another may be to blame. */
const BENEFIT_OF_DOUBT = 5;

const asHandled = (error: unknown): RosettaError =>
  error instanceof RosettaError ? error : failedCall('fault', 'handled', messageOf(error));

/** Decides what becomes of each message of one source. */
export class Worker {
  private maxAttempts: number;
  private readonly backoff: Backoff;
  private suspects = 0;
  private lastSuspect: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly source: Source,
    private readonly endpoint: Endpoint,
    private readonly connection: Connection,
    private readonly stopping: AbortSignal,
  ) {
    this.maxAttempts = numberIn(source.settings, 'maxAttempts');
    this.backoff = backoffIn(source.settings, 'retryDelay', 'maxRetryDelay');
  }

  /** It rejects only when the link has ended. */
  serve(delivery: QueueDelivery, session: Session): Promise<void> {
    const held = new HeldMessage(delivery, session, this.connection);
    if (delivery.refusal) return this.bury(held, delivery.refusal);
    if (delivery.maxAttempts && this.source.settings.maxAttempts === undefined) this.maxAttempts = delivery.maxAttempts;
    // The attempt that was interrupted is written down before the next can crash this process too.
    if (delivery.count === 'again') return held.retry(0, this.stopping);
    return held.attempt > this.maxAttempts ? this.serveSuspect(held) : this.run(held);
  }

  /**
   * A message that crashes its consumer interrupts all that are held with it. So those that have no attempts left
   * run one at a time, in their order. Whichever then comes back first was the one that was running.
   */
  private async serveSuspect(held: HeldMessage): Promise<void> {
    const excess = held.attempt - this.maxAttempts;
    const isToBlame = excess > (this.suspects === 0 ? 1 : BENEFIT_OF_DOUBT);
    this.suspects++;
    const turn = this.lastSuspect.then(() => {
      if (!isToBlame) return this.run(held);
      const attempts = held.attempt - 1;
      const reason = `it was delivered ${attempts} times without being finished; it may be crashing its consumer`;
      const error = failedCall('fault', 'handled', reason);
      // It may be the reply that ends the link, so in the end the caller is not told.
      if (excess > BENEFIT_OF_DOUBT + 1) return held.deadLetter(error, nameOf(this.source), attempts);
      return this.bury(held, error, attempts);
    });
    this.lastSuspect = turn.catch(() => {}).then(() => this.suspects--);
    return turn;
  }

  private async run(held: HeldMessage): Promise<void> {
    const { id, attempt, message, session } = held;
    session.signal.throwIfAborted();
    const listeners: (() => void)[] = [];
    const request: Request = {
      id,
      attempt,
      operation: message.headers[HEADER.operation],
      headers: usersHeaders(message),
      isOneWay: !message.replyTo,
      onAbandon: (listener) => listeners.push(session.onEnd(listener)),
    };
    let job: Job<Payload> | undefined;
    let result: Payload;
    try {
      job = this.endpoint.prepare(request, { contentType: message.contentType, body: message.body });
      result = await job();
    } catch (thrown) {
      const error = asHandled(thrown);
      if (!job) return this.bury(held, error);
      // One whose turn never came goes back with the link, which has ended or is about to.
      return error.delivery === 'not_sent' ? undefined : this.afterFault(held, error);
    } finally {
      for (const remove of listeners) remove();
    }
    if (message.replyTo) await held.reply(result);
    await held.ack();
  }

  private async afterFault(held: HeldMessage, error: RosettaError): Promise<void> {
    const { attempt, message } = held;
    const deadline = wholeNumberIn(message, HEADER.deadline);
    // A foreign caller may be waiting, so it is told now; it may not be, so its request is kept.
    if (message.replyTo && deadline === undefined) return this.bury(held, error);
    const isAwaited = deadline !== undefined && Date.now() < deadline;
    if (isAwaited && (await held.reply(errorPayload(error), { [HEADER.attempts]: String(attempt) }))) return held.ack();
    if (attempt < this.maxAttempts && !FINAL_CODES.includes(error.code)) {
      return held.retry(delayAfter(attempt, this.backoff), this.stopping);
    }
    return isAwaited ? held.deadLetter(error, nameOf(this.source), attempt) : this.bury(held, error);
  }

  private async bury(held: HeldMessage, error: RosettaError, attempts = held.attempt): Promise<void> {
    await held.reply(errorPayload(error));
    await held.deadLetter(error, nameOf(this.source), attempts);
  }
}
