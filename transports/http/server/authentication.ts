import type { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { RosettaError } from '../../../rosetta/error.js';
import type { Logger } from '../../contract.js';
import { failedCall } from '../../errors.js';
import type { Credentials, HttpCaller } from '../settings.js';
import { splitTarget } from '../url.js';
import { plainAddress } from './addresses.js';
import { Refusal } from './protocol.js';

const CHALLENGE = { 'www-authenticate': 'Basic realm="service", charset="UTF-8"' };

const certificates = new WeakMap<Socket, X509Certificate | undefined>();

/** `authorized` alone is not enough, as a resumed session has it without any certificate. */
export function verifiedCertificateOf(socket: Socket): X509Certificate | undefined {
  if (!(socket as TLSSocket).authorized) return undefined;
  if (!certificates.has(socket)) certificates.set(socket, (socket as TLSSocket).getPeerX509Certificate());
  return certificates.get(socket);
}

/** Asks the user's hook who is calling, and throws unless it names someone. */
export async function principalOf(
  request: IncomingMessage,
  authenticate: (caller: HttpCaller) => unknown,
  logger: Logger | undefined,
): Promise<unknown> {
  const { method = '', url = '', headers, socket } = request;
  try {
    const principal = await authenticate({
      method,
      path: splitTarget(url)[0],
      headers,
      address: socket.remoteAddress && plainAddress(socket.remoteAddress),
      credentials: basicCredentials(headers.authorization),
      certificate: verifiedCertificateOf(socket),
    });
    if (principal) return principal;
  } catch (error) {
    if (error instanceof RosettaError && error.code === 'denied') throw failedCall('denied', 'handled', error.reason);
    // Its message may quote the credentials.
    logger?.warn({ error: error instanceof Error ? error.name : typeof error }, 'authenticate threw');
  }
  throw new Refusal(401, failedCall('denied', 'handled', 'the credentials are missing or wrong'), CHALLENGE);
}

function basicCredentials(authorization = ''): Credentials | undefined {
  const pair = Buffer.from(/^basic +(\S+)$/i.exec(authorization)?.[1] ?? '', 'base64').toString();
  const colon = pair.indexOf(':');
  return colon < 0 ? undefined : { username: pair.slice(0, colon), password: pair.slice(colon + 1) };
}
