import type { Channel, ChannelModel } from 'amqplib';
import { Once } from '../brokers/once.js';
import type { Settings } from '../contract.js';
import type { Source } from '../queue/index.js';
import { nameOf } from '../queue/settings.js';
import { NOT_FOUND, replyCodeOf, setupError } from './errors.js';

/** Makes the queues and exchanges that are missing, and uses those that exist as they are. */
export class Topology {
  private readonly known = new Once<unknown>();

  constructor(private readonly connection: () => Promise<ChannelModel>) {}

  queue(name: string, { declare, queueType }: Settings): Promise<unknown> {
    return this.known.get(`queue ${name}`, async () => {
      if (declare === false) return;
      // A type that was asked for is asserted, so that a classic queue cannot pass for a quorum queue.
      if (queueType === undefined && (await this.exists((channel) => channel.checkQueue(name)))) return;
      const queueArguments = queueType === 'quorum' ? { 'x-queue-type': queueType } : undefined;
      await this.onSpareChannel((channel) => channel.assertQueue(name, { durable: true, arguments: queueArguments }));
    });
  }

  forgetQueue(name: string): void {
    this.known.forget(`queue ${name}`);
  }

  /** Publishing to one that is missing would close the channel, so it is always looked for first. */
  exchange(name: string, { declare }: Settings): Promise<unknown> {
    return this.known.get(`exchange ${name}`, async () => {
      const check = (channel: Channel): Promise<unknown> => channel.checkExchange(name);
      if (declare === false) await this.onSpareChannel(check);
      else if (!(await this.exists(check)))
        await this.onSpareChannel((channel) => channel.assertExchange(name, 'topic', { durable: true }));
    });
  }

  async source(source: Source): Promise<void> {
    const { kind, name, settings } = source;
    const queue = nameOf(source);
    await this.queue(queue, settings);
    if (kind === 'queue' || settings.declare === false) return;
    await this.exchange(name, settings);
    await this.onSpareChannel((channel) =>
      channel.bindQueue(queue, name, (settings.routingKey as string | undefined) ?? '#'),
    );
  }

  /** A refusal closes the channel that it comes on, so it must not be one that carries messages. */
  async onSpareChannel<Result>(work: (channel: Channel) => Promise<Result>): Promise<Result> {
    let channel: Channel | undefined;
    try {
      channel = await (await this.connection()).createChannel();
      channel.on('error', () => {});
      return await work(channel);
    } catch (error) {
      throw setupError(error);
    } finally {
      await channel?.close().catch(() => {});
    }
  }

  private exists(check: (channel: Channel) => Promise<unknown>): Promise<boolean> {
    return this.onSpareChannel((channel) =>
      check(channel).then(
        () => true,
        (error) => replyCodeOf(error) !== NOT_FOUND && Promise.reject(error),
      ),
    );
  }
}
