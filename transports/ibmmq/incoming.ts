import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Service } from '../contract.js';
import { withDelivery } from '../errors.js';
import { HEADER } from '../queue/headers.js';
import type { QueueMessage } from '../queue/index.js';
import type { Descriptor, Received } from './client/protocol.js';
import { MQ } from './constants.js';
import { contentTypeOf } from './content.js';
import { type Dlh, readDlh } from './headers/dlh.js';
import { type Iih, readIih } from './headers/iih.js';
import { readRfh2 } from './headers/rfh2.js';
import { readSegments } from './headers/segments.js';
import type { Shape } from './headers/structure.js';
import { entriesOf, FLAT_HEADERS, propertiesIn } from './properties.js';

/** A message without its MQDLH and MQRFH2. */
interface Opened {
  readonly dlh?: Dlh;
  readonly folders: readonly string[];
  readonly usr: readonly [string, string][];
  /** For a JMS message: the members of its mcd and jms folders. */
  readonly jms?: Readonly<Record<string, string | undefined>>;
  readonly shape: Shape;
  readonly data: Uint8Array;
}

export interface Incoming extends Opened {
  readonly descriptor: Descriptor;
  readonly iih?: Iih;
  readonly message: QueueMessage;
  readonly refusal?: RosettaError;
}

export const hexOf = (id: Uint8Array): string => Buffer.from(id).toString('hex');

const shapeOf = ({ Format, Encoding, CodedCharSetId }: Descriptor): Shape => ({
  format: Format,
  encoding: Encoding,
  ccsid: CodedCharSetId,
});

function open({ descriptor, data }: Received): Opened {
  let [next, rest] = [shapeOf(descriptor), data];
  let dlh: Dlh | undefined;
  const folders: string[] = [];
  for (;;) {
    if (next.format === MQ.MQFMT_DEAD_LETTER_HEADER) {
      const header = readDlh(rest, next);
      dlh ??= header.dlh;
      ({ next, rest } = header);
    } else if (next.format === MQ.MQFMT_RF_HEADER_2) {
      const header = readRfh2(rest, next);
      for (const folder of header.folders) folders.push(folder);
      ({ next, rest } = header);
    } else break;
  }
  const [mcd, jms, usr] = ['mcd', 'jms', 'usr'].map((name) => entriesOf(propertiesIn(folders, name)));
  const fields = mcd.length > 0 ? Object.fromEntries([...jms, ...mcd]) : undefined;
  return { dlh, folders, usr, jms: fields, shape: next, data: rest };
}

/** IMS's segments are joined, as one record describes them all. */
function bodyOf({ shape, data, jms }: Opened, isFromIms: boolean): { shape: Shape; body: Uint8Array; iih?: Iih } {
  if (/^jms_(map|stream|object)$/.test(jms?.Msd ?? ''))
    throw new RosettaError('unsupported', `expected a JMS text or bytes message, found ${quote(jms?.Msd ?? '')}`);
  if (shape.format === MQ.MQFMT_IMS) {
    const { iih, rest } = readIih(data, shape);
    return { iih, shape: { ...shape, format: iih.Format }, body: Buffer.concat(readSegments(rest, shape)) };
  }
  // Without an MQIIH, the bridge gives the name of a map as the format.
  const hasSegments = shape.format === MQ.MQFMT_IMS_VAR_STRING || (isFromIms && shape.format !== MQ.MQFMT_STRING);
  return { shape, body: hasSegments ? Buffer.concat(readSegments(data, shape)) : data };
}

function messageOf(descriptor: Descriptor, { usr, dlh }: Opened, body: Uint8Array): QueueMessage {
  const { id, contentType, headers } = FLAT_HEADERS.read(usr, body, hexOf(descriptor.MsgId));
  const setAside = dlh && { [HEADER.deadSource]: dlh.DestQName, [HEADER.deadReason]: `MQ reason ${dlh.Reason}` };
  return {
    id,
    contentType,
    body,
    headers: { ...setAside, ...headers },
    correlationId: hexOf(descriptor.CorrelId),
    // Other types name a queue only for their reports.
    replyTo: (descriptor.MsgType === MQ.MQMT_REQUEST && descriptor.ReplyToQ) || undefined,
  };
}

/** What cannot be read has a `refusal`, and keeps its bytes. */
export function readMessage(received: Received, service: Service, isFromIms = false): Incoming {
  const { descriptor, data } = received;
  // A queue manager would not take damaged headers again under their own format.
  let opened: Opened = { folders: [], usr: [], shape: { ...shapeOf(descriptor), format: MQ.MQFMT_NONE }, data };
  try {
    opened = open(received);
    const { shape, body, iih } = bodyOf(opened, isFromIms);
    const message = messageOf(descriptor, opened, body);
    // The bridge's replies have a map's name as their format, also when they are text.
    const labelled = isFromIms && service.format !== 'record' ? { ...shape, format: MQ.MQFMT_STRING } : shape;
    const contentType = contentTypeOf(message.contentType, labelled, service);
    return { ...opened, descriptor, iih, message: { ...message, contentType } };
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    const message = messageOf(descriptor, opened, opened.data);
    return { ...opened, descriptor, message, refusal: withDelivery(error, 'handled') };
  }
}
