import { setTimeout as sleep } from 'node:timers/promises';
import type { IMessage } from '@stomp/stompjs';
import { failedCall } from '../errors.js';
import type {
  Consumer,
  Destination,
  Link,
  QueueDelivery,
  QueueMessage,
  Source,
  StoredDeadLetter,
} from '../queue/index.js';
import {
  copyFrameOf,
  frameOf,
  type Incoming,
  incomingFrom,
  type MessageType,
  replyFrameOf,
  replyFrom,
  SUBSCRIPTION_HEADERS,
} from './messages.js';
import type { StompSession, Subscription } from './session.js';

// STOMP cannot ask how many messages a queue has, so the dead letters have all come when none has for this long.
const QUIET = 1000;
const MAX_PREFETCH = 32_766;

const isPlainTopic = ({ kind, settings }: Destination): boolean => kind === 'topic' && settings.virtualTopic === false;

function addressOf(destination: Destination): string {
  const { kind, name } = destination;
  return kind === 'queue' ? `/queue/${name}` : `/topic/${isPlainTopic(destination) ? '' : 'VirtualTopic.'}${name}`;
}

// ActiveMQ copies a virtual topic into a queue for each subscription, where a dot in its name would not match.
function sourceAddressOf(source: Source): string {
  if (source.kind === 'queue' || isPlainTopic(source)) return addressOf(source);
  return `/queue/Consumer.${source.subscription?.replaceAll('.', '_')}.VirtualTopic.${source.name}`;
}

export class JmsLink implements Link {
  constructor(private readonly session: StompSession) {}

  async publish(destination: Destination, message: QueueMessage): Promise<void> {
    await this.session.send(
      addressOf(destination),
      frameOf(message, destination.settings.messageType as MessageType | undefined),
    );
  }

  async consume(source: Source, onDelivery: (delivery: QueueDelivery) => void): Promise<Consumer> {
    const { session } = this;
    const address = sourceAddressOf(source);
    let unsettled = 0;
    let isCancelled = false;
    // Unsubscribing gives back all that is held, so it has to wait until that has been settled.
    const leaveIfDone = async (): Promise<void> => {
      if (isCancelled && unsettled === 0) await subscription.unsubscribe();
    };

    const deliver = (frame: IMessage, { message, refusal }: Incoming, count: QueueDelivery['count']): void => {
      const ack = async (): Promise<void> => {
        if (source.settings.acknowledgement === 'dups-ok') frame.ack();
        // The broker cannot be asked again to take this one, so the link must end and give it back.
        else await session.acknowledge(frame).catch((error: Error) => Promise.reject(new Error(error.message)));
        unsettled--;
        await leaveIfDone();
      };
      const move = (copy: QueueMessage, to: string): Promise<void> =>
        session.send(to, copyFrameOf(copy, frame)).then(ack);
      onDelivery({
        message,
        refusal,
        count,
        ack,
        reply: (reply) => session.send(message.replyTo ?? '', replyFrameOf(reply, frame)),
        // A copy sent to a plain topic would reach the other subscribers too.
        retry: async (copy) => (isPlainTopic(source) ? deliver(frame, { message: copy }, 1) : move(copy, address)),
        deadLetter: (copy) => move(copy, `/queue/${source.deadLetterQueue}`),
      });
    };

    const prefetch = (source.settings.sessionCount as number | undefined) ?? source.prefetch;
    const subscription = await this.subscribe(address, prefetch, (frame) => {
      if (isCancelled) return;
      unsettled++;
      deliver(frame, incomingFrom(frame), frame.headers.redelivered === 'true' ? 'again' : 1);
    });
    return {
      cancel: () => {
        isCancelled = true;
        return leaveIfDone();
      },
    };
  }

  // The name is private to the connection, and the broker shows others a real one.
  async openReplyQueue(onReply: (reply: QueueMessage) => void): Promise<string> {
    const address = '/temp-queue/replies';
    await this.session.subscribe(address, SUBSCRIPTION_HEADERS, (frame) => onReply(replyFrom(frame)));
    return address;
  }

  async *deadLetters(source: Source): AsyncIterable<StoredDeadLetter> {
    const frames: IMessage[] = [];
    await this.subscribe(`/queue/${source.deadLetterQueue}`, MAX_PREFETCH, (frame) => frames.push(frame));
    for (let count = -1; count < frames.length; await sleep(QUIET)) count = frames.length;
    for (const frame of [...frames]) {
      const replay = async (copy: QueueMessage): Promise<void> => {
        if (isPlainTopic(source))
          throw failedCall('unsupported', 'not_sent', 'a plain topic cannot be sent to for one subscription alone');
        await this.session.send(sourceAddressOf(source), copyFrameOf(copy, frame));
        await this.session.acknowledge(frame);
      };
      yield { message: incomingFrom(frame).message, replay };
    }
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private subscribe(address: string, prefetch: number, onFrame: (frame: IMessage) => void): Promise<Subscription> {
    const headers = {
      ...SUBSCRIPTION_HEADERS,
      ack: 'client-individual',
      'activemq.prefetchSize': String(Math.min(prefetch, MAX_PREFETCH)),
    };
    return this.session.subscribe(address, headers, onFrame);
  }
}
