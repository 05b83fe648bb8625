import type { Message, Options } from 'amqplib';
import { escapeNames, unescapeNames } from '../brokers/flat-headers.js';
import type { Headers } from '../contract.js';
import { HEADER } from '../queue/headers.js';
import type { QueueMessage } from '../queue/index.js';

const LONGEST_PROPERTY = 255;
const MAX_PLACES = 255;

const isReserved = (name: string): boolean =>
  /^(x-(death|first-death-|last-death-|delivery-count|acquired-count)|B?CC$)/.test(name);

/** A header table is the dearest part of a message, for the client and for the broker, so the id is not repeated there. */
function tableOf(headers: Headers, messageId: string | undefined): Record<string, string> | undefined {
  const names = Object.keys(headers).filter((name) => name !== HEADER.id || headers[name] !== messageId);
  return names.length === 0 ? undefined : escapeNames(headers, isReserved, names);
}

export function propertiesOf(message: QueueMessage, mandatory = true): Options.Publish {
  const { id, contentType, correlationId, replyTo, headers } = message;
  const ours = headers[HEADER.id];
  const messageId = id ?? (ours && Buffer.byteLength(ours) <= LONGEST_PROPERTY ? ours : undefined);
  return {
    messageId,
    contentType,
    correlationId,
    replyTo,
    headers: tableOf(headers, messageId),
    persistent: true,
    mandatory,
  };
}

/** A retry or a dead letter also keeps what its sender set and we have no use for. */
export function propertiesOfCopy(copy: QueueMessage, { properties }: Message): Options.Publish {
  const { contentEncoding, priority, timestamp, type, appId } = properties;
  return { contentEncoding, priority, timestamp, type, appId, ...propertiesOf(copy) };
}

/** How amqplib gives the two types of header that JavaScript lacks. */
type Tagged = { '!': 'timestamp'; value: number } | { '!': 'decimal'; value: { places: number; digits: number } };

function decimalText(digits: number, places: number): string {
  // Java and pika write the digits signed, and amqplib reads them as unsigned.
  const text = String(Math.abs(digits | 0)).padStart(places + 1, '0');
  return `${(digits | 0) < 0 ? '-' : ''}${places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`}`;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (Buffer.isBuffer(value)) return value.toString('base64');
  const tagged = value as Tagged | null;
  if (tagged?.['!'] === 'timestamp') return String(tagged.value);
  // A sender's own table can have these keys too.
  if (tagged?.['!'] === 'decimal' && tagged.value?.places <= MAX_PLACES)
    return decimalText(tagged.value.digits, tagged.value.places);
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function messageFrom({ content, properties }: Message): QueueMessage {
  const { messageId: id, contentType, correlationId, replyTo, headers = {} } = properties;
  const entries = Object.entries(headers).map(([name, value]) => [name, textOf(value)] as const);
  return { body: content, id, contentType, correlationId, replyTo, headers: unescapeNames(entries, isReserved) };
}
