import { RosettaError } from '../../rosetta/error.js';
import type { Service } from '../contract.js';
import { HEADER, wholeNumberIn } from '../queue/headers.js';
import type { QueueMessage, Source, StoredDeadLetter } from '../queue/index.js';
import type { Mqi } from './client/process.js';
import type { Outgoing } from './client/protocol.js';
import { ENCODING, MQ, UTF_8 } from './constants.js';
import { writeDlh } from './headers/dlh.js';
import { folderName, writeFolder } from './headers/folders.js';
import { type Incoming, readMessage } from './incoming.js';
import { described, type Framed, withRfh2 } from './outgoing.js';
import { propertiesIn, propertiesOf } from './properties.js';
import { MqError } from './reasons.js';

/** What the definitions of a queue and its queue manager say about messages that fail. */
export interface Policy {
  readonly threshold: number;
  readonly queue: string;
  /** By MQ's custom, a backout queue's messages have no MQDLH. */
  readonly isBackoutQueue: boolean;
  /** The queue manager's own, which is everyone's. */
  readonly isShared: boolean;
  readonly queueManager: string;
}

/** It is empty where the user may not ask, or the attributes do not apply. */
export async function inquire(
  mqi: Mqi,
  queue: string | undefined,
  ...selectors: number[]
): Promise<(string | number)[]> {
  try {
    return await mqi('inquire', queue, selectors);
  } catch (error) {
    if (error instanceof MqError && !error.endsLink) return [];
    throw error;
  }
}

export async function policyOf(mqi: Mqi, { name, settings, deadLetterQueue }: Source): Promise<Policy> {
  const [base] = await inquire(mqi, name, MQ.MQCA_BASE_Q_NAME);
  const local = (base || name) as string;
  const [threshold = 0, backout] = await inquire(mqi, local, MQ.MQIA_BACKOUT_THRESHOLD, MQ.MQCA_BACKOUT_REQ_Q_NAME);
  const [queueManager = '', dead] = await inquire(mqi, undefined, MQ.MQCA_Q_MGR_NAME, MQ.MQCA_DEAD_LETTER_Q_NAME);
  // A broker of a dead-letter queue must not feed itself.
  const queue = [settings.deadLetterQueue, backout, dead].find((other) => other && other !== name) ?? deadLetterQueue;
  return { threshold, queue, isBackoutQueue: queue === backout, isShared: queue === dead, queueManager } as Policy;
}

const isOurs = (name: string): boolean => /^rt-(?!h-)/.test(name);

/** The original's bytes and folders, with our headers as they are in `copy`. */
function reframed({ folders, shape, data }: Incoming, { id, headers }: QueueMessage): Framed {
  // The MsgId is kept, so a message that was bare can be so again.
  const isNeeded = ([name, value]: [string, string]): boolean => isOurs(name) && (name !== HEADER.id || value !== id);
  const usr = [
    ...propertiesIn(folders, 'usr').filter(({ name }) => !isOurs(name)),
    ...propertiesOf(Object.fromEntries(Object.entries(headers).filter(isNeeded))),
  ];
  const kept = folders.filter((folder) => folderName(folder) !== 'usr');
  if (usr.length > 0) kept.push(writeFolder({ name: 'usr', value: usr }));
  return kept.length > 0 ? withRfh2({ shape, data }, kept) : { shape, data };
}

function copyOf({ descriptor }: Incoming, framed: Framed, { replyTo }: QueueMessage): Outgoing {
  const isAnswered = descriptor.MsgType === MQ.MQMT_REQUEST && !replyTo;
  return described(framed, {
    ...descriptor,
    // Its arrival and delivery have been reported once.
    Report: descriptor.Report & ~(MQ.MQRO_COA_WITH_FULL_DATA | MQ.MQRO_COD_WITH_FULL_DATA),
    ...(isAnswered && { MsgType: MQ.MQMT_DATAGRAM, Report: 0, ReplyToQ: '', ReplyToQMgr: '' }),
  });
}

export function deadLetterFor(original: Incoming, copy: QueueMessage, source: string, policy: Policy): Outgoing {
  const framed = reframed(original, copy);
  const attempts = wholeNumberIn(copy, HEADER.deadAttempts);
  // A copy without its history is one that did not fit, and only the queue manager's own queue demands an MQDLH.
  if (policy.isBackoutQueue || (attempts === undefined && !policy.isShared)) return copyOf(original, framed, copy);
  const digits = (copy.headers[HEADER.deadAt] ?? new Date().toISOString()).replace(/\D/g, '');
  const own = { format: MQ.MQFMT_DEAD_LETTER_HEADER, encoding: ENCODING.big, ccsid: UTF_8 };
  const fields = {
    Reason: (attempts ?? 0) > 1 ? MQ.MQRC_BACKOUT_THRESHOLD_REACHED : MQ.MQFB_APPL_FIRST,
    DestQName: source,
    DestQMgrName: policy.queueManager,
    PutApplType: MQ.MQAT_DEFAULT,
    PutApplName: 'rosettatype',
    PutDate: digits.slice(0, 8),
    PutTime: digits.slice(8, 16),
  };
  return copyOf(
    original,
    { shape: own, data: Buffer.concat([writeDlh(fields, framed.shape, own), framed.data]) },
    copy,
  );
}

export async function* browseDeadLetters(mqi: Mqi, source: Source, service: Service): AsyncIterable<StoredDeadLetter> {
  const { queue, isShared } = await policyOf(mqi, source);
  await mqi('open', queue, 'browsing');
  // One that is replayed may fail again at once, and must not be met a second time.
  const [depth = Infinity] = await inquire(mqi, queue, MQ.MQIA_CURRENT_Q_DEPTH);
  for (let count = 0; count < Number(depth); count++) {
    const received = await mqi('browse');
    if (!received) return;
    const letter = readMessage(received, service);
    if (isShared && !letter.message.headers[HEADER.deadSource]) continue;
    const replay = async (copy: QueueMessage): Promise<void> => {
      try {
        if (!(await mqi('removeBrowsed'))) throw new RosettaError('not_found', 'the dead letter has gone');
        await mqi('put', { queue: source.name }, copyOf(letter, reframed(letter, copy), copy));
      } catch (error) {
        await mqi('backOut');
        throw error;
      }
      await mqi('commit');
    };
    yield { message: letter.message, replay };
  }
}
