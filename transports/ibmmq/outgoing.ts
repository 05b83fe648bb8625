import { createHash } from 'node:crypto';
import { asPublicError } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { CodecOptions } from '../../rosetta/options.js';
import type { Headers } from '../contract.js';
import { failedCall, PROBLEM_TYPE } from '../errors.js';
import { idOf } from '../queue/headers.js';
import type { QueueMessage } from '../queue/index.js';
import type { Descriptor, Outgoing } from './client/protocol.js';
import { ENCODING, MQ, UTF_8 } from './constants.js';
import { type Content, contentOf } from './content.js';
import { writeRfh2 } from './headers/rfh2.js';
import { isLittleEndian, type Shape } from './headers/structure.js';
import type { Incoming } from './incoming.js';
import { FLAT_HEADERS, folderOf } from './properties.js';
import type { MqSettings } from './settings.js';

/** A message's data, with what the descriptor or a further header must say of it. */
export interface Framed {
  readonly shape: Shape;
  readonly data: Uint8Array;
}

export function described({ shape, data }: Framed, descriptor: Partial<Descriptor>): Outgoing {
  const { format, encoding, ccsid } = shape;
  return { descriptor: { ...descriptor, Format: format, Encoding: encoding, CodedCharSetId: ccsid }, data };
}

export function withRfh2({ shape, data }: Framed, folders: readonly string[], order: 'big' | 'little' = 'big'): Framed {
  const own = { format: MQ.MQFMT_RF_HEADER_2, encoding: ENCODING[order], ccsid: UTF_8 };
  return { shape: own, data: Buffer.concat([writeRfh2({ folders, next: shape }, own), data]) };
}

function asJms(
  { contentType, body, shape }: Content,
  headers: Headers,
  { queue, descriptor, cid }: { queue: string; descriptor: Partial<Descriptor>; cid?: string },
  order: 'big' | 'little' | undefined,
): Framed {
  const { Expiry = MQ.MQEI_UNLIMITED, ReplyToQ, Persistence } = descriptor;
  const now = Date.now();
  const folders = [
    folderOf('mcd', { Msd: shape.format === MQ.MQFMT_STRING ? 'jms_text' : 'jms_bytes' }),
    folderOf('jms', {
      Dst: `queue:///${queue}`,
      Rto: ReplyToQ && `queue://${descriptor.ReplyToQMgr ?? ''}/${ReplyToQ}`,
      Tms: String(now),
      Exp: Expiry > 0 ? String(now + Expiry * 100) : undefined,
      Cid: cid,
      Dlv: Persistence === MQ.MQPER_PERSISTENT ? '2' : '1',
    }),
    folderOf('usr', FLAT_HEADERS.write({ contentType, body, headers })),
  ];
  return withRfh2({ shape, data: body }, folders, order);
}

/** A user's header would be lost. The trace context is not the user's, and ends here. */
export function refuseHeaders({ headers }: QueueMessage, understood: readonly string[] = []): void {
  const isLost = (name: string): boolean => !/^(rt-|(traceparent|tracestate|baggage)$)/.test(name);
  const lost = Object.keys(headers).find((name) => isLost(name) && !understood.includes(name));
  if (lost) throw failedCall('unsupported', 'not_sent', `the header ${lost} cannot be sent without jmsTarget`);
}

/** An id that is not 24 bytes in hexadecimal is hashed to them, so that it is the same in every try. */
const idBytes = (id: string): Buffer =>
  /^[\da-f]{48}$/.test(id) ? Buffer.from(id, 'hex') : createHash('sha256').update(id).digest().subarray(0, 24);

export interface ReplyQueue {
  readonly queueManager: string;
  readonly isTemporary: boolean;
}

export function descriptorFor(message: QueueMessage, settings: MqSettings, replies?: ReplyQueue): Partial<Descriptor> {
  const { replyTo, correlationId } = message;
  const { jmsTarget, expiry, priority = MQ.MQPRI_PRIORITY_AS_Q_DEF, correlation } = settings;
  // A foreign server replies as persistently as it was asked, and a temporary queue would refuse that.
  const { persistent = Boolean(jmsTarget || !replyTo || !replies?.isTemporary) } = settings;
  const descriptor = {
    MsgType: MQ.MQMT_DATAGRAM,
    Persistence: persistent ? MQ.MQPER_PERSISTENT : MQ.MQPER_NOT_PERSISTENT,
    Expiry: expiry === undefined ? MQ.MQEI_UNLIMITED : Math.ceil(expiry / 100),
    Priority: priority,
    ...(!jmsTarget && { MsgId: idBytes(idOf(message) as string) }),
  };
  if (replyTo === undefined || correlationId === undefined) return descriptor;
  const reports = MQ.MQRO_EXCEPTION | (expiry === undefined ? 0 : MQ.MQRO_EXPIRATION);
  const ids =
    correlation === 'correlationId'
      ? { CorrelId: idBytes(correlationId), Report: reports | MQ.MQRO_PASS_CORREL_ID }
      : { MsgId: idBytes(correlationId), Report: reports };
  return {
    ...descriptor,
    ...ids,
    MsgType: MQ.MQMT_REQUEST,
    ReplyToQ: replyTo,
    ReplyToQMgr: replies?.queueManager ?? '',
  };
}

/** With an MQRFH2 for `jmsTarget`, and otherwise bare. */
export function messageFor(
  queue: string,
  message: QueueMessage,
  descriptor: Partial<Descriptor>,
  settings: MqSettings,
  options: CodecOptions,
): Framed {
  const content = contentOf(message, settings, options);
  if (settings.jmsTarget) return asJms(content, message.headers, { queue, descriptor }, settings.headerByteOrder);
  refuseHeaders(message);
  return { shape: content.shape, data: content.body };
}

/** Text goes back in the caller's CCSID if that can hold it, and otherwise as UTF-8. */
function contentFor({ shape }: Incoming, reply: QueueMessage, settings: MqSettings, options: CodecOptions): Content {
  const { messageFormat } = settings;
  const ccsid = shape.format === MQ.MQFMT_STRING ? shape.ccsid : settings.ccsid;
  try {
    return contentOf(reply, { ccsid, messageFormat }, options);
  } catch (error) {
    if (!(asPublicError(error) instanceof RosettaError)) throw error;
    return contentOf(reply, { messageFormat }, options);
  }
}

/** It is framed as the request was, and follows its report options. */
export function replyFor(
  request: Incoming,
  reply: QueueMessage,
  settings: MqSettings,
  options: CodecOptions,
  Persistence = request.descriptor.Persistence,
): Outgoing {
  const { Report, MsgId, CorrelId, Priority, Expiry, ReplyToQ, Encoding } = request.descriptor;
  // A Java caller that chose a JMSCorrelationID expects it back, whatever the report options say.
  const cid = request.jms?.Cid;
  const descriptor = {
    MsgType: MQ.MQMT_REPLY,
    Priority,
    Persistence,
    CorrelId: cid || Report & MQ.MQRO_PASS_CORREL_ID ? CorrelId : MsgId,
    ...(Report & MQ.MQRO_PASS_MSG_ID && { MsgId }),
    ...(Report & MQ.MQRO_PASS_DISCARD_AND_EXPIRY && { Expiry, Report: Report & MQ.MQRO_DISCARD_MSG }),
  };
  const content = contentFor(request, reply, settings, options);
  if (request.jms) {
    const order = isLittleEndian({ encoding: Encoding, ccsid: UTF_8 }) ? 'little' : 'big';
    return described(asJms(content, reply.headers, { queue: ReplyToQ, descriptor, cid }, order), descriptor);
  }
  // A bare message has no content type, so only its descriptor can keep an error from being read as a result.
  const failure = reply.contentType === PROBLEM_TYPE && { MsgType: MQ.MQMT_REPORT, Feedback: MQ.MQFB_NAN };
  return described({ shape: content.shape, data: content.body }, { ...descriptor, ...failure });
}
