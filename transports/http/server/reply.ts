import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { type ErrorCode, RosettaError } from '../../../rosetta/error.js';
import { errorPayload, failedCall } from '../../errors.js';
import { endWith } from '../end-with.js';
import { acceptsGzip, compress, isWorthCompressing } from '../gzip.js';
import { LINGER } from './connection.js';
import { type HttpReply, Refusal } from './protocol.js';

export const STATUS_BY_CODE: Readonly<Record<ErrorCode, number>> = {
  malformed: 400,
  denied: 403,
  not_found: 404,
  limit: 413,
  unsupported: 415,
  invalid: 422,
  fault: 500,
  schema: 500,
  config: 500,
  unavailable: 503,
  timeout: 504,
};

export function problemReply(thrown: unknown): HttpReply {
  if (thrown instanceof Refusal) {
    return { status: thrown.status, payload: errorPayload(thrown.error), headers: thrown.headers };
  }
  const error = thrown instanceof RosettaError ? thrown : failedCall('fault', 'unknown', 'the server failed');
  return { status: STATUS_BY_CODE[error.code], payload: errorPayload(error) };
}

/** Writes a reply, and cuts off a caller that has not finished with it after `patience` milliseconds. */
export async function writeReply(
  request: IncomingMessage,
  response: ServerResponse,
  { status, payload, headers: given }: HttpReply,
  patience: number,
): Promise<void> {
  const headers: OutgoingHttpHeaders = { ...given };
  let body = payload?.body.length ? payload.body : undefined;
  if (body && payload?.contentType) headers['content-type'] = payload.contentType;
  if (body && isWorthCompressing(body) && acceptsGzip(request.headers['accept-encoding'])) {
    body = await compress(body);
    headers['content-encoding'] = 'gzip';
    headers.vary = 'accept-encoding';
  }
  if (status !== 204) headers['content-length'] = body?.length ?? 0;
  // A host framework may have answered already, after a time limit of its own.
  if (response.destroyed || response.headersSent) return;
  response.writeHead(status, headers);
  if (request.complete || request.readableEnded) endWith(response, body);
  else {
    // Closing on a caller that is still sending would reset the connection, and it would never see the answer.
    if (body) response.write(body);
    response.setTimeout(LINGER, () => response.destroy());
    request.once('end', () => response.end()).resume();
  }
  if (response.writableFinished) return;
  const timer = setTimeout(() => response.destroy(), patience).unref();
  await new Promise((resolve) => response.once('close', resolve));
  clearTimeout(timer);
}
