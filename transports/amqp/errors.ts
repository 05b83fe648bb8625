import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { failedCall, messageOf } from '../errors.js';

export const NOT_FOUND = 404;

const BY_REPLY_CODE = new Map<unknown, ErrorCode>([
  [403, 'denied'],
  [NOT_FOUND, 'config'],
  [405, 'config'],
  [406, 'config'],
]);

export const replyCodeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

/** For a failure in connecting or declaring, before any message has gone out. */
export function setupError(error: unknown): RosettaError {
  if (error instanceof RosettaError) return error;
  const reason = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  if (reason.includes('ACCESS-REFUSED')) return failedCall('denied', 'not_sent', reason);
  // The client library does not pass on why the broker closed at this point.
  if (reason.includes('Expected ConnectionOpenOk'))
    return failedCall('unavailable', 'not_sent', 'the virtual host is missing, down or not open to this user');
  return failedCall(BY_REPLY_CODE.get(replyCodeOf(error)) ?? 'unavailable', 'not_sent', reason);
}
