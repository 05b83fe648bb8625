import { access, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Activity } from '../activity.js';
import { failedCall, messageOf } from '../errors.js';
import type {
  Consumer,
  Destination,
  Link,
  QueueDelivery,
  QueueMessage,
  Source,
  StoredDeadLetter,
} from '../queue/driver.js';
import { Chore } from './chore.js';
import { type Host, SpoolConsumer } from './consumer.js';
import { deadLettersIn } from './dead-letters.js';
import { namesIn, unlessGone } from './files.js';
import { folderName, isOwnerName, keyOf, subscriptionKey } from './layout.js';
import { Damage, readMessage } from './message-file.js';
import { Neighbours } from './neighbours.js';
import type { Store } from './store.js';

const SWEEP_INTERVAL = 1000;

/** One owner of a spool, from when its store has been opened. */
export class SpoolLink implements Link, Host {
  private readonly neighbours: Neighbours;
  private readonly sweeping: Chore;
  private readonly consumers: Consumer[] = [];
  private readonly work = new Activity();
  private collecting: Chore | undefined;

  constructor(
    readonly store: Store,
    readonly pollInterval: number,
    readonly onLost: (error: unknown) => void,
  ) {
    this.neighbours = new Neighbours(store, () => this.sweeping.wake());
    this.sweeping = new Chore(() => this.sweep(), { interval: SWEEP_INTERVAL, onError: onLost });
  }

  publish({ kind, name }: Destination, message: QueueMessage): Promise<void> {
    const folder = folderName(name);
    return this.track(() => (kind === 'queue' ? this.store.enqueue(folder, message) : this.fanOut(folder, message)));
  }

  consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    return this.track(async () => {
      const { store } = this;
      const { layout } = store;
      const key = keyOf(source);
      // A name that cannot be a folder's is better found now than with the first dead letter.
      folderName(source.deadLetterQueue);
      const folders = [layout.queue(key, 'ready'), layout.queue(key, 'delayed'), store.claimsOf(key)];
      if (source.subscription !== undefined) {
        folders.push(join(layout.topic(folderName(source.name)), folderName(source.subscription)));
      }
      for (const folder of folders) await store.prepare(folder);
      const consumer = new SpoolConsumer(this, source, onDelivery);
      this.consumers.push(consumer);
      this.sweeping.wake();
      return consumer;
    });
  }

  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const { layout, owner } = this.store;
    const folder = layout.owner(owner, 'replies');
    const collect = async (): Promise<void> => {
      for (const name of await namesIn(folder)) {
        const reply = await readMessage(join(folder, name));
        if (!(reply instanceof Damage)) onReply(reply);
        await rm(join(folder, name), { recursive: true });
      }
    };
    this.collecting = new Chore(collect, { interval: this.pollInterval, folder, onError: this.onLost });
    return owner;
  }

  deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    return deadLettersIn(this.store, source);
  }

  reply(address: string | undefined, message: QueueMessage): Promise<void> {
    return this.track(async () => {
      if (!address || !isOwnerName(address) || !(await this.neighbours.isAlive(address))) {
        throw new Error('the caller has gone');
      }
      await this.store.reply(address, message);
    });
  }

  track<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.work.track(work);
  }

  async close(): Promise<void> {
    await this.work.idle(Infinity);
    await Promise.all([this.sweeping.stop(), this.collecting?.stop(), ...this.consumers.map((each) => each.cancel())]);
    this.neighbours.close();
    await this.store.close();
  }

  private async sweep(): Promise<void> {
    // Without its folder, an owner's claims fail just as if others had been quicker.
    await access(this.store.layout.owner(this.store.owner, 'claims'));
    if (this.consumers.length > 0) await this.neighbours.sweep();
  }

  private async fanOut(topic: string, message: QueueMessage): Promise<void> {
    const subscriptions = await unlessGone(namesIn(this.store.layout.topic(topic))).catch((error) => {
      throw failedCall('unavailable', 'not_sent', `cannot read the spool: ${messageOf(error)}`);
    });
    for (const [index, subscription] of (subscriptions ?? []).entries()) {
      await this.store.enqueue(subscriptionKey(topic, subscription), message).catch((error) => {
        throw index === 0 ? error : new Error(`only some subscriptions have it: ${messageOf(error)}`);
      });
    }
  }
}
