import type { MsgHdrs } from '@nats-io/transport-node';
import { FlatHeaders, fromLineValue, toLineValue, USUAL_FIELDS } from '../brokers/flat-headers.js';
import type { QueueMessage } from '../queue/index.js';

/** The two client libraries, once they have been loaded. */
export interface Nats {
  readonly core: typeof import('@nats-io/transport-node');
  readonly jetstream: typeof import('@nats-io/jetstream');
}

const HEADERS = new FlatHeaders(USUAL_FIELDS, (name) => /^nats-/i.test(name));

export function headersOf({ core }: Nats, message: QueueMessage): MsgHdrs {
  const headers = core.headers();
  for (const [name, value] of Object.entries(HEADERS.write(message))) headers.set(name, toLineValue(value));
  return headers;
}

export function messageFrom(headers: MsgHdrs | undefined, body: Uint8Array, fallbackId?: string): QueueMessage {
  const entries = [...(headers ?? [])].map(([name, values]) => [name, fromLineValue(values.join(', '))] as const);
  return HEADERS.read(entries, body, headers?.get('Nats-Msg-Id') || fallbackId);
}
