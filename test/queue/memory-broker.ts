import { failedCall } from '../../transports/errors.js';
import { type Link, type QueueMessage, queueTransport } from '../../transports/queue/index.js';

interface Stored {
  message: QueueMessage;
  deliveries: number;
}

type Step =
  'connect' | 'publish' | 'confirm' | 'consume' | 'subscribed' | 'replyQueue' | 'reply' | 'ack' | 'deadLetter';

export interface Features {
  /** Whether it counts deliveries, or only flags a redelivery. */
  counts: boolean;
  canDelay: boolean;
  hasBacklog?: boolean;
}

export const never = () => new Promise<never>(() => {});

let made = 0;

/** A broker in memory. A test's hooks run at each step, and can throw, hang or cut the link. */
export class MemoryBroker {
  readonly hooks: Partial<Record<Step, () => unknown>> = {};
  readonly consumers = new Set<{ queue: string; room: number; deliver(stored: Stored): void }>();
  readonly replyQueues = new Map<string, (reply: QueueMessage) => void>();
  readonly replyAddresses: string[] = [];
  readonly links = new Set<{ cut(): void }>();
  private readonly queues = new Map<string, Stored[]>();
  private readonly topics = new Map<string, Set<string>>();
  private readonly address = `memory://${made++}`;

  constructor(private readonly features: Features = { counts: true, canDelay: true }) {}

  readonly transport = queueTransport({
    settings: { connector: { properties: { url: { type: 'string' }, password: { type: 'string' } } } },
    driver: () => ({
      address: this.address,
      canDelay: this.features.canDelay,
      connect: async ({ onLost }) => {
        await this.hooks.connect?.();
        return this.link(onLost);
      },
    }),
  });

  messages(queue: string) {
    return this.queue(queue).map(({ message }) => message);
  }

  put(queue: string, message: QueueMessage, deliveries = 0) {
    this.queue(queue).push({ message, deliveries });
    this.pump();
  }

  cut() {
    for (const link of [...this.links]) link.cut();
  }

  /** Runs a hook for the next so many times that a step is reached. */
  times(count: number, step: Step, hook: () => unknown) {
    let left = count;
    this.hooks[step] = () => (left-- > 0 ? hook() : undefined);
  }

  private queue(name: string) {
    if (!this.queues.has(name)) this.queues.set(name, []);
    return this.queues.get(name) as Stored[];
  }

  private pump() {
    setImmediate(() => {
      for (const consumer of this.consumers) {
        const queue = this.queue(consumer.queue);
        while (consumer.room > 0 && queue.length > 0) consumer.deliver(queue.shift() as Stored);
      }
    });
  }

  private link(onLost: (error: unknown) => void): Link {
    const { counts, hasBacklog } = this.features;
    const unsettled = new Map<Stored, string>();
    const cleanups: (() => void)[] = [];
    const end = () => {
      this.links.delete(handle);
      for (const cleanup of cleanups.splice(0)) cleanup();
      for (const [stored, queue] of [...unsettled].reverse()) this.queue(queue).unshift(stored);
      unsettled.clear();
      this.pump();
    };
    const handle = {
      cut() {
        end();
        onLost(new Error('the link was cut'));
      },
    };
    this.links.add(handle);
    const step = async (name: Step) => {
      await this.hooks[name]?.();
      if (!this.links.has(handle)) await never();
    };

    return {
      publish: async ({ kind, name }, message) => {
        await step('publish');
        for (const queue of kind === 'queue' ? [name] : (this.topics.get(name) ?? [])) this.put(queue, message);
        await step('confirm');
      },
      consume: async ({ name, subscription, prefetch, deadLetterQueue }, onDelivery) => {
        await step('consume');
        const queue = subscription ? `${name}.${subscription}` : name;
        if (subscription) this.topics.set(name, new Set(this.topics.get(name)).add(queue));
        const deliver = (stored: Stored) => {
          consumer.room--;
          unsettled.set(stored, queue);
          const settle = () => {
            unsettled.delete(stored);
            consumer.room++;
            this.pump();
          };
          const { message } = stored;
          const count = ++stored.deliveries;
          onDelivery({
            message,
            count: counts || count === 1 ? count : 'again',
            reply: async (reply) => {
              await step('reply');
              const receive = this.replyQueues.get(message.replyTo as string);
              if (!receive) throw failedCall('not_found', 'not_sent', 'no such reply queue');
              receive(reply);
            },
            ack: () => step('ack').then(settle),
            retry: async (copy, delay) => {
              setTimeout(() => (counts ? this.put(queue, message, count) : this.put(queue, copy)), delay);
              settle();
            },
            deadLetter: async (copy) => {
              await step('deadLetter');
              this.put(deadLetterQueue, copy);
              settle();
            },
          });
        };
        const consumer = { queue, room: prefetch, deliver };
        const cancel = async () => void this.consumers.delete(consumer);
        this.consumers.add(consumer);
        cleanups.push(cancel);
        this.pump();
        await step('subscribed');
        return { cancel, backlog: hasBacklog ? async () => this.queue(queue).length : undefined };
      },
      openReplyQueue: async (onReply) => {
        await step('replyQueue');
        const address = `replies-${this.replyAddresses.length}`;
        this.replyAddresses.push(address);
        this.replyQueues.set(address, onReply);
        cleanups.push(() => this.replyQueues.delete(address));
        return address;
      },
      close: async () => end(),
    };
  }
}
