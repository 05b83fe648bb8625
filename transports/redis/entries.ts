import { asBuffer } from '../../rosetta/values/base64.js';
import { FlatHeaders, USUAL_FIELDS } from '../brokers/flat-headers.js';
import type { QueueMessage } from '../queue/index.js';

/** A stream entry as Redis gives it: its id, and its names and values in turn. One that was deleted has none. */
export type Entry = [id: Buffer, fields: Buffer[] | null];

/** The reply to a read of one stream. */
export type Read = [[key: Buffer, entries: Entry[]]] | null;

const BODY = 'body';
const HEADERS = new FlatHeaders(USUAL_FIELDS, (name) => name === BODY);

export function fieldsOf(message: QueueMessage): (string | Buffer)[] {
  return [BODY, asBuffer(message.body), ...Object.entries(HEADERS.write(message)).flat()];
}

export function messageFrom([id, fields]: Entry): QueueMessage {
  const headers: [string, string][] = [];
  let body: Uint8Array = new Uint8Array();
  for (let index = 0; fields && index < fields.length; index += 2) {
    const name = fields[index].toString();
    if (name === BODY) body = fields[index + 1];
    else headers.push([name, fields[index + 1].toString()]);
  }
  return HEADERS.read(headers, body, id.toString());
}
