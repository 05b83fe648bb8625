import type { OutgoingMessage } from 'node:http';
import { asBuffer } from '../../rosetta/values/base64.js';

const SMALL_BODY = 4096;

/** Node joins a string to the headers and writes once, which for a small body is worth the copy. Latin-1 keeps each byte. */
export function endWith(message: OutgoingMessage, body: Uint8Array | undefined): void {
  if (!body || body.length > SMALL_BODY) message.end(body);
  else message.end(asBuffer(body).toString('latin1'), 'latin1');
}
