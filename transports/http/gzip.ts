import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import { messageOf } from '../errors.js';

/** Anything smaller fits in one packet as it is. */
export const isWorthCompressing = (body: Uint8Array): boolean => body.length >= 1024;

export const compress: (body: Uint8Array) => Promise<Buffer> = promisify(gzip);

export const acceptsGzip = (acceptEncoding: string | undefined): boolean =>
  acceptEncoding?.split(',').some((coding) => /^gzip(?!\s*;\s*q=0(\.0*)?$)\s*(;|$)/i.test(coding.trim())) ?? false;

export const tooLarge = (maxBytes: number): RosettaError =>
  new RosettaError('limit', `the body is larger than ${maxBytes} bytes (maxBodyBytes)`);

/** Undoes a Content-Encoding. It stops at the limit, so a small body cannot fill the memory. */
export async function inflate(body: Buffer, encoding: string, maxBytes: number): Promise<Buffer> {
  if (body.length === 0 || /^(identity)?$/i.test(encoding)) return body;
  if (!/^(x-)?gzip$/i.test(encoding)) {
    throw new RosettaError('unsupported', `expected the content encoding gzip or none, found ${quote(encoding)}`);
  }
  try {
    return await promisify(gunzip)(body, { maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(maxBytes);
    throw new RosettaError('malformed', `the body is not gzip: ${messageOf(error)}`);
  }
}
