import type { QueueMessage, Source } from '../queue/index.js';

// Where all subscriptions read one log, a message for one of them can only be added to that log with a mark.
const ONLY_FOR = 'rt-only-for';

export function markedFor({ subscription }: Source, message: QueueMessage): QueueMessage {
  return subscription === undefined
    ? message
    : { ...message, headers: { ...message.headers, [ONLY_FOR]: subscription } };
}

export function isForAnother({ subscription }: Source, { headers }: QueueMessage): boolean {
  return subscription !== undefined && (headers[ONLY_FOR] ?? subscription) !== subscription;
}
