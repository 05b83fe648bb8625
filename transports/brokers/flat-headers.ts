import { setOwn } from '../../rosetta/objects.js';
import type { Headers } from '../contract.js';
import type { QueueMessage } from '../queue/index.js';

/** Tells the header names that a broker has a use for itself. */
export type IsReserved = (name: string) => boolean;

const ESCAPED_NAME = 'rt-h-';

export function escapeNames(
  headers: Headers,
  isReserved: IsReserved,
  names = Object.keys(headers),
): Record<string, string> {
  const escaped: Record<string, string> = {};
  for (const name of names) setOwn(escaped, isReserved(name) ? ESCAPED_NAME + name : name, headers[name]);
  return escaped;
}

/** The reverse, without the broker's own headers. */
export function unescapeNames(
  entries: Iterable<readonly [string, string]>,
  isReserved: IsReserved,
): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [name, value] of entries) {
    if (!isReserved(name)) setOwn(headers, unescapeName(name), value);
  }
  return headers;
}

// Some clients write every name as Rt-Operation, and that message must not go to the default operation.
function unescapeName(name: string): string {
  if (name.startsWith(ESCAPED_NAME)) return name.slice(ESCAPED_NAME.length);
  return /^rt-/i.test(name) ? name.toLowerCase() : name;
}

/** The header that stands for each field of a message. */
export interface FieldHeaders {
  readonly contentType: string;
  readonly correlationId: string;
  readonly replyTo: string;
}

export const USUAL_FIELDS: FieldHeaders = {
  contentType: 'content-type',
  correlationId: 'rt-correlation-id',
  replyTo: 'rt-reply-to',
};

/** For brokers whose messages are a body and text headers, and nothing else. */
export class FlatHeaders {
  private readonly isTaken: IsReserved;

  constructor(
    private readonly fields: FieldHeaders,
    isReserved: IsReserved,
  ) {
    const names = new Set(Object.values(fields));
    this.isTaken = (name) => names.has(name.toLowerCase()) || isReserved(name);
  }

  write(message: QueueMessage): Record<string, string> {
    const flat = escapeNames(message.headers, this.isTaken);
    for (const field of ['contentType', 'correlationId', 'replyTo'] as const) {
      if (message[field] !== undefined) flat[this.fields[field]] = message[field];
    }
    return flat;
  }

  read(entries: readonly (readonly [string, string])[], body: Uint8Array, id: string | undefined): QueueMessage {
    const field = (wanted: string): string | undefined => entries.find(([name]) => name.toLowerCase() === wanted)?.[1];
    const { contentType, correlationId, replyTo } = this.fields;
    const headers = unescapeNames(entries, this.isTaken);
    return {
      id,
      body,
      headers,
      contentType: field(contentType),
      correlationId: field(correlationId),
      replyTo: field(replyTo),
    };
  }
}

// Protocols that put a header on a line trim its value, and STOMP clients disagree about backslashes.
const NEEDS_ENCODING = /^$|^\s|\s$|^=\?|[\\\p{Cc}]/u;
const ENCODED_WORD = /^=\?utf-8\?b\?([A-Za-z0-9+/=]*)\?=$/;

export const encodedWord = (value: string): string => `=?utf-8?b?${Buffer.from(value).toString('base64')}?=`;

/** A value that would not survive on a line becomes an encoded word of RFC 2047. */
export const toLineValue = (value: string): string => (NEEDS_ENCODING.test(value) ? encodedWord(value) : value);

export function fromLineValue(value: string): string {
  const encoded = ENCODED_WORD.exec(value)?.[1];
  return encoded === undefined ? value : Buffer.from(encoded, 'base64').toString();
}
