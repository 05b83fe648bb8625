import { codecFor } from '../rosetta/codec.js';
import { type Delivery, type ErrorCode, RosettaError } from '../rosetta/error.js';
import { isPlainObject } from '../rosetta/objects.js';
import type { Payload } from './contract.js';

export const failedCall = (code: ErrorCode, delivery: Delivery, reason: string, cause?: unknown): RosettaError =>
  new RosettaError(code, reason, { delivery, cause });

export function withDelivery(error: RosettaError, delivery: Delivery): RosettaError {
  const { code, reason, path, line, column, cause } = error;
  return new RosettaError(code, reason, { path, line, column, cause, delivery });
}

/** Anything can be thrown, also an object that cannot be made a string. */
export function messageOf(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  if ('message' in error && typeof error.message === 'string') return error.message;
  return 'toString' in error ? String(error) : 'an object without a message was thrown';
}

/** A URL that is fit for a log or an error: without its credentials and its query. */
export const withoutSecrets = (url: string): string => url.replace(/\/\/.*@/, '//').replace(/[?#].*/, '');

/** An error as it crosses a transport. `data` is the cause of a fault, where the operation gave a plain object as that. */
export interface WireError {
  readonly code: ErrorCode;
  readonly detail: string;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
  readonly delivery: Delivery;
  readonly data?: unknown;
}

export function toWireError({
  code,
  reason,
  path,
  line,
  column,
  delivery = 'handled',
  cause,
}: RosettaError): WireError {
  const fields = {
    code,
    detail: reason,
    path: path || undefined,
    line,
    column,
    delivery,
    data: isPlainObject(cause) ? cause : undefined,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as unknown as WireError;
}

const CODES = 'malformed invalid unsupported limit schema config not_found denied unavailable timeout fault'.split(' ');
const DELIVERIES = ['not_sent', 'unknown', 'queued', 'handled'];

/** Undefined for anything that is not one of our errors. */
export function fromWireError(wire: unknown): RosettaError | undefined {
  if (!isPlainObject(wire) || typeof wire.detail !== 'string') return undefined;
  if (!CODES.includes(wire.code as string) || !DELIVERIES.includes(wire.delivery as string)) return undefined;
  const { code, detail, path, line, column, delivery, data } = wire as unknown as WireError;
  const place = typeof line === 'number' && typeof column === 'number' ? { line, column } : {};
  return new RosettaError(code, detail, {
    path: typeof path === 'string' ? path : undefined,
    ...place,
    delivery,
    cause: data,
  });
}

/** Errors are RFC 9457 problem details in every format, so that a caller can read one whatever it sent. */
export const PROBLEM_TYPE = 'application/problem+json';

export function errorPayload(error: RosettaError): Payload {
  const { encode } = codecFor('json', undefined);
  const { data, ...bare } = toWireError(error);
  try {
    return { contentType: PROBLEM_TYPE, body: encode(data === undefined ? bare : { ...bare, data }) };
  } catch {
    return {
      contentType: PROBLEM_TYPE,
      body: encode({ ...bare, detail: `${bare.detail} (its cause could not be sent)` }),
    };
  }
}

export const isProblem = ({ contentType }: Partial<Payload>): boolean =>
  contentType?.toLowerCase().startsWith(PROBLEM_TYPE) ?? false;

export function errorFromPayload(payload: Payload): RosettaError | undefined {
  if (!isProblem(payload)) return undefined;
  try {
    return fromWireError(codecFor('json', undefined).decode(payload.body));
  } catch {
    return undefined;
  }
}

/** What follows this in an error's reason is quoted from a peer's reply, and stays out of logs. */
export const BEFORE_EXCERPT = '; the body begins: ';
