import type { JetStreamManager } from '@nats-io/jetstream';
import { Once } from '../brokers/once.js';
import { claimAfterIn } from '../brokers/settings.js';
import { failedCall, messageOf } from '../errors.js';
import type { Destination, Source } from '../queue/index.js';
import type { Nats } from './messages.js';

const NANOSECONDS = 1e6;

/** The names of streams and consumers may have no dots and little else. Different subjects get different names. */
const asName = (text: string): string =>
  text.replace(/[^A-Za-z0-9-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`);

/** Finds the stream that holds a subject, or makes one. */
export class Streams {
  private readonly known = new Once<string>();

  constructor(
    private readonly nats: Nats,
    private readonly manager: JetStreamManager,
  ) {}

  of({ kind, name: subject, settings }: Destination): Promise<string> {
    return this.known.get(subject, () =>
      this.setUp(async () => {
        if (/[\s*>]|^\.|\.$|\.\./.test(subject))
          throw failedCall('config', 'not_sent', `"${subject}" is not a plain NATS subject`);
        const [existing] = await this.manager.streams.names(subject).next();
        if (existing !== undefined) return existing;
        const { config } = await this.manager.streams.add({
          name: asName(subject),
          subjects: [subject],
          retention: kind === 'queue' ? 'workqueue' : 'interest',
          storage: 'file',
          // When it is full, the sender gets an error and no older message is dropped.
          discard: 'new',
          num_replicas: (settings.replicas as number | undefined) ?? 1,
        });
        return config.name;
      }),
    );
  }

  forget(subject: string): void {
    this.known.forget(subject);
  }

  /** Gives the names of the source's stream and durable consumer. */
  async consumerOf(source: Source): Promise<[stream: string, consumer: string]> {
    const stream = await this.of(source);
    const name = asName(source.subscription ?? source.name);
    const { consumers } = this.manager;
    const timing = { ack_wait: claimAfterIn(source.settings) * NANOSECONDS };
    await this.setUp(async () => {
      const existing = await consumers.info(stream, name).catch((error) => {
        if (error.code !== this.nats.jetstream.JetStreamApiCodes.ConsumerNotFound) throw error;
      });
      if (existing?.config.ack_wait === timing.ack_wait) return;
      if (existing) return consumers.update(stream, name, timing);
      return consumers.add(stream, {
        ...timing,
        durable_name: name,
        filter_subject: source.name,
        ack_policy: 'explicit',
        deliver_policy: source.kind === 'queue' ? 'all' : 'new',
        max_deliver: -1,
        // Messages that wait for a retry count towards this, and each consumer keeps to its own prefetch anyway.
        max_ack_pending: -1,
      });
    });
    return [stream, name];
  }

  private async setUp<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof this.nats.jetstream.JetStreamApiError && error.status === 400)
        throw failedCall('config', 'not_sent', error.message);
      throw (error as { code?: unknown }).code === 'config'
        ? error
        : failedCall('unavailable', 'not_sent', messageOf(error));
    }
  }
}
