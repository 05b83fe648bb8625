import { resolve } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { EBCDIC_CCSIDS } from '../../rosetta/text/ebcdic.js';
import type { Service, Settings, Transport } from '../contract.js';
import type { ConnectionSettings } from './client/protocol.js';

export const HEARTBEAT = 10_000;
export const MODEL_QUEUE = 'SYSTEM.DEFAULT.MODEL.QUEUE';
export const TRANSACTION_CODE = '^[!-~]{1,8}$';

export interface Transaction {
  readonly code?: string;
  readonly codeLength?: number;
  readonly commitMode?: 0 | 1;
  readonly segments?: readonly number[];
}

/** A connector's, with those of its broker or dispatcher laid over them. */
export interface MqSettings {
  readonly jmsTarget?: boolean;
  readonly imsBridgeTarget?: boolean;
  readonly headerByteOrder?: 'big' | 'little';
  readonly ccsid?: number;
  readonly messageFormat?: string;
  readonly persistent?: boolean;
  readonly expiry?: number;
  readonly priority?: number;
  readonly correlation?: 'messageId' | 'correlationId';
  readonly replyQueue?: string;
  readonly deadLetterQueue?: string;
  readonly sessionCount?: number;
  readonly heartbeat?: number;
  readonly transactions?: Readonly<Record<string, string | Transaction>>;
  readonly commitMode?: 0 | 1;
  readonly securityScope?: 'check' | 'full';
  readonly imsPassword?: string;
  readonly lterm?: string;
  readonly mapName?: string;
}

const text = (maxLength: number, description: string): object => ({
  type: 'string',
  minLength: 1,
  maxLength,
  description,
});
const flag = (description: string): object => ({ type: 'boolean', description });
const queueName = (description: string): object => ({ ...text(48, description), pattern: '^[A-Za-z0-9._/%]+$' });

const QUEUE = { queue: queueName('The queue, which must exist.') };
const DEAD_LETTERS = {
  deadLetterQueue: queueName("Default: the queue's BOQNAME, else the queue manager's DEADQ, else QUEUE.dead."),
};

const CONNECTION = {
  queueManager: text(48, 'Default: the default queue manager, or whichever the channel leads to.'),
  transportType: {
    enum: ['bindings', 'client'],
    description: "Default: client with a connectionName or a ccdtUrl, and otherwise as IBM's library decides.",
  },
  connectionName: text(264, 'host(port) or host:port. Several, with commas between, are tried in order.'),
  channel: text(20, 'The server-connection channel, with a connectionName.'),
  ccdtUrl: text(2048, 'A client channel definition table, in place of connectionName and channel.'),
  username: text(1024, 'The user for connection authentication.'),
  password: text(256, "That user's password."),
  tls: {
    type: 'object',
    additionalProperties: false,
    properties: {
      cipherSpec: text(32, 'Default ANY_TLS12_OR_HIGHER.'),
      peerName: text(1024, "The distinguished name to expect in the queue manager's certificate."),
      keyRepository: text(256, 'The key database, as a path.'),
      keyRepositoryPassword: text(256, 'In place of a stash file.'),
      certificateLabel: text(64, "The label of this client's certificate."),
    },
  },
  heartbeat: {
    type: 'integer',
    minimum: 1000,
    maximum: 2 ** 31 - 1,
    description: `How often the connection is probed, in milliseconds. Default ${HEARTBEAT}.`,
  },
  replyQueue: queueName(`A model queue, or a local queue for this service alone. Default ${MODEL_QUEUE}.`),
  jmsTarget: flag('Messages have an MQRFH2, which carries the operation, id and headers. Default false: a bare body.'),
  imsBridgeTarget: flag('The queue is that of the IMS bridge. Default false.'),
  headerByteOrder: { enum: ['big', 'little'], description: 'Of the MQRFH2 that is sent. Default big.' },
  ccsid: {
    type: 'integer',
    enum: [...EBCDIC_CCSIDS, 367, 819, 1208],
    description: 'What JSON and XML are sent in. Default 1208, and 37 for the IMS bridge.',
  },
  messageFormat: {
    ...text(8, 'The MQ format name of a record, such as MQSTR or MQIMSVS for one that is all text. Default: none.'),
    pattern: '^[A-Z0-9]+$',
  },
  persistent: flag('Default true, but false for a request without an MQRFH2 whose reply queue is temporary.'),
  expiry: {
    type: 'integer',
    minimum: 100,
    maximum: 99_999_999_900,
    description: 'How long a message may wait, in milliseconds. Default: for ever.',
  },
  priority: { type: 'integer', minimum: 0, maximum: 9, description: "Default: the queue's." },
  correlation: {
    enum: ['messageId', 'correlationId'],
    description: "Which of a request's ids the server is to put in its reply's CorrelId. Default messageId.",
  },
};

const code = { type: 'string', pattern: TRANSACTION_CODE, description: "Default: the operation's name." };
const commitMode = {
  type: 'integer',
  enum: [0, 1],
  description: '0 commits and then sends, 1 the reverse. Default 0.',
};

const IMS = {
  transactions: {
    type: 'object',
    description: 'The IMS transaction of each operation: its code, or a mapping.',
    additionalProperties: {
      type: ['string', 'object'],
      pattern: TRANSACTION_CODE,
      additionalProperties: false,
      properties: {
        code,
        commitMode,
        codeLength: { type: 'integer', minimum: 2, maximum: 80, description: 'With its blanks. Default 8.' },
        segments: {
          type: 'array',
          minItems: 1,
          items: { type: 'integer', minimum: 1 },
          description: 'How many bytes of the input go in each segment; the last repeats. Default: one segment.',
        },
      },
    },
  },
  commitMode,
  securityScope: { enum: ['check', 'full'], description: 'Default check.' },
  imsPassword: text(8, "The RACF password or PassTicket, for the MQIIH's Authenticator."),
  lterm: text(8, "The logical terminal's name that the program sees."),
  mapName: text(8, 'The MFS map name that the program sees.'),
};

export const SETTINGS: Transport['settings'] = {
  connector: { properties: { ...QUEUE, ...DEAD_LETTERS, ...CONNECTION, ...IMS } },
  broker: {
    properties: {
      ...QUEUE,
      ...DEAD_LETTERS,
      sessionCount: {
        type: 'integer',
        minimum: 1,
        description: 'How many connections take messages, each one at a time. Default: prefetch.',
      },
    },
  },
  dispatcher: { properties: QUEUE },
};

export const mistake = (reason: string): RosettaError => new RosettaError('config', reason, { delivery: 'not_sent' });

export const noTopics = (): RosettaError =>
  mistake('ibmmq has no topics; send to an alias queue of the topic, and consume the queue of a subscription');

export function connectionIn(settings: Settings, { directory }: Service): ConnectionSettings {
  const { queueManager, transportType, connectionName, channel, ccdtUrl, username, password, tls } =
    settings as ConnectionSettings;
  const isClient = (connectionName ?? ccdtUrl) !== undefined;
  if ((connectionName === undefined) !== (channel === undefined))
    throw mistake('connectionName and channel go together');
  if (connectionName && ccdtUrl) throw mistake('expected a connectionName or a ccdtUrl, found both');
  if (transportType === 'bindings' && (isClient || tls))
    throw mistake('transportType bindings takes no connectionName, channel, ccdtUrl or tls');
  if (tls && !isClient) throw mistake('tls needs a connectionName or a ccdtUrl');
  if (ccdtUrl && (tls?.cipherSpec ?? tls?.peerName))
    throw mistake('with a ccdtUrl, tls.cipherSpec and tls.peerName belong in that table');
  if (password && !username) throw mistake('a password needs a username');
  return {
    queueManager,
    transportType: isClient ? 'client' : transportType,
    connectionName: connectionName?.replace(/(?<=^|,)\s*([^,:()]+):(\d+)\s*(?=,|$)/g, '$1($2)'),
    channel,
    ccdtUrl,
    username,
    password,
    tls: tls && {
      ...tls,
      // Without one, the channel would be in the clear.
      cipherSpec: tls.cipherSpec ?? 'ANY_TLS12_OR_HIGHER',
      keyRepository: tls.keyRepository && resolve(directory, tls.keyRepository),
    },
  };
}
