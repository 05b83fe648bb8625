import { RosettaError } from '../../rosetta/error.js';
import type { Headers, Service, Settings } from '../contract.js';
import { openDriver } from './connector.js';
import type { QueueDefinition, Source, StoredDeadLetter } from './driver.js';
import { HEADER, idOf, revived, usersHeaders, wholeNumberIn } from './headers.js';
import { Session } from './session.js';
import { nameOf, numberIn, sourceOf } from './settings.js';

/** A message that could not be served. One that a broker set aside by itself may have no more than a body. */
export interface DeadLetter {
  readonly id: string | undefined;
  readonly operation: string | undefined;
  readonly source: string;
  readonly code: string | undefined;
  readonly reason: string | undefined;
  readonly at: string | undefined;
  readonly attempts: number | undefined;
  readonly contentType: string | undefined;
  readonly headers: Headers;
  readonly body: Uint8Array;
  /** Queues it again, with its id and all its attempts before it. Call it before asking for the next letter. */
  replay(): Promise<void>;
}

/** The dead letters of a service's brokers, over links of their own. Nothing is consumed. */
export async function* readDeadLetters(
  definition: QueueDefinition,
  connector: Settings,
  brokers: readonly Settings[],
  service: Service,
): AsyncGenerator<DeadLetter> {
  const all = (brokers.length > 0 ? brokers : [{}]).map((own) => sourceOf(connector, own, definition.defaultQueue));
  const sources = new Map(all.map((source) => [`${source.kind} ${nameOf(source)}`, source]));
  const { driver, redact } = await openDriver(definition, connector, service);
  // A link may hold the letters that it has shown until it closes, and the next source's may be among them.
  for (const source of sources.values()) {
    const session = new Session(redact, numberIn(connector, 'connectTimeout'));
    try {
      await session.open(driver);
      yield* lettersOf(source, session);
    } finally {
      session.end('the dead letters have been read');
      await session.closed();
    }
  }
}

async function* lettersOf(source: Source, session: Session): AsyncGenerator<DeadLetter> {
  const letters = await session.use(async (link) => link.deadLetters?.(source)[Symbol.asyncIterator]());
  if (!letters)
    throw new RosettaError('unsupported', "this transport cannot list dead letters; use the broker's tools");
  for (;;) {
    const { done, value } = await session.use(() => letters.next());
    if (done) return;
    // Several sources may share a dead-letter queue, and a letter must go back to its own.
    const origin = value.message.headers[HEADER.deadSource];
    if (origin === undefined || origin === nameOf(source)) yield described(value, source, session);
  }
}

function described(stored: StoredDeadLetter, source: Source, session: Session): DeadLetter {
  const { message } = stored;
  const { headers, contentType, body } = message;
  return {
    id: idOf(message),
    operation: headers[HEADER.operation],
    source: nameOf(source),
    code: headers[HEADER.deadCode],
    reason: headers[HEADER.deadReason],
    at: headers[HEADER.deadAt],
    attempts: wholeNumberIn(message, HEADER.deadAttempts),
    contentType,
    headers: usersHeaders(message),
    body,
    replay: () => session.use(() => stored.replay(revived(message))),
  };
}
