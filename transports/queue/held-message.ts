import { randomUUID } from 'node:crypto';
import type { RosettaError } from '../../rosetta/error.js';
import type { Headers, Payload } from '../contract.js';
import type { Connection } from './connection.js';
import type { QueueDelivery, QueueMessage } from './driver.js';
import { copyAfter, deadLetterOf, HEADER, idOf, wholeNumberIn } from './headers.js';
import type { Session } from './session.js';
import { delayAfter, pause } from './timing.js';

/** A delivery, and the ways to be done with it. These throw only when the link has ended, and the broker has it back. */
export class HeldMessage {
  readonly message: QueueMessage;
  readonly id: string;
  readonly attempt: number;

  constructor(
    private readonly delivery: QueueDelivery,
    readonly session: Session,
    private readonly connection: Connection,
  ) {
    const { message, count } = delivery;
    this.message = message;
    this.id = idOf(message) || randomUUID();
    this.attempt = (wholeNumberIn(message, HEADER.attempts) ?? 0) + (count === 'again' ? 1 : count);
  }

  /** Whether the reply went out. A failure is no reason to run the operation again. */
  async reply({ contentType, body }: Payload, extra?: Headers): Promise<boolean> {
    const { id, message } = this;
    if (!message.replyTo) return false;
    const correlationId = message.correlationId ?? message.id ?? id;
    const headers = { ...extra, [HEADER.id]: id };
    try {
      await this.session.use(() => this.delivery.reply({ contentType, body, correlationId, headers }));
      return true;
    } catch (error) {
      if (!this.session.isUp) throw error;
      this.connection.logger.warn({ id, reason: (error as RosettaError).reason }, 'a reply could not be delivered');
      return false;
    }
  }

  ack(): Promise<void> {
    return this.settle('acknowledged', () => this.delivery.ack());
  }

  /** Stopping cuts short a wait that the broker cannot do for us. */
  async retry(delay: number, stopping: AbortSignal): Promise<void> {
    const { canDelay } = this.connection.driver;
    if (!canDelay && delay > 0) await pause(delay, stopping, this.session.signal);
    const copy = copyAfter(this.message, this.id, this.attempt);
    await this.settle('queued again', () => this.delivery.retry(copy, canDelay ? delay : 0));
  }

  async deadLetter(error: RosettaError, source: string, attempts: number): Promise<void> {
    const letter = deadLetterOf(copyAfter(this.message, this.id, attempts), error, source);
    // A message that only just fits the broker would otherwise be held for ever, and block those behind it.
    const withoutReason = (refusal: RosettaError): Promise<void> =>
      refusal.code === 'limit' ? this.delivery.deadLetter(this.message) : Promise.reject(refusal);
    await this.settle('dead-lettered', () => this.delivery.deadLetter(letter).catch(withoutReason));
    // The reason can quote the payload, so it is only in the dead letter.
    this.connection.logger.error({ id: this.id, source, attempts, code: error.code }, 'dead letter');
  }

  private async settle(outcome: string, work: () => Promise<void>): Promise<void> {
    for (let failures = 1; ; failures++) {
      try {
        return await this.session.use(work);
      } catch (thrown) {
        const error = thrown as RosettaError;
        // Only the end of the link gives back a message whose state is unknown.
        if (error.delivery !== 'not_sent') {
          this.session.end(error);
          throw error;
        }
        this.connection.logger.error({ id: this.id, reason: error.reason }, `a message could not be ${outcome} yet`);
        await pause(delayAfter(failures, this.connection.backoff), this.session.signal);
      }
    }
  }
}
