import { randomUUID } from 'node:crypto';
import { markedFor } from '../brokers/topics.js';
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
import type { Command, Connections } from './connections.js';
import { StreamConsumer } from './consumer.js';
import { type Entry, fieldsOf, messageFrom, type Read } from './entries.js';

const CLOSE_TIMEOUT = 1000;
// A reply stream whose owner has died goes by itself after this long.
const REPLY_LIFETIME = 60_000;
const PAGE = 100;

export class RedisLink implements Link {
  private readonly consumers: StreamConsumer[] = [];
  private readonly replyStreams: string[] = [];

  private constructor(
    private readonly connections: Connections,
    private readonly command: Command,
    private readonly events: LinkEvents,
  ) {}

  static async open(connections: Connections, events: LinkEvents): Promise<Link> {
    const giveUp = (): void => connections.closeAll();
    events.signal.addEventListener('abort', giveUp);
    const { command } = await connections.add();
    events.signal.removeEventListener('abort', giveUp);
    return new RedisLink(connections, command, events);
  }

  // A topic has no stream until something subscribes, and nothing would ever trim one.
  async publish({ kind, name }: Destination, message: QueueMessage): Promise<void> {
    await this.command('XADD', name, ...(kind === 'topic' ? ['NOMKSTREAM'] : []), '*', ...fieldsOf(message));
  }

  async consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    const consumer = new StreamConsumer(source, this.command, onDelivery);
    await consumer.join();
    const reader = await this.connections.add();
    this.events.signal.throwIfAborted();
    this.consumers.push(consumer);
    consumer.start(reader, this.events);
    return consumer;
  }

  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const stream = `rt.reply.${randomUUID()}`;
    const reader = await this.connections.add();
    this.replyStreams.push(stream);
    const made = this.command<Buffer>('XADD', stream, 'MAXLEN', 0, '*', 'made', '');
    const [start] = await Promise.all([made, this.command('PEXPIRE', stream, REPLY_LIFETIME)]);
    this.readReplies(stream, start, reader.command, onReply).catch(this.events.onLost);
    return stream;
  }

  async *deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    const { command } = this;
    const stream = source.deadLetterQueue;
    const [newest] = await command<Entry[]>('XREVRANGE', stream, '+', '-', 'COUNT', 1);
    for (let from = '-'; newest; ) {
      const entries = await command<Entry[]>('XRANGE', stream, from, newest[0], 'COUNT', PAGE);
      for (const entry of entries) {
        const replay = async (copy: QueueMessage): Promise<void> => {
          await this.publish(source, markedFor(source, copy));
          await command('XDEL', stream, entry[0]);
        };
        yield { message: messageFrom(entry), replay };
        from = `(${entry[0]}`;
      }
      if (entries.length < PAGE) return;
    }
  }

  async close(): Promise<void> {
    const farewells = [
      ...this.consumers.map((consumer) => consumer.close()),
      ...this.replyStreams.map((stream) => this.command('DEL', stream)),
    ];
    await unlessLate(Promise.allSettled(farewells), Date.now() + CLOSE_TIMEOUT);
    this.connections.closeAll();
  }

  private async readReplies(
    stream: string,
    start: Buffer,
    read: Command,
    onReply: (reply: QueueMessage) => void,
  ): Promise<void> {
    let last = start;
    while (!this.events.signal.aborted) {
      const [, isThere, replies] = await Promise.all([
        read('XTRIM', stream, 'MINID', last),
        read('PEXPIRE', stream, REPLY_LIFETIME),
        read<Read>('XREAD', 'BLOCK', 1000, 'STREAMS', stream, last),
      ]);
      if (!isThere) throw new Error('the reply stream is gone');
      for (const entry of replies?.[0][1] ?? []) {
        [last] = entry;
        onReply(messageFrom(entry));
      }
    }
  }
}
