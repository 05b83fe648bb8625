import type { RosettaError } from '../../rosetta/error.js';
import { setOwn } from '../../rosetta/objects.js';
import type { Headers } from '../contract.js';
import type { QueueMessage } from './driver.js';

/** Our headers on the wire. They are stored in queues, so their meanings cannot change. */
export const HEADER = {
  id: 'rt-id',
  operation: 'rt-operation',
  /** On a request: when its caller stops waiting, in epoch milliseconds. */
  deadline: 'rt-deadline',
  /** The attempts made before this copy was stored. On a fault: that the request was dropped after so many. */
  attempts: 'rt-attempts',
  deadAttempts: 'rt-dead-attempts',
  deadCode: 'rt-dead-code',
  deadReason: 'rt-dead-reason',
  deadAt: 'rt-dead-at',
  deadSource: 'rt-dead-source',
} as const;

// Brokers limit the size of headers.
const MAX_REASON_LENGTH = 1000;

export const idOf = (message: QueueMessage): string | undefined => message.headers[HEADER.id] ?? message.id;

export function wholeNumberIn({ headers }: QueueMessage, name: string): number | undefined {
  const text = headers[name];
  return text !== undefined && /^\d{1,16}$/.test(text) ? Number(text) : undefined;
}

/** What an operation sees: all but ours, named in lower case. */
export function usersHeaders({ headers }: QueueMessage): Headers {
  const kept: Record<string, string> = {};
  for (const spelling of Object.keys(headers)) {
    const name = spelling.toLowerCase();
    if (!name.startsWith('rt-')) setOwn(kept, name, headers[spelling]);
  }
  return kept;
}

/** The id is written out, as a broker may give the copy a new one of its own. */
export const copyAfter = (message: QueueMessage, id: string, attempts: number): QueueMessage => ({
  ...message,
  headers: { ...message.headers, [HEADER.id]: id, [HEADER.attempts]: String(attempts) },
});

/** Its attempts are put to 0, for a broker that consumes the dead-letter queue. */
export function deadLetterOf(spent: QueueMessage, { code, message }: RosettaError, source: string): QueueMessage {
  const reason = message.slice(0, MAX_REASON_LENGTH).toWellFormed();
  const headers = {
    ...spent.headers,
    [HEADER.attempts]: '0',
    [HEADER.deadAttempts]: spent.headers[HEADER.attempts],
    [HEADER.deadCode]: code,
    [HEADER.deadReason]: reason.replace(/\p{Cc}+/gu, ' '),
    [HEADER.deadAt]: new Date().toISOString(),
    [HEADER.deadSource]: source,
  };
  return { ...spent, headers };
}

/** A dead letter as a new message, with all its attempts before it and no caller waiting. */
export function revived(letter: QueueMessage): QueueMessage {
  const isHistory = (name: string): boolean =>
    name.startsWith('rt-dead-') || name === HEADER.attempts || name === HEADER.deadline;
  const headers = Object.fromEntries(Object.entries(letter.headers).filter(([name]) => !isHistory(name)));
  // Our callers' reply queues do not last, but a foreign caller's may.
  return HEADER.deadline in letter.headers ? { ...letter, headers, replyTo: undefined } : { ...letter, headers };
}
