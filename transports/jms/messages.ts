import { isUtf8 } from 'node:buffer';
import type { IMessage } from '@stomp/stompjs';
import { asPublicError } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { asBuffer } from '../../rosetta/values/base64.js';
import { encodedWord, FlatHeaders, fromLineValue, toLineValue } from '../brokers/flat-headers.js';
import { parseContentType } from '../content-type.js';
import { errorPayload, failedCall, messageOf, withDelivery } from '../errors.js';
import type { QueueDelivery, QueueMessage } from '../queue/index.js';
import { MAP_TRANSFORMATION, mapToMessagePack, messagePackToMap } from './map-message.js';
import type { Outgoing } from './session.js';
import { fromJavaText, hasSurrogates, toJavaText } from './text.js';

export type MessageType = 'text' | 'bytes' | 'map';

/** Subscribing with this marks each MapMessage and ObjectMessage, which would otherwise arrive empty. */
export const SUBSCRIPTION_HEADERS = { transformation: 'jms-xml' };

const BROKER_HEADERS = new Set(
  `ack amq-msg-type browser content-length destination expires message-id original-destination originalexpiration persistent priority
   receipt redelivered subscription timestamp transaction transformation transformation-error type`.split(/\s+/),
);

const HEADERS = new FlatHeaders(
  { contentType: 'content-type', correlationId: 'correlation-id', replyTo: 'reply-to' },
  (name) => BROKER_HEADERS.has(name.toLowerCase()) || /^(amq_|jmsx)/i.test(name),
);

const MESSAGE_PACK = 'application/msgpack';

/** On the dead letter of a message whose body STOMP did not give us, so that a replay does not serve what is left. */
const UNREADABLE = 'rt-unreadable';

/** With `text`, the broker makes a TextMessage of bytes as they are. */
const STATED_TYPE = 'amq-msg-type';

export function typeOf({ headers }: IMessage): MessageType {
  if (headers.transformation === MAP_TRANSFORMATION) return 'map';
  return 'content-length' in headers && headers[STATED_TYPE] !== 'text' ? 'bytes' : 'text';
}

export type Incoming = Pick<QueueDelivery, 'message' | 'refusal'>;

const refused = (message: QueueMessage, reason: string): Incoming => ({
  message,
  refusal: failedCall('unsupported', 'handled', reason),
});

/** Why the body is not what its sender wrote. */
function lossIn({ headers }: IMessage): string | undefined {
  if (UNREADABLE in headers) return fromLineValue(headers[UNREADABLE]);
  if (headers.transformation?.startsWith('jms-object')) return 'a JMS ObjectMessage cannot be read';
  const error = headers['transformation-error'];
  return error === undefined ? undefined : `ActiveMQ could not convert the message for STOMP: ${error}`;
}

/** What cannot be read has a `refusal`, and keeps its bytes. */
export function incomingFrom(frame: IMessage): Incoming {
  const { headers, binaryBody } = frame;
  const entries = Object.entries(headers).map(([name, value]) => [name, fromLineValue(value)] as const);
  const message = HEADERS.read(entries, binaryBody, headers['message-id']);
  const loss = lossIn(frame);
  if (loss !== undefined) return refused(message, loss);
  const type = typeOf(frame);
  if (type === 'map') return incomingMap(message);
  if (type === 'bytes') return { message };
  // The broker has made UTF-8 of the text, whatever its sender or its XML declaration says.
  const contentType = `${(message.contentType ?? 'text/plain').split(';')[0]}; charset=utf-8`;
  return { message: { ...message, contentType, body: fromJavaText(binaryBody) } };
}

function incomingMap(message: QueueMessage): Incoming {
  try {
    return { message: { ...message, contentType: MESSAGE_PACK, body: mapToMessagePack(message.body) } };
  } catch (error) {
    return refused(message, `a JMS MapMessage cannot be read: ${messageOf(asPublicError(error))}`);
  }
}

/** A reply that cannot be read is an error for its caller. */
export function replyFrom(frame: IMessage): QueueMessage {
  const { message, refusal } = incomingFrom(frame);
  return refusal ? { ...message, ...errorPayload(refusal) } : message;
}

// The broker would garble such a property when it stores the message, or passes it to Java.
const toProperty = (value: string): string => (hasSurrogates(value) ? encodedWord(value) : toLineValue(value));

function headersOf(message: QueueMessage): Outgoing['headers'] {
  const entries = Object.entries(HEADERS.write(message)).map(([name, value]) => [name, toProperty(value)]);
  return { ...Object.fromEntries(entries), persistent: 'true' };
}

const textOf = (bytes: Uint8Array): string => asBuffer(bytes).toString();

function isText({ contentType = '' }: QueueMessage): boolean {
  const { format } = parseContentType(contentType);
  return format === 'json' || format === 'xml' || format === 'soap';
}

export function frameOf(message: QueueMessage, type: MessageType = isText(message) ? 'text' : 'bytes'): Outgoing {
  const headers = headersOf(message);
  if (type === 'bytes') return { headers, body: message.body };
  if (type === 'text' ? !isText(message) : message.contentType !== MESSAGE_PACK) {
    throw new RosettaError('config', `messageType ${type} cannot carry ${message.contentType}`, {
      delivery: 'not_sent',
    });
  }
  if (type === 'text') {
    const isJson = parseContentType(message.contentType ?? '').format === 'json';
    return { headers, body: toJavaText(textOf(message.body), isJson) };
  }
  try {
    return { headers: { ...headers, transformation: MAP_TRANSFORMATION }, body: messagePackToMap(message.body) };
  } catch (error) {
    throw withDelivery(error as RosettaError, 'not_sent');
  }
}

/** A reply is of its request's type where that can hold it. An error, or a nested value for a map, goes in its usual form. */
export function replyFrameOf(reply: QueueMessage, request: IMessage): Outgoing {
  try {
    return frameOf(reply, typeOf(request));
  } catch {
    return frameOf(reply);
  }
}

/** A retry or a dead letter has the original's body and type, whether or not we could read it. */
export function copyFrameOf(copy: QueueMessage, original: IMessage): Outgoing {
  const [type, loss] = [typeOf(original), lossIn(original)];
  const kept = Object.entries(original.headers).filter(([name]) => name === 'type' || name === 'priority');
  const headers = {
    ...Object.fromEntries(kept),
    ...headersOf(copy),
    ...(type === 'map' ? { transformation: MAP_TRANSFORMATION } : {}),
    ...(loss === undefined ? {} : { [UNREADABLE]: toLineValue(loss) }),
  };
  const { binaryBody: body } = original;
  if (type === 'bytes') return { headers, body };
  // A string would get U+FFFD where Java's text is not UTF-8, and would end at a NUL.
  if (isUtf8(body) && !body.includes(0)) return { headers, body: textOf(body) };
  return { headers: { ...headers, [STATED_TYPE]: 'text' }, body };
}
