import type { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { Service, Settings, Transport } from '../contract.js';

/*
 * What a broker must provide to become a transport through `queueTransport`. A driver moves messages and reports
 * what happened. It never reconnects, retries, correlates or times a call.
 *
 * Errors: throw a RosettaError with the code `config` or `denied` for what trying again cannot mend, and with
 * `delivery: 'not_sent'` when the broker has certainly not taken a message. Anything else counts as an outage with an
 * unknown outcome. The credentials in the settings are removed from every error before it is logged or passed on.
 */

/**
 * A message as it is on the broker. A driver maps each field to the broker's own where there is one, and otherwise to
 * the header `content-type`, `rt-correlation-id` or `rt-reply-to`. A foreign message may have only a body.
 */
export interface QueueMessage {
  /** The bare payload, which may be empty. */
  readonly body: Uint8Array;
  readonly contentType?: string;
  /**
   * The broker's message id. Ours is also in the header `rt-id`, so a broker that makes its own ids can ignore this
   * when sending. Retries repeat it: never give it to a broker that drops duplicates by id.
   */
  readonly id?: string;
  /** Ours are 24 bytes written as 48 lower-case hexadecimal digits, new for each request. */
  readonly correlationId?: string;
  /** An address in any form that this driver's `reply` understands. */
  readonly replyTo?: string;
  /**
   * Values are any text without control characters. They must arrive as they are, so escape a name that the broker
   * has a use for. Leave the broker's own bookkeeping out of a message that is received.
   */
  readonly headers: Readonly<Record<string, string>>;
}

/** Where a dispatcher sends. It is the same object for every message, so a link can cache by it. */
export interface Destination {
  /** Each subscription to a topic gets its own copy of a message. */
  readonly kind: 'queue' | 'topic';
  readonly name: string;
  /** The dispatcher's or broker's settings, laid over the connector's. */
  readonly settings: Settings;
}

/** What a broker receives from. Consumers of one source compete for its messages. */
export interface Source extends Destination {
  /** For a topic: the name under which its messages are kept, also while no consumer runs. */
  readonly subscription?: string;
  /** The most deliveries that may be unsettled at once. The driver keeps to it: it is what bounds memory. */
  readonly prefetch: number;
  /** As configured, or else `QUEUE.dead` or `TOPIC.SUBSCRIPTION.dead`. */
  readonly deadLetterQueue: string;
}

/**
 * A message that a consumer holds. It is settled by one of `ack`, `retry` and `deadLetter`; if its link ends first,
 * the broker delivers it again. Settling that fails with `not_sent` is tried again; any other failure ends the link.
 */
export interface QueueDelivery {
  readonly message: QueueMessage;
  /**
   * How often the broker has delivered this very message, counted from 1. A broker that only knows that it has done
   * so before says `'again'`, and the count is then kept in a header, through `retry`.
   */
  readonly count: number | 'again';
  /** The queue's own limit, where the broker keeps one. A configured `maxAttempts` goes before it. */
  readonly maxAttempts?: number;
  /** Why the driver cannot read the message, which then becomes a dead letter with this reason. */
  readonly refusal?: RosettaError;
  /**
   * Sends to `message.replyTo`. It is called at most once and before settling, so it can join the delivery's unit of
   * work. It rejects if the reply queue is gone, wherever the broker can tell; that must not end the link.
   */
  reply(reply: QueueMessage): Promise<void>;
  ack(): Promise<void>;
  /**
   * Has the message delivered again, to this source alone, after `delay` milliseconds (always 0 without `canDelay`).
   * Either store `copy`, whose headers count the attempts, and only then remove the original; or, if the broker gives
   * a numeric `count`, hand the original back.
   */
  retry(copy: QueueMessage, delay: number): Promise<void>;
  /** Stores `copy`, whose headers give the reason, among the source's dead letters, and only then removes the original. */
  deadLetter(copy: QueueMessage): Promise<void>;
}

export interface Consumer {
  /** No delivery follows once this resolves. Those already made can still be settled, until the link closes. */
  cancel(): Promise<void>;
  /** How many messages wait to be delivered now. Without it, a source that has been quiet for a moment is taken as empty. */
  backlog?(): Promise<number>;
}

export interface StoredDeadLetter {
  readonly message: QueueMessage;
  /** Stores `copy` in the source, for it alone, and only then removes the dead letter. */
  replay(copy: QueueMessage): Promise<void>;
}

/** One connection, from when it is made until it is lost or closed. It declares queues when it first needs them. */
export interface Link {
  /** Resolves once the broker has taken responsibility for the message. Many may be under way at once. */
  publish(destination: Destination, message: QueueMessage): Promise<void>;
  /** Resolves once the consumer is in place; deliveries may begin before that. If it rejects, it has left no consumer. */
  consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer>;
  /**
   * Starts listening for replies, which need no acknowledgement, and gives the address to use as `replyTo`. A link is
   * asked for one, before its first request. The queue should be the link's own, and go when the link does.
   */
  openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string>;
  /** The dead letters that the source has now, oldest first. Those that are not replayed stay where they are. */
  deadLetters?(source: Source): AsyncIterable<StoredDeadLetter>;
  /** Gives back what is unsettled and frees everything, without waiting for a dead peer. A lost link is closed too. */
  close(): Promise<void>;
}

export interface LinkEvents {
  /**
   * Call it when the connection, a consumer or the reply queue has stopped working, as often as you like. Promises of
   * the link that are still pending need never settle.
   */
  onLost(error: unknown): void;
  /** Aborted when the attempt to connect is given up, and when the link has ended. */
  readonly signal: AbortSignal;
}

/** One connector's way to its broker. It holds nothing that needs releasing. */
export interface QueueDriver {
  /** Names the broker, without credentials. It is logged, and tells whether two services use the same queue. */
  readonly address: string;
  /** Whether `retry` can delay a message. Otherwise the consumer holds it for that long, as one of its `prefetch`. */
  readonly canDelay: boolean;
  /** Makes one attempt. Turn the client library's own reconnection and offline buffering off. */
  connect(events: LinkEvents): Promise<Link>;
}

export interface QueueDefinition {
  /** The default of a service's `format`. */
  readonly format?: Format;
  /** The driver's own settings, such as `url`. Those that all queues share, such as `queue` and `topic`, are added. */
  readonly settings?: Transport['settings'];
  /** The queue of a service that names neither a queue nor a topic. Without it, that is a mistake. */
  readonly defaultQueue?: string;
  /** Checks the connector's settings and loads the client library, with `loadClient`. It does not reach the broker. */
  driver(settings: Settings, service: Service): QueueDriver | Promise<QueueDriver>;
}
