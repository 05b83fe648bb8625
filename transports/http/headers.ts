import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { RosettaError } from '../../rosetta/error.js';
import type { Call, Headers } from '../contract.js';
import { failedCall } from '../errors.js';

export const ID_HEADER = 'rt-id';
/** The milliseconds that the caller will still wait. A duration, as two machines' clocks differ. */
export const TIMEOUT_HEADER = 'rt-timeout';
/** Holds, as a query string, the user's headers whose names or values HTTP would not carry unchanged. */
const PACKED_HEADER = 'rt-headers';

const HTTP_OWN =
  /^(rt-.*|content-.*|accept(-.*)?|sec-.*|host|connection|keep-alive|proxy-connection|transfer-encoding|te|trailer|upgrade|expect|prefer|user-agent|soapaction)$/;
const CREDENTIALS = new Set(['authorization', 'proxy-authorization', 'cookie', 'set-cookie', 'x-api-key']);

const USER_NAME = /^[a-z0-9][a-z0-9._-]*$/;
const MESSAGE_ID = /^[\x21-\x7e]{1,200}$/;

/** HTTP trims spaces, and has no one encoding beyond ASCII. */
export const isPlainValue = (value: string): boolean => /^(?! )[\x20-\x7e]*(?<! )$/.test(value);

/** The headers that carry a call's id, its remaining time and the user's own. */
export function headersOfCall({ id, deadline, headers }: Call, isOneWay: boolean): Record<string, string> {
  const result: Record<string, string> = { [ID_HEADER]: id };
  if (!isOneWay) result[TIMEOUT_HEADER] = String(Math.max(Math.ceil(deadline - Date.now()), 0));
  let packed: URLSearchParams | undefined;
  for (const [name, value] of Object.entries(headers)) {
    if (isPlainValue(value) && !HTTP_OWN.test(name)) result[name] = value;
    else if (CREDENTIALS.has(name)) {
      throw failedCall('unsupported', 'not_sent', `the header ${name} must be ASCII, without spaces around it`);
    } else {
      packed ??= new URLSearchParams();
      packed.append(name, value);
    }
  }
  if (packed) result[PACKED_HEADER] = packed.toString();
  return result;
}

export function idOf(headers: IncomingHttpHeaders): string | undefined {
  const id = headers[ID_HEADER] as string | undefined;
  if (id === undefined || MESSAGE_ID.test(id)) return id;
  throw badHeader(ID_HEADER, '1 to 200 ASCII characters without spaces');
}

export function deadlineOf(headers: IncomingHttpHeaders, receivedAt: number): number | undefined {
  const timeout = headers[TIMEOUT_HEADER] as string | undefined;
  if (timeout === undefined) return undefined;
  if (/^\d+$/.test(timeout)) return receivedAt + Math.min(Number(timeout), Number.MAX_SAFE_INTEGER);
  throw badHeader(TIMEOUT_HEADER, 'a whole number of milliseconds');
}

/** What an operation sees: neither HTTP's own headers nor credentials. */
export function userHeadersOf(headers: IncomingHttpHeaders, secrets: ReadonlySet<string>): Headers {
  const result: Record<string, string> = {};
  const isShown = (name: string): boolean => USER_NAME.test(name) && !CREDENTIALS.has(name) && !secrets.has(name);
  for (const name of Object.keys(headers)) {
    if (!HTTP_OWN.test(name) && isShown(name)) result[name] = asText(String(headers[name]));
  }
  const packed = headers[PACKED_HEADER] as string | undefined;
  for (const [name, value] of packed === undefined ? [] : unpack(packed)) {
    if (isShown(name) && !name.startsWith('rt-')) result[name] = value;
  }
  return result;
}

// Node reads a header as Latin-1, where curl and most others send UTF-8.
function asText(value: string): string {
  if (isPlainValue(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

function unpack(packed: string): URLSearchParams {
  try {
    // URLSearchParams would replace bytes that are not UTF-8, where this throws.
    if (isPlainValue(packed) && !/\p{Cc}/u.test(decodeURIComponent(packed))) return new URLSearchParams(packed);
  } catch {
    // The error below serves for that too.
  }
  throw badHeader(PACKED_HEADER, 'a query string in UTF-8, without control characters');
}

const badHeader = (name: string, expectation: string): RosettaError =>
  new RosettaError('malformed', `the header ${name} must be ${expectation}`, { delivery: 'handled' });
