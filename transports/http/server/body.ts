import type { IncomingMessage } from 'node:http';
import { failedCall } from '../../errors.js';
import { inflate, tooLarge } from '../gzip.js';
import { Refusal } from './protocol.js';

export interface BodyLimits {
  readonly maxBodyBytes: number;
  readonly requestTimeout: number;
}

/** The whole body, inflated. */
export function readBody(request: IncomingMessage, limits: BodyLimits): Buffer | Promise<Buffer> {
  if (request.readableDidRead || request.readableEnded) return withinLimit(bodyLeftByParser(request), limits);
  if (Number(request.headers['content-length']) > limits.maxBodyBytes) throw tooLarge(limits.maxBodyBytes);
  const encoding = request.headers['content-encoding'];
  const body = collect(request, limits);
  return encoding === undefined ? body : body.then((bytes) => inflate(bytes, encoding, limits.maxBodyBytes));
}

export function withinLimit(body: Buffer, { maxBodyBytes }: BodyLimits): Buffer {
  if (body.length > maxBodyBytes) throw tooLarge(maxBodyBytes);
  return body;
}

function bodyLeftByParser(request: IncomingMessage & { body?: unknown; rawBody?: unknown }): Buffer {
  const bytes = [request.rawBody, request.body].find(Buffer.isBuffer);
  if (bytes) return bytes;
  if (!request.readableDidRead) return Buffer.alloc(0);
  throw failedCall(
    'config',
    'not_sent',
    'a body parser has read the request, and may have rounded its numbers; mount the handler before the parser, ' +
      'or keep the bytes as a Buffer in request.rawBody',
  );
}

function collect(request: IncomingMessage, { maxBodyBytes, requestTimeout }: BodyLimits): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      request.off('data', onData).off('end', onEnd);
      reject(error);
    };
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      if (size > maxBodyBytes) fail(tooLarge(maxBodyBytes));
      else chunks.push(chunk);
    };
    const onEnd = (): void => {
      clearTimeout(timer);
      resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, size));
    };
    const onClose = (): void => {
      if (!request.readableEnded) fail(failedCall('malformed', 'not_sent', 'the request was cut off'));
    };
    const timer = setTimeout(() => fail(tooSlow(requestTimeout)), requestTimeout);
    if (request.destroyed) onClose();
    else request.on('data', onData).on('end', onEnd).on('close', onClose);
  });
}

function tooSlow(timeout: number): Refusal {
  const reason = `the request did not arrive within ${timeout} ms (requestTimeout)`;
  return new Refusal(408, failedCall('timeout', 'not_sent', reason), { connection: 'close' });
}
