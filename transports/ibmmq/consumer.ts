import type { RosettaError } from '../../rosetta/error.js';
import type { Service } from '../contract.js';
import { withDelivery } from '../errors.js';
import type { Consumer, QueueDelivery, Source } from '../queue/index.js';
import type { ClientProcess, Mqi } from './client/process.js';
import type { Received } from './client/protocol.js';
import { MQ } from './constants.js';
import { deadLetterFor, type Policy } from './dead-letters.js';
import { readMessage } from './incoming.js';
import { replyFor } from './outgoing.js';
import type { MqError } from './reasons.js';
import type { MqSettings } from './settings.js';

/** A unit of work belongs to a connection, so each message that is held has a connection of its own. */
export class MqConsumer implements Consumer {
  private readonly settings: MqSettings;
  private readonly sessions: Mqi[] = [];
  /** Each resolves when its session's get has ended, and any message has been handed on. */
  private readonly gets = new Map<Mqi, Promise<void>>();
  private isCancelled = false;

  constructor(
    private readonly source: Source,
    private readonly policy: Policy,
    private readonly service: Service,
    private readonly onDelivery: (delivery: QueueDelivery) => void,
    private readonly onLost: (error: unknown) => void,
  ) {
    this.settings = source.settings;
  }

  async start(client: ClientProcess): Promise<void> {
    const { sessions, source } = this;
    try {
      while (sessions.length < (this.settings.sessionCount ?? source.prefetch)) {
        const mqi = await client.connect();
        sessions.push(mqi);
        await mqi('open', source.name, 'requests');
      }
    } catch (error) {
      await Promise.all(sessions.map((mqi) => client.release(mqi)));
      throw error;
    }
    for (const mqi of sessions) this.takeNext(mqi);
  }

  async cancel(): Promise<void> {
    this.isCancelled = true;
    await Promise.all([...this.gets].flatMap(([mqi, get]) => [mqi('interrupt'), get]));
  }

  private takeNext(mqi: Mqi): void {
    if (this.isCancelled) return;
    const get = mqi('take').then((received) => received && this.onDelivery(this.delivery(mqi, received)));
    this.gets.set(mqi, get.catch(this.onLost));
  }

  private delivery(mqi: Mqi, received: Received): QueueDelivery {
    const { settings, service, source, policy } = this;
    const incoming = readMessage(received, service, settings.imsBridgeTarget);
    const { ReplyToQ, ReplyToQMgr, BackoutCount } = received.descriptor;
    const end = async (verb: 'commit' | 'backOut'): Promise<void> => {
      // Even if it was backed out, the message is no longer held, and settling cannot be tried again.
      await mqi(verb).catch((error: RosettaError) => Promise.reject(withDelivery(error, 'unknown')));
      this.takeNext(mqi);
    };
    return {
      message: incoming.message,
      refusal: incoming.refusal,
      count: BackoutCount + 1,
      maxAttempts: policy.threshold,
      async reply(reply) {
        const to = { queue: ReplyToQ, queueManager: ReplyToQMgr };
        const put = (persistence?: number): Promise<void> =>
          mqi('put', to, replyFor(incoming, reply, settings, service.options, persistence));
        await put().catch((error: MqError) =>
          error.reasonCode === MQ.MQRC_PERSISTENT_NOT_ALLOWED ? put(MQ.MQPER_NOT_PERSISTENT) : Promise.reject(error),
        );
      },
      ack: () => end('commit'),
      retry: () => end('backOut'),
      async deadLetter(copy) {
        await mqi('put', { queue: policy.queue }, deadLetterFor(incoming, copy, source.name, policy));
        await end('commit');
      },
    };
  }
}
