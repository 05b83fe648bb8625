import type { JetStreamClient, JetStreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import type { RosettaError } from '../../rosetta/error.js';
import { markedFor } from '../brokers/topics.js';
import { errorPayload, failedCall, isProblem } from '../errors.js';
import type {
  Consumer,
  Destination,
  Link,
  LinkEvents,
  QueueDelivery,
  QueueMessage,
  Source,
  StoredDeadLetter,
} from '../queue/index.js';
import { unlessLate } from '../queue/timing.js';
import { DurableConsumer, type Outlets } from './consumer.js';
import { headersOf, messageFrom, type Nats } from './messages.js';
import { Streams } from './streams.js';

const CLOSE_TIMEOUT = 1000;
// Each call has a deadline of its own. This only frees what is left of one that the server never answers.
const REQUEST_TIMEOUT = 60_000;
// JetStream's codes for a message, and for headers, that are too large for a stream.
const TOO_LARGE = [10_054, 10_097];
const NO_RESPONDERS = 503;

const deadLettersOf = ({ deadLetterQueue, settings }: Source): Destination => ({
  kind: 'queue',
  name: deadLetterQueue,
  settings,
});

export class NatsLink implements Link, Outlets {
  private readonly client: JetStreamClient;
  private readonly streams: Streams;
  private readonly consumers: DurableConsumer[] = [];

  private constructor(
    private readonly nats: Nats,
    private readonly connection: NatsConnection,
    private readonly manager: JetStreamManager,
    private readonly events: LinkEvents,
  ) {
    this.client = nats.jetstream.jetstream(connection, { timeout: REQUEST_TIMEOUT });
    this.streams = new Streams(nats, manager);
    connection.closed().then((error) => events.onLost(error ?? new Error('the connection was closed')));
  }

  static async open(nats: Nats, connection: NatsConnection, events: LinkEvents): Promise<Link> {
    try {
      return new NatsLink(nats, connection, await nats.jetstream.jetstreamManager(connection), events);
    } catch (error) {
      await connection.close();
      if (connection.info?.jetstream || !connection.info) throw error;
      throw failedCall('config', 'not_sent', 'the server does not have JetStream enabled');
    }
  }

  async publish(destination: Destination, message: QueueMessage): Promise<void> {
    const { core, jetstream } = this.nats;
    await this.streams.of(destination);
    try {
      await this.client.publish(destination.name, message.body, { headers: headersOf(this.nats, message) });
    } catch (error) {
      if (error instanceof core.InvalidArgumentError) throw this.tooLarge(message, 'not_sent');
      if (error instanceof jetstream.JetStreamApiError) {
        throw failedCall(TOO_LARGE.includes(error.code) ? 'limit' : 'unavailable', 'not_sent', error.message);
      }
      const { cause } = error as Error;
      if (!(cause instanceof core.RequestError && cause.isNoResponders())) throw error;
      this.streams.forget(destination.name);
      throw failedCall('unavailable', 'not_sent', `no stream takes ${destination.name}; it may have been deleted`);
    }
  }

  async consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    const durable = await this.client.consumers.get(...(await this.streams.consumerOf(source)));
    this.events.signal.throwIfAborted();
    const consumer = new DurableConsumer(source, durable, this, onDelivery, this.events);
    this.consumers.push(consumer);
    return consumer;
  }

  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const inbox = this.nats.core.createInbox();
    this.connection.subscribe(inbox, {
      callback: (error, reply) => (error ? this.events.onLost(error) : onReply(messageFrom(reply.headers, reply.data))),
    });
    await this.connection.flush();
    return inbox;
  }

  async reply(subject: string, reply: QueueMessage): Promise<void> {
    // The subject is the sender's text, and goes on a line of the protocol.
    if (!/^[^\s*>$][^\s*>]*$/.test(subject))
      throw failedCall('invalid', 'not_sent', 'the reply address is not a plain subject');
    if (isProblem(reply)) return this.sendChecked(subject, reply);
    this.sendReply(subject, reply);
  }

  private sendReply(subject: string, reply: QueueMessage, answerTo?: string): void {
    const send = (message: QueueMessage): void =>
      this.connection.publish(subject, message.body, { headers: headersOf(this.nats, message), reply: answerTo });
    try {
      send(reply);
    } catch (error) {
      if (!(error instanceof this.nats.core.InvalidArgumentError)) throw error;
      send({ ...reply, ...errorPayload(this.tooLarge(reply, 'handled')) });
    }
  }

  /** A request is dropped once its fault has been told, so it is worth a round trip to learn that nobody listens. */
  private async sendChecked(subject: string, fault: QueueMessage): Promise<void> {
    const inbox = this.nats.core.createInbox();
    let isUnheard = false;
    const notices = this.connection.subscribe(inbox, {
      callback(_error, notice) {
        isUnheard ||= notice?.headers?.code === NO_RESPONDERS;
      },
    });
    try {
      this.sendReply(subject, fault, inbox);
      await this.connection.flush();
    } finally {
      notices.unsubscribe();
    }
    if (isUnheard) throw failedCall('not_found', 'not_sent', 'the caller has gone');
  }

  deadLetter(source: Source, letter: QueueMessage): Promise<void> {
    return this.publish(deadLettersOf(source), letter);
  }

  async *deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    const { streams } = this.manager;
    const stream = await this.streams.of(deadLettersOf(source));
    const { state } = await streams.info(stream);
    for (let seq = Math.max(state.first_seq, 1); seq <= state.last_seq; seq++) {
      const stored = await streams.getMessage(stream, { seq });
      if (stored?.subject !== source.deadLetterQueue) continue;
      const replay = async (copy: QueueMessage): Promise<void> => {
        await this.publish(source, markedFor(source, copy));
        await streams.deleteMessage(stream, stored.seq, false);
      };
      yield { message: messageFrom(stored.header, stored.data), replay };
    }
  }

  async close(): Promise<void> {
    for (const consumer of this.consumers) consumer.close();
    await unlessLate(
      this.connection.flush().catch(() => {}),
      Date.now() + CLOSE_TIMEOUT,
    );
    await this.connection.close();
  }

  private tooLarge({ body }: QueueMessage, delivery: 'not_sent' | 'handled'): RosettaError {
    return failedCall(
      'limit',
      delivery,
      `${body.length} bytes and their headers pass the server's max_payload of ${this.connection.info?.max_payload}`,
    );
  }
}
