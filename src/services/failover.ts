import { setTimeout as sleep } from 'node:timers/promises';
import { type Attempt, type Delivery, type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { failedCall } from '../../transports/errors.js';
import { errorFields } from './logging.js';
import type { Message, Outlet } from './outlet.js';

/** Finds a service as it is now. It is asked anew for each try, as a reload may have come between. */
export type FindOutlet = (service: string) => Outlet | undefined;

// No other service would think better of such a payload.
const PAYLOAD_CODES: readonly ErrorCode[] = ['invalid', 'malformed', 'unsupported', 'limit', 'schema'];
const MAX_RETRY_DELAY = 30_000;

interface Failure {
  readonly service: string;
  readonly error: RosettaError;
}

/** Tries a service, and then those of its failover list, each with its own retries and its own list. */
export async function callWithFailover(first: string, message: Message, find: FindOutlet): Promise<unknown> {
  const route = routeFrom(first, find);
  const failures: Failure[] = [];
  for (const service of route) {
    const isLast = service === route.at(-1);
    for (let retry = 0; ; retry++) {
      const outlet = find(service);
      const obstacle = obstacleTo(outlet, message, isLast);
      if (!outlet || obstacle) {
        failures.push({ service, error: obstacle as RosettaError });
        if (message.signal?.aborted) throw summary(failures);
        break;
      }
      try {
        return await outlet.attempt(message);
      } catch (thrown) {
        const error = thrown as RosettaError;
        failures.push({ service, error });
        if (!mayRepeat(error, outlet, message)) throw summary(failures);
        const { retries = 0, retryDelay = 100 } = outlet.plan;
        if (retry >= retries && isLast) throw summary(failures);
        const { id, operation } = message;
        outlet.service.logger.warn(
          { id, operation, ...errorFields(error) },
          retry < retries ? 'retrying' : 'failing over',
        );
        if (retry >= retries) break;
        await backOff(retryDelay, retry, message.signal);
      }
    }
  }
  throw summary(failures);
}

function routeFrom(service: string, find: FindOutlet, route: string[] = []): string[] {
  if (route.includes(service)) return route;
  route.push(service);
  for (const next of find(service)?.plan.failoverList ?? []) routeFrom(next, find, route);
  return route;
}

// The last service is tried whatever its breaker says, as refusing it could only make things worse.
function obstacleTo(outlet: Outlet | undefined, { signal }: Message, isLast: boolean): RosettaError | undefined {
  if (signal?.aborted) return failedCall('timeout', 'not_sent', 'the caller aborted the call', signal.reason);
  if (!outlet) return failedCall('unavailable', 'not_sent', 'the service has stopped');
  if (isLast || outlet.breaker.admits()) return undefined;
  return failedCall('unavailable', 'not_sent', 'passed over, as it keeps failing (its circuit is open)');
}

function mayRepeat({ code, delivery = 'unknown' }: RosettaError, outlet: Outlet, message: Message): boolean {
  if (PAYLOAD_CODES.includes(code) || message.signal?.aborted) return false;
  const isIdempotent = (outlet.signatures.get(message.operation) ?? message.signature)?.idempotent === true;
  if (delivery === 'not_sent' || (delivery === 'unknown' && isIdempotent)) return true;
  return (outlet.plan.failoverOn ?? []).some((when) => when === 'any' || when === code || when === delivery);
}

// The random part keeps callers that failed together from coming back together.
async function backOff(delay: number, retry: number, signal: AbortSignal | undefined): Promise<void> {
  const wait = Math.min(delay * 2 ** retry, MAX_RETRY_DELAY) * (1 + Math.random() / 4);
  await sleep(wait, undefined, { signal }).catch(() => {});
}

/** The last error, with the delivery that says most of what may have happened in any try. */
function summary(failures: readonly Failure[]): RosettaError {
  const { error: last } = failures[failures.length - 1];
  if (failures.length === 1) return last;
  const attempts: Attempt[] = failures.map(({ service, error: { code, delivery = 'unknown', reason } }) => ({
    service,
    code,
    delivery,
    reason,
  }));
  const ranking: Delivery[] = ['queued', 'unknown', 'handled', 'not_sent'];
  const delivery = ranking.find((candidate) => attempts.some((attempt) => attempt.delivery === candidate));
  const list = attempts.map(({ service, code, delivery: how, reason }) => `${service} (${code}, ${how}): ${reason}`);
  const { code, path, line, column, cause } = last;
  return new RosettaError(code, `every attempt failed: ${list.join('; ')}`, {
    path,
    line,
    column,
    cause,
    delivery,
    attempts,
  });
}
