import { RosettaError } from '../../rosetta/error.js';
import type { Service } from '../contract.js';
import { withDelivery } from '../errors.js';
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
import { ClientProcess, type Mqi } from './client/process.js';
import type { ConnectionSettings, Outgoing } from './client/protocol.js';
import { MQ } from './constants.js';
import { MqConsumer } from './consumer.js';
import { browseDeadLetters, inquire, policyOf } from './dead-letters.js';
import type { ImsBridge } from './ims.js';
import { readMessage } from './incoming.js';
import { described, descriptorFor, messageFor, type ReplyQueue } from './outgoing.js';
import { outcomeOf } from './replies.js';
import { HEARTBEAT, MODEL_QUEUE, type MqSettings, noTopics } from './settings.js';

/** What stays the same from one link to the next. */
export interface Plan {
  readonly connection: ConnectionSettings;
  readonly settings: MqSettings;
  readonly service: Service;
  readonly ims: ImsBridge | undefined;
}

/** One connection that sends, one for replies, and one for each session of each consumer. */
export class MqLink implements Link {
  private readonly heartbeat: NodeJS.Timeout;
  private replyQueue: ReplyQueue | undefined;

  private constructor(
    private readonly plan: Plan,
    private readonly client: ClientProcess,
    private readonly sender: Mqi,
    private readonly events: LinkEvents,
  ) {
    // An idle connection learns of its end only from a call. This one never has anything to back out.
    this.heartbeat = setInterval(() => sender('backOut').catch(events.onLost), plan.settings.heartbeat ?? HEARTBEAT);
  }

  static async open(plan: Plan, events: LinkEvents): Promise<Link> {
    const client = new ClientProcess(plan.connection, events.onLost);
    events.signal.addEventListener('abort', () => client.close());
    return new MqLink(plan, client, await client.connect(), events);
  }

  async publish({ kind, name }: Destination, message: QueueMessage): Promise<void> {
    if (kind === 'topic') throw noTopics();
    let outgoing: Outgoing;
    try {
      outgoing = this.outgoing(name, message);
    } catch (error) {
      throw error instanceof RosettaError ? withDelivery(error, 'not_sent') : error;
    }
    await this.sender('send', { queue: name }, outgoing);
  }

  async consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    if (source.kind === 'topic') throw noTopics();
    const policy = await policyOf(this.sender, source);
    const consumer = new MqConsumer(source, policy, this.plan.service, onDelivery, this.events.onLost);
    await consumer.start(this.client);
    return consumer;
  }

  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const mqi = await this.client.connect();
    try {
      const name = await mqi('open', this.plan.settings.replyQueue ?? MODEL_QUEUE, 'replies');
      const [type = MQ.MQQDT_TEMPORARY_DYNAMIC] = await inquire(this.sender, name, MQ.MQIA_DEFINITION_TYPE);
      const [queueManager = ''] = await inquire(this.sender, undefined, MQ.MQCA_Q_MGR_NAME);
      this.replyQueue = { queueManager: String(queueManager), isTemporary: type === MQ.MQQDT_TEMPORARY_DYNAMIC };
      this.takeReplies(mqi, onReply).catch(this.events.onLost);
      return name;
    } catch (error) {
      await this.client.release(mqi);
      throw error;
    }
  }

  async *deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    yield* browseDeadLetters(await this.client.connect(), source, this.plan.service);
  }

  close(): Promise<void> {
    clearInterval(this.heartbeat);
    return this.client.close();
  }

  private outgoing(queue: string, message: QueueMessage): Outgoing {
    const { settings, service, ims } = this.plan;
    const descriptor = descriptorFor(message, settings, this.replyQueue);
    const framed = ims?.request(message) ?? messageFor(queue, message, descriptor, settings, service.options);
    return described(framed, descriptor);
  }

  private async takeReplies(mqi: Mqi, onReply: (reply: QueueMessage) => void): Promise<void> {
    const { service, ims } = this.plan;
    for (let received = await mqi('take'); received; received = await mqi('take')) {
      const incoming = readMessage(received, service, ims !== undefined);
      const isReport = received.descriptor.MsgType === MQ.MQMT_REPORT;
      const outcome = (isReport ? undefined : ims?.systemReply(incoming)) ?? outcomeOf(incoming);
      if (outcome) onReply({ ...incoming.message, contentType: outcome.contentType, body: outcome.body });
    }
  }
}
