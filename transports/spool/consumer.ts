import { rename, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { delayUntil } from '../activity.js';
import type { Consumer, QueueDelivery, QueueMessage, Source } from '../queue/driver.js';
import { idOf } from '../queue/headers.js';
import { Chore } from './chore.js';
import { namesIn, tryMove } from './files.js';
import { type Entry, fileName, folderName, keyOf, parseFileName } from './layout.js';
import { Listing } from './listing.js';
import { Damage, readMessage } from './message-file.js';
import type { Store } from './store.js';

/** What a consumer needs of its link. */
export interface Host {
  readonly store: Store;
  readonly pollInterval: number;
  reply(address: string | undefined, message: QueueMessage): Promise<void>;
  /** Closing waits for such work. */
  track(work: () => Promise<void>): Promise<void>;
  onLost(error: unknown): void;
}

const MAX_CLAIMS_AT_ONCE = 64;
const FOREIGN_NAME = 'its name is not that of a message';

/** Claims one queue's messages, oldest first. Its folders must exist. */
export class SpoolConsumer implements Consumer {
  private readonly key: string;
  private readonly ready: Listing;
  private readonly delayed: Listing;
  private readonly claims: string;
  private readonly claiming: Chore;
  private readonly promoting: Chore;
  /** The rest of the last listing, newest first. */
  private candidates: string[] = [];
  private held = 0;
  private due: { readonly time: number; readonly timer: NodeJS.Timeout } | undefined;

  constructor(
    private readonly host: Host,
    private readonly source: Source,
    private readonly onDelivery: (delivery: QueueDelivery) => void,
  ) {
    const { store, pollInterval: interval, onLost: onError } = host;
    this.key = keyOf(source);
    this.ready = new Listing(store.layout.queue(this.key, 'ready'));
    this.delayed = new Listing(store.layout.queue(this.key, 'delayed'));
    this.claims = store.claimsOf(this.key);
    const { folder } = this.ready;
    this.claiming = new Chore(() => this.claimSome(), { interval, onError, folder, keepsProcessAlive: true });
    this.promoting = new Chore(() => this.promoteDue(), { interval, onError });
  }

  async cancel(): Promise<void> {
    await Promise.all([this.claiming.stop(), this.promoting.stop()]);
    clearTimeout(this.due?.timer);
  }

  async backlog(): Promise<number> {
    return (await namesIn(this.ready.folder)).length;
  }

  private async claimSome(): Promise<void> {
    const room = Math.min(this.source.prefetch - this.held, MAX_CLAIMS_AT_ONCE);
    if (room === 0) return;
    // A long listing is renewed now and then, as recovered messages belong at its front.
    if (this.candidates.length === 0 || this.ready.restLeft(this.host.pollInterval) <= 0) {
      this.candidates = (await this.ready.read()).reverse();
    }
    const names = this.candidates.splice(-room).reverse();
    // Every claim must have ended before a failure closes the link, which gives the claims back.
    const outcomes = await Promise.allSettled(names.map((name) => this.claim(name)));
    for (const outcome of outcomes) {
      if (outcome.status === 'rejected') throw outcome.reason;
      if (!outcome.value) continue;
      this.held++;
      this.onDelivery(outcome.value);
    }
    if (this.candidates.length > 0) this.claiming.wake();
  }

  private async claim(name: string): Promise<QueueDelivery | undefined> {
    const { store } = this.host;
    const entry = parseFileName(name);
    if (!entry) return void (await store.setAside(this.key, this.ready.folder, name, FOREIGN_NAME));
    const path = join(this.claims, name);
    if (!(await tryMove(join(this.ready.folder, name), path))) return undefined;
    const message = await readMessage(path);
    if (message instanceof Damage) return void (await store.setAside(this.key, this.claims, name, message.reason));
    // A foreign message may have no id, and this part of its name is the same in every delivery.
    return this.deliveryOf({ ...message, id: idOf(message) ?? entry.unique }, entry, path);
  }

  private deliveryOf(message: QueueMessage, entry: Entry, path: string): QueueDelivery {
    const { host } = this;
    const count = entry.deliveries + 1;
    const settle = (work: () => Promise<void>): Promise<void> =>
      host.track(async () => {
        await work();
        this.held--;
        this.claiming.wake();
      });
    return {
      message,
      count,
      reply: (reply) => host.reply(message.replyTo, reply),
      ack: () => settle(() => unlink(path)),
      retry: (_copy, delay) =>
        settle(async () => {
          const time = Date.now() + delay;
          const { folder } = delay === 0 ? this.ready : this.delayed;
          await rename(path, join(folder, fileName({ ...entry, time, deliveries: count })));
          if (delay > 0) this.promoteAt(time);
        }),
      deadLetter: (copy) =>
        settle(async () => {
          await host.store.enqueue(folderName(this.source.deadLetterQueue), copy);
          await unlink(path);
        }),
    };
  }

  private async promoteDue(): Promise<void> {
    const { delayed, ready } = this;
    const rest = delayed.restLeft(0);
    if (rest > 0) return this.promoteAt(Date.now() + rest);
    for (const name of await delayed.read()) {
      const entry = parseFileName(name);
      if (!entry) await this.host.store.setAside(this.key, delayed.folder, name, FOREIGN_NAME);
      else if (entry.time > Date.now()) return this.promoteAt(entry.time);
      else if (await tryMove(join(delayed.folder, name), join(ready.folder, name))) this.claiming.wake();
    }
  }

  private promoteAt(time: number): void {
    if (this.due && this.due.time <= time) return;
    clearTimeout(this.due?.timer);
    const wake = (): void => {
      this.due = undefined;
      this.promoting.wake();
    };
    this.due = { time, timer: setTimeout(wake, delayUntil(time)).unref() };
  }
}
