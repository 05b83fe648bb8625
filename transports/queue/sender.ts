import type { RosettaError } from '../../rosetta/error.js';
import type { Call, Dispatcher, Payload } from '../contract.js';
import { failedCall } from '../errors.js';
import type { Connection } from './connection.js';
import type { Destination, QueueMessage } from './driver.js';
import { HEADER } from './headers.js';
import { Outbox } from './outbox.js';
import { Progress } from './progress.js';
import { Replies } from './replies.js';
import type { Session } from './session.js';
import { nowhere, numberIn } from './settings.js';

interface Channel {
  readonly outbox: Outbox;
  readonly replies: Replies;
}

/** Sends to one queue or topic, on whichever link is up. */
export class QueueDispatcher implements Dispatcher {
  private readonly channels = new WeakMap<Session, Channel>();

  constructor(
    private readonly connection: Connection,
    /** A service that only receives need not have one. */
    private readonly destination: Destination | undefined,
  ) {}

  send(call: Call): Promise<void> {
    return this.attempt<void>(call, ({ outbox }, destination, message, progress) =>
      outbox.publish(destination, message, progress, () => progress.succeed()),
    );
  }

  async dispatch(call: Call): Promise<Payload> {
    if (this.destination?.kind === 'topic') {
      throw failedCall('config', 'not_sent', `the topic ${this.destination.name} has no single reply; use send`);
    }
    return this.attempt<Payload>(call, async ({ outbox, replies }, destination, message, progress) => {
      const replyTo = await replies.open();
      outbox.publish(destination, replies.expect({ destination, message }, replyTo, progress), progress);
    });
  }

  private async attempt<Result>(
    call: Call,
    begin: (channel: Channel, destination: Destination, message: QueueMessage, progress: Progress<Result>) => unknown,
  ): Promise<Result> {
    const { destination } = this;
    if (!destination) throw nowhere('dispatcher');
    const { id, operation } = call;
    const { contentType, body } = call.payload();
    const headers = { ...call.headers, [HEADER.id]: id, [HEADER.operation]: operation };
    const progress = new Progress<Result>(call);
    this.connection
      .now()
      .then((session) =>
        begin(this.channelOn(session, destination), destination, { id, contentType, body, headers }, progress),
      )
      .catch((error: RosettaError) => progress.breakOff(error));
    return progress.outcome;
  }

  private channelOn(session: Session, { settings }: Destination): Channel {
    let channel = this.channels.get(session);
    if (!channel) {
      const outbox = new Outbox(session, numberIn(settings, 'maxUnconfirmed'));
      channel = { outbox, replies: new Replies(session, this.connection.logger) };
      this.channels.set(session, channel);
    }
    return channel;
  }
}
