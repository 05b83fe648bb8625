import { type IncomingMessage, request } from 'node:http';
import type { RosettaError } from '../../../rosetta/error.js';
import { failedCall } from '../../errors.js';
import { endWith } from '../end-with.js';
import { tooLarge } from '../gzip.js';
import { ABORTED, type Patience, watch } from './patience.js';
import { describeSocketError, type PooledSocket } from './pool.js';
import { type HttpResponse, isSuccess, responseError } from './response.js';

export interface RawRequest {
  readonly method: string;
  readonly path: string;
  /** Names and values in turn. */
  readonly headers: readonly string[];
  readonly body: Uint8Array;
  readonly maxReplyBytes: number;
}

// In TLS 1.3 the server judges our certificate after we have finished the handshake, and so after we have begun to send.
const HANDSHAKE_ALERT = /^ERR_SSL_.*ALERT_(.*CERTIFICATE.*|UNKNOWN_CA|HANDSHAKE_FAILURE|ACCESS_DENIED)$/;

/** One request and its response, on a connection that is ready for it. */
export function exchange(pooled: PooledSocket, raw: RawRequest, patience: Patience): Promise<HttpResponse> {
  const { socket, isReused } = pooled;
  const { method, path, headers, body, maxReplyBytes } = raw;
  return new Promise((resolve, reject) => {
    const outgoing = request({ method, path, headers, createConnection: () => socket });
    // Without an Agent, Node would close the socket afterwards.
    outgoing.shouldKeepAlive = true;
    let hasResponse = false;

    const fail = (error: RosettaError): void => {
      stopWatching();
      socket.destroy();
      reject(error);
    };
    const stopWatching = watch(patience, (isAborted) =>
      fail(failedCall('timeout', 'unknown', isAborted ? ABORTED : 'no reply came in time')),
    );

    function onResponse(incoming: IncomingMessage): void {
      const chunks: Buffer[] = [];
      let size = 0;
      const soFar = (): HttpResponse => ({
        status: incoming.statusCode ?? 0,
        headers: incoming.headers,
        contentType: incoming.headers['content-type'],
        body: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks),
      });
      hasResponse = true;
      pooled.keepAlive = incoming.headers['keep-alive'] as string | undefined;
      incoming.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > maxReplyBytes) fail(unreadable(soFar(), tooLarge(maxReplyBytes)));
      });
      incoming.on('error', () => fail(responseError('the reply was cut off', soFar())));
      incoming.on('end', () => {
        stopWatching();
        // The server has answered without waiting for the rest of the request.
        if (!outgoing.writableFinished) socket.destroy();
        resolve(soFar());
      });
    }

    outgoing.on('response', onResponse).on('error', (error: NodeJS.ErrnoException) => {
      // Once there is a response, it reports how it ended.
      if (hasResponse) return;
      const wasRejected = !isReused && HANDSHAKE_ALERT.test(error.code ?? '');
      const reason = `${wasRejected ? 'the TLS handshake failed' : 'no reply came'}: ${describeSocketError(error)}`;
      fail(failedCall('unavailable', wasRejected ? 'not_sent' : 'unknown', reason, error));
    });
    if (patience.signal?.aborted) fail(failedCall('timeout', 'not_sent', ABORTED));
    else endWith(outgoing, body);
  });
}

/** For a body that is too large or cannot be inflated. */
export const unreadable = (response: HttpResponse, { code, reason }: RosettaError): RosettaError =>
  failedCall(code, isSuccess(response) ? 'handled' : 'unknown', `in the reply (HTTP ${response.status}): ${reason}`);
