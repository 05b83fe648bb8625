import type { Channel, ChannelModel, Message, Options } from 'amqplib';
import { RosettaError } from '../../rosetta/error.js';
import type { Logger, Settings } from '../contract.js';
import { HEADER } from '../queue/headers.js';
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
import { nameOf } from '../queue/settings.js';
import { unlessLate } from '../queue/timing.js';
import { batchWrites } from './batch-writes.js';
import { setupError } from './errors.js';
import { messageFrom, propertiesOf, propertiesOfCopy } from './messages.js';
import { Publisher } from './publisher.js';
import { Topology } from './topology.js';

const MAX_PREFETCH = 65_535;

type Dial = (signal: AbortSignal) => Promise<ChannelModel>;

const CLOSE_TIMEOUT = 2000;
// RabbitMQ returns a mandatory message to such an address even when it has delivered it.
const DIRECT_REPLY = 'amq.rabbitmq.reply-to';

/**
 * Two connections: one that publishes, and one that consumes. A broker that is short of memory stops reading from
 * whoever publishes, and on a single connection it would never see the acknowledgements that would free that memory.
 */
export class AmqpLink implements Link {
  private readonly sockets = new AbortController();
  private readonly connections: ChannelModel[] = [];
  private readonly channels: Channel[] = [];
  private consuming: Promise<ChannelModel> | undefined;
  private publishing!: ChannelModel;
  private publisher!: Publisher;
  private readonly outbound = new Topology(async () => this.publishing);
  private readonly inbound = new Topology(() => this.consumingConnection());

  private constructor(
    private readonly dial: Dial,
    private readonly events: LinkEvents,
  ) {}

  static async open(dial: Dial, events: LinkEvents, logger: Logger): Promise<Link> {
    const link = new AmqpLink(dial, events);
    const giveUp = (): void => link.sockets.abort();
    events.signal.addEventListener('abort', giveUp);
    try {
      link.publishing = await link.connect();
      link.publisher = new Publisher(link.watched(await link.publishing.createConfirmChannel()));
    } catch (error) {
      giveUp();
      throw setupError(error);
    } finally {
      events.signal.removeEventListener('abort', giveUp);
    }
    link.publishing.on('blocked', (reason: string) => {
      link.publisher.blockedBy = reason;
      logger.warn({ reason }, 'the broker blocks publishers');
    });
    link.publishing.on('unblocked', () => {
      link.publisher.blockedBy = undefined;
      logger.info({}, 'the broker takes messages again');
    });
    return link;
  }

  async publish({ kind, name, settings }: Destination, message: QueueMessage): Promise<void> {
    if (kind === 'queue') return this.store(name, settings, message.body, propertiesOf(message));
    await this.outbound.exchange(name, settings);
    const routingKey = (settings.routingKey as string | undefined) ?? message.headers[HEADER.operation] ?? '';
    return this.publisher.publish(name, routingKey, message.body, propertiesOf(message, settings.mandatory === true));
  }

  async consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    const queue = nameOf(source);
    await this.inbound.source(source);
    const channel = await (await this.consumingConnection()).createChannel();
    channel.on('error', () => {});
    const { consumerTag } = await channel
      .prefetch(Math.min(source.prefetch, MAX_PREFETCH))
      .then(() =>
        channel.consume(
          queue,
          this.unlessCancelled((message) => onDelivery(this.delivery(source, channel, message))),
        ),
      )
      .catch((error) => {
        this.inbound.forgetQueue(queue);
        throw setupError(error);
      });
    this.watched(channel);
    return {
      cancel: async () => void (await channel.cancel(consumerTag)),
      backlog: async () => (await channel.checkQueue(queue)).messageCount,
    };
  }

  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const channel = this.watched(await this.publishing.createChannel());
    const { queue } = await channel.assertQueue('', { exclusive: true, durable: false });
    await channel.consume(
      queue,
      this.unlessCancelled((message) => onReply(messageFrom(message))),
      { noAck: true },
    );
    return queue;
  }

  async *deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    const { deadLetterQueue, settings } = source;
    await this.outbound.queue(deadLetterQueue, settings);
    const { messageCount } = await this.outbound.onSpareChannel((spare) => spare.checkQueue(deadLetterQueue));
    // Those that are not acknowledged go back to their places when the link closes.
    const channel = this.watched(await this.publishing.createChannel());
    for (let count = 0; count < messageCount; count++) {
      const letter = await channel.get(deadLetterQueue);
      if (!letter) return;
      yield {
        message: messageFrom(letter),
        replay: (copy) => this.move(channel, letter, copy, nameOf(source), settings),
      };
    }
  }

  async close(): Promise<void> {
    // Closing the connection first could overtake acknowledgements that are still in a channel's buffer.
    const orderly = Promise.allSettled(this.channels.map((channel) => channel.close())).then(() =>
      Promise.allSettled(this.connections.map((connection) => connection.close())),
    );
    await unlessLate(orderly, Date.now() + CLOSE_TIMEOUT);
    this.sockets.abort();
  }

  private delivery(source: Source, channel: Channel, received: Message): QueueDelivery {
    const message = messageFrom(received);
    return {
      message,
      count: received.fields.redelivered ? 'again' : 1,
      reply: (reply) => {
        const { replyTo = '' } = message;
        return this.publisher.publish('', replyTo, reply.body, propertiesOf(reply, !replyTo.startsWith(DIRECT_REPLY)));
      },
      ack: async () => channel.ack(received),
      retry: (copy) => this.move(channel, received, copy, nameOf(source), source.settings),
      deadLetter: (copy) => this.move(channel, received, copy, source.deadLetterQueue, source.settings),
    };
  }

  private async move(
    channel: Channel,
    original: Message,
    copy: QueueMessage,
    queue: string,
    settings: Settings,
  ): Promise<void> {
    await this.store(queue, settings, copy.body, propertiesOfCopy(copy, original));
    channel.ack(original);
  }

  private async store(queue: string, settings: Settings, body: Uint8Array, options: Options.Publish): Promise<void> {
    await this.outbound.queue(queue, settings);
    try {
      await this.publisher.publish('', queue, body, options);
    } catch (error) {
      if (error instanceof RosettaError && error.code === 'not_found') this.outbound.forgetQueue(queue);
      throw error;
    }
  }

  private unlessCancelled(receive: (message: Message) => void): (message: Message | null) => void {
    return (message) =>
      message
        ? receive(message)
        : this.events.onLost(new Error('the broker cancelled a consumer; its queue may have been deleted'));
  }

  private consumingConnection(): Promise<ChannelModel> {
    this.consuming ??= this.connect().catch((error) => {
      this.events.onLost(setupError(error));
      throw setupError(error);
    });
    return this.consuming;
  }

  private async connect(): Promise<ChannelModel> {
    const connection = await this.dial(this.sockets.signal);
    this.connections.push(connection);
    batchWrites(connection);
    connection.on('error', this.events.onLost);
    connection.on('close', (error?: Error) =>
      this.events.onLost(error ?? new Error('the broker closed the connection')),
    );
    return connection;
  }

  private watched<Watched extends Channel>(channel: Watched): Watched {
    this.channels.push(channel);
    channel.on('error', (error) => this.events.onLost(setupError(error)));
    return channel;
  }
}
