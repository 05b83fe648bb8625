import { RosettaError } from '../../rosetta/error.js';
import type { Settings, SettingsSchema, Transport } from '../contract.js';
import type { Destination, QueueDefinition, Source } from './driver.js';
import type { Backoff } from './timing.js';

const DEFAULTS = {
  connectTimeout: 10_000,
  reconnectDelay: 100,
  maxReconnectDelay: 5_000,
  maxUnconfirmed: 1_000,
  prefetch: 10,
  maxAttempts: 5,
  retryDelay: 1_000,
  maxRetryDelay: 60_000,
};

type Numeric = keyof typeof DEFAULTS;

const text = (description: string): object => ({ type: 'string', minLength: 1, description });
const whole = (name: Numeric, minimum: number, description: string): Record<string, object> => ({
  [name]: { type: 'integer', minimum, maximum: 2 ** 31 - 1, description: `${description} Default ${DEFAULTS[name]}.` },
});

const PLACE = {
  queue: text('The queue, whose consumers compete for its messages.'),
  topic: text('In place of a queue: a topic, whose subscriptions each get every message.'),
};

const SUBSCRIPTION = {
  subscription: text("The name under which a topic's messages are kept for this broker."),
  deadLetterQueue: text('Where messages go that cannot be served. Default QUEUE.dead or TOPIC.SUBSCRIPTION.dead.'),
};

const SHARED = {
  connector: {
    ...PLACE,
    ...SUBSCRIPTION,
    ...whole('connectTimeout', 1, 'How long connecting and subscribing may take, in milliseconds.'),
    ...whole('reconnectDelay', 1, 'The first wait before connecting again, in milliseconds. It then doubles.'),
    ...whole('maxReconnectDelay', 1, 'The longest wait before connecting again, in milliseconds.'),
    ...whole('maxUnconfirmed', 1, 'How many messages may be on their way to the broker. Further calls wait.'),
  },
  broker: {
    ...PLACE,
    ...SUBSCRIPTION,
    ...whole('prefetch', 1, 'How many messages the broker holds at once, if that is not its concurrency.'),
    ...whole('maxAttempts', 1, 'How often a failing operation is run before its message becomes a dead letter.'),
    ...whole('retryDelay', 0, 'The wait before the second attempt, in milliseconds. It then doubles.'),
    ...whole('maxRetryDelay', 0, 'The longest wait between attempts, in milliseconds.'),
  },
  dispatcher: PLACE,
};

/** The driver's own settings, with those that all queues share. */
export function settingsSchemas({ settings = {} }: QueueDefinition): Transport['settings'] {
  const merged = (part: keyof typeof SHARED): SettingsSchema => ({
    ...settings[part],
    properties: { ...SHARED[part], ...settings[part]?.properties },
  });
  return { connector: merged('connector'), broker: merged('broker'), dispatcher: merged('dispatcher') };
}

export const numberIn = (settings: Settings, name: Numeric): number =>
  (settings[name] as number | undefined) ?? DEFAULTS[name];

/** A first delay that was configured is never cut down to the default of the longest. */
export function backoffIn(settings: Settings, firstName: Numeric, longestName: Numeric): Backoff {
  const first = numberIn(settings, firstName);
  return { first, longest: (settings[longestName] as number | undefined) ?? Math.max(first, DEFAULTS[longestName]) };
}

const mistake = (reason: string): RosettaError => new RosettaError('config', reason, { delivery: 'not_sent' });

export const nowhere = (role: string): RosettaError =>
  mistake(`expected a queue or a topic in the connector or the ${role}, found neither`);

export function destinationOf(connector: Settings, own: Settings, defaultQueue?: string): Destination | undefined {
  const { queue, topic } = (own.queue ?? own.topic) === undefined ? connector : own;
  if (queue !== undefined && topic !== undefined) throw mistake('expected a queue or a topic, found both');
  const name = (queue ?? topic ?? defaultQueue) as string | undefined;
  if (name === undefined) return undefined;
  return { kind: topic === undefined ? 'queue' : 'topic', name, settings: { ...connector, ...own } };
}

export function sourceOf(connector: Settings, own: Settings, defaultQueue?: string): Source {
  const destination = destinationOf(connector, own, defaultQueue);
  if (!destination) throw nowhere('broker');
  const { kind, name, settings } = destination;
  const subscription = kind === 'topic' ? (settings.subscription as string | undefined) : undefined;
  if (kind === 'topic' && subscription === undefined) {
    throw mistake(`a broker on the topic ${name} needs a subscription, the name under which its messages are kept`);
  }
  const deadLetterQueue = (settings.deadLetterQueue as string | undefined) ?? `${nameOf({ name, subscription })}.dead`;
  if (kind === 'queue' && deadLetterQueue === name) throw mistake(`${name} cannot be its own deadLetterQueue`);
  const prefetch = (own.prefetch ?? own.concurrency ?? DEFAULTS.prefetch) as number;
  return { ...destination, subscription, prefetch, deadLetterQueue };
}

export const nameOf = ({ name, subscription }: Pick<Source, 'name' | 'subscription'>): string =>
  subscription === undefined ? name : `${name}.${subscription}`;
