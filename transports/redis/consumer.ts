import { randomUUID } from 'node:crypto';
import { claimAfterIn } from '../brokers/settings.js';
import { isForAnother } from '../brokers/topics.js';
import { Window } from '../brokers/window.js';
import { failedCall, messageOf } from '../errors.js';
import type { Consumer, LinkEvents, QueueDelivery, QueueMessage, Source } from '../queue/index.js';
import type { Command, Connection } from './connections.js';
import { type Entry, fieldsOf, messageFrom, type Read } from './entries.js';
import { ACKNOWLEDGE, RECLAIM, TIDY } from './scripts.js';

// Also how long cancelling may take, and how late a retry may be noticed.
const BLOCK = 100;
const RECLAIM_INTERVAL = 1000;

/** One member of a stream's consumer group. It keeps touching what it holds, so only a dead one's entries fall idle. */
export class StreamConsumer implements Consumer {
  private readonly name = randomUUID();
  private readonly group: string;
  private readonly claimAfter: number;
  private readonly window: Window<string>;
  private reclaimAt = 0;
  private loop: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: Source,
    private readonly command: Command,
    private readonly onDelivery: (delivery: QueueDelivery) => void,
  ) {
    this.group = source.subscription ?? (source.settings.group as string | undefined) ?? 'rosettatype';
    this.claimAfter = claimAfterIn(source.settings);
    this.window = new Window(source.prefetch);
  }

  /** A queue's group takes what was sent before it existed; a subscription begins now. */
  async join(): Promise<void> {
    const { kind, name } = this.source;
    await this.command('XGROUP', 'CREATE', name, this.group, kind === 'queue' ? '0' : '$', 'MKSTREAM').catch(
      (error) => {
        if (!messageOf(error).startsWith('BUSYGROUP')) throw error;
      },
    );
  }

  start(reader: Connection, { onLost }: LinkEvents): void {
    this.loop = this.pull(reader.command).catch(onLost).finally(reader.close);
    this.timer = setInterval(() => this.keepAlive().catch(onLost), this.claimAfter / 3);
  }

  async cancel(): Promise<void> {
    this.window.shut();
    await this.loop;
  }

  async close(): Promise<void> {
    this.window.shut();
    clearInterval(this.timer);
    await this.setIdle([...this.window.held], this.claimAfter);
  }

  private async pull(read: Command): Promise<void> {
    const { group, name, claimAfter } = this;
    const stream = this.source.name;
    for (let room = await this.window.room(); room > 0; room = await this.window.room()) {
      if (Date.now() >= this.reclaimAt) {
        this.reclaimAt = Date.now() + RECLAIM_INTERVAL;
        const taken = await read<[Entry, number][]>('EVAL', RECLAIM, 1, stream, group, name, claimAfter, room);
        if (taken.length === room) this.reclaimAt = 0;
        for (const [entry, count] of taken) await this.deliver(entry, count);
        continue;
      }
      const fresh = await read<Read>(
        'XREADGROUP',
        'GROUP',
        group,
        name,
        'COUNT',
        room,
        'BLOCK',
        BLOCK,
        'STREAMS',
        stream,
        '>',
      );
      for (const entry of fresh?.[0][1] ?? []) await this.deliver(entry, 1);
    }
  }

  private async deliver(entry: Entry, count: number): Promise<void> {
    const { source, window, command } = this;
    const id = entry[0].toString();
    const message = messageFrom(entry);
    const ack = async (): Promise<void> => {
      await command('EVAL', ACKNOWLEDGE, 1, source.name, this.group, id, source.kind);
      window.release(id);
    };
    // A stall of this very process can make its own entries look abandoned.
    if (window.held.has(id)) return;
    if (isForAnother(source, message)) return ack();
    window.held.add(id);
    this.onDelivery({
      message,
      count,
      ack,
      reply: (reply) => this.reply(message.replyTo ?? '', reply),
      retry: async () => {
        window.release(id);
        await this.setIdle([id], this.claimAfter);
        this.reclaimAt = 0;
      },
      deadLetter: (copy) => command('XADD', source.deadLetterQueue, '*', ...fieldsOf(copy)).then(ack),
    });
  }

  private async reply(stream: string, reply: QueueMessage): Promise<void> {
    const id = await this.command('XADD', stream, 'NOMKSTREAM', '*', ...fieldsOf(reply));
    if (id === null) throw failedCall('not_found', 'not_sent', 'the reply stream is gone');
  }

  private async keepAlive(): Promise<void> {
    const { name, kind } = this.source;
    await this.setIdle([...this.window.held], 0);
    await this.command('EVAL', TIDY, 1, name, this.group, this.claimAfter, kind);
  }

  // JUSTID leaves the delivery count as it is.
  private async setIdle(ids: string[], idle: number): Promise<void> {
    if (ids.length > 0)
      await this.command('XCLAIM', this.source.name, this.group, this.name, 0, ...ids, 'IDLE', idle, 'JUSTID');
  }
}
