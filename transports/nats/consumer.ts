import type { JsMsg, Consumer as PullConsumer } from '@nats-io/jetstream';
import { claimAfterIn } from '../brokers/settings.js';
import { isForAnother } from '../brokers/topics.js';
import { Window } from '../brokers/window.js';
import type { Consumer, LinkEvents, QueueDelivery, QueueMessage, Source } from '../queue/index.js';
import { messageFrom } from './messages.js';

/** What a consumer needs its link to do. */
export interface Outlets {
  reply(subject: string, reply: QueueMessage): Promise<void>;
  deadLetter(source: Source, letter: QueueMessage): Promise<void>;
}

// The least that the client allows. Cancelling waits it out, as a message may be on its way until then.
const PULL_LIFETIME = 1000;

/** Pulls from a durable consumer. It keeps telling the server what it holds, so only a dead one's messages time out. */
export class DurableConsumer implements Consumer {
  private readonly window: Window<JsMsg>;
  private readonly loop: Promise<void>;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly source: Source,
    private readonly durable: PullConsumer,
    private readonly outlets: Outlets,
    private readonly onDelivery: (delivery: QueueDelivery) => void,
    { onLost }: LinkEvents,
  ) {
    this.window = new Window(source.prefetch);
    this.loop = this.pull().catch(onLost);
    this.timer = setInterval(() => this.forEachHeld((held) => held.working()), claimAfterIn(source.settings) / 3);
  }

  async cancel(): Promise<void> {
    this.window.shut();
    await this.loop;
  }

  async backlog(): Promise<number> {
    return (await this.durable.info()).num_pending;
  }

  close(): void {
    this.window.shut();
    clearInterval(this.timer);
    this.forEachHeld((held) => held.nak());
  }

  private forEachHeld(tell: (held: JsMsg) => void): void {
    try {
      for (const held of this.window.held) tell(held);
    } catch {
      // The connection is closed, which the link reports, and the server takes the messages back by itself.
    }
  }

  private async pull(): Promise<void> {
    for (let room = await this.window.room(); room > 0; room = await this.window.room()) {
      for await (const received of await this.durable.fetch({ max_messages: room, expires: PULL_LIFETIME }))
        this.deliver(received);
    }
  }

  private deliver(received: JsMsg): void {
    const { source, window, outlets } = this;
    const { stream, streamSequence, deliveryCount } = received.info;
    const message = messageFrom(received.headers, received.data, `${stream}-${streamSequence}`);
    const settle = async (tell: () => void): Promise<void> => {
      tell();
      window.release(received);
    };
    const ack = (): Promise<void> => settle(() => received.ack());
    if (isForAnother(source, message)) {
      received.ack();
      return;
    }
    window.held.add(received);
    this.onDelivery({
      message,
      count: deliveryCount,
      ack,
      reply: (reply) => outlets.reply(message.replyTo ?? '', reply),
      retry: (_copy, delay) => settle(() => received.nak(Math.ceil(delay) || undefined)),
      deadLetter: (copy) => outlets.deadLetter(source, copy).then(ack),
    });
  }
}
