import { randomBytes } from 'node:crypto';
import type { RosettaError } from '../../rosetta/error.js';
import { delayUntil } from '../activity.js';
import type { Logger, Payload } from '../contract.js';
import type { Destination, QueueMessage } from './driver.js';
import { errorOfReply } from './error-reply.js';
import { copyAfter, HEADER, idOf, wholeNumberIn } from './headers.js';
import type { Progress } from './progress.js';
import type { Session } from './session.js';

interface Sent {
  readonly destination: Destination;
  readonly message: QueueMessage;
}

// How long after its deadline, by a clock that is behind ours, a consumer may still take a caller to be waiting.
const CLOCK_MARGIN = 60_000;
const MAX_ABANDONED = 1000;

/** One link's reply queue, and the calls that wait on it. */
export class Replies {
  private address: Promise<string> | undefined;
  private readonly prefix = randomBytes(16).toString('hex');
  private count = 0;
  private readonly awaited = new Map<string, Progress<Payload>>();
  /** Requests whose callers have given up, for as long as a consumer may not know that. */
  private readonly abandoned = new Map<string, Sent & { readonly timer: NodeJS.Timeout }>();

  constructor(
    private readonly session: Session,
    private readonly logger: Logger,
  ) {
    session.onEnd(() => {
      for (const key of this.abandoned.keys()) this.forget(key);
    });
  }

  open(): Promise<string> {
    this.address ??= this.session
      .timed('opening a reply queue', (link) => link.openReplyQueue((reply) => this.receive(reply)))
      .catch((error) => {
        this.address = undefined;
        throw error;
      });
    return this.address;
  }

  /** Gives the message as a request whose reply will settle `progress`. */
  expect({ destination, message }: Sent, replyTo: string, progress: Progress<Payload>): QueueMessage {
    const correlationId = this.prefix + (this.count++).toString(16).padStart(16, '0');
    const { deadline } = progress.call;
    this.awaited.set(correlationId, progress);
    progress.whenSettled(() => {
      const isUnanswered = this.awaited.delete(correlationId);
      if (!isUnanswered || progress.stage === 'not_sent' || !this.session.isUp) return;
      if (this.abandoned.size === MAX_ABANDONED) this.forget(this.abandoned.keys().next().value as string);
      const timer = setTimeout(() => this.forget(correlationId), delayUntil(deadline + CLOCK_MARGIN)).unref();
      this.abandoned.set(correlationId, { destination, message, timer });
    });
    const { id, contentType, body } = message;
    // Adding to a spread copy is many times slower.
    const headers = Object.assign({ [HEADER.deadline]: String(Math.ceil(deadline)) }, message.headers);
    return { id, contentType, body, correlationId, replyTo, headers };
  }

  private receive(reply: QueueMessage): void {
    const { correlationId = '', contentType, body } = reply;
    const progress = this.awaited.get(correlationId);
    if (!progress) {
      this.receiveLate(correlationId, reply);
      return;
    }
    this.awaited.delete(correlationId);
    const error = errorOfReply({ contentType, body });
    if (error) progress.fail(error);
    else progress.succeed({ contentType, body });
  }

  /** A consumer drops a request once it has sent its fault to the caller. If that caller had gone, it is queued again. */
  private receiveLate(correlationId: string, reply: QueueMessage): void {
    const sent = this.abandoned.get(correlationId);
    this.forget(correlationId);
    const attempts = wholeNumberIn(reply, HEADER.attempts);
    const id = idOf(reply);
    if (attempts === undefined) this.logger.debug({ id }, 'a reply came that nobody waits for');
    else if (!sent) this.logger.error({ id }, 'a request failed after its caller had gone');
    else {
      const copy = copyAfter(sent.message, idOf(sent.message) as string, attempts);
      this.session
        .use((link) => link.publish(sent.destination, copy))
        .catch(({ reason }: RosettaError) =>
          this.logger.error({ id, reason }, 'a request failed after its caller had gone, and was not queued again'),
        );
    }
  }

  private forget(correlationId: string): void {
    clearTimeout(this.abandoned.get(correlationId)?.timer);
    this.abandoned.delete(correlationId);
  }
}
