import assert from 'node:assert/strict';
import { type Delivery, type ErrorCode, RosettaError } from '../../../rosetta/error.js';
import { firstDifference } from '../difference.js';
import type { Capabilities } from './capabilities.js';

export const echo = (input: unknown): unknown => input;

export const numbersBelow = (count: number): number[] => [...Array(count).keys()];

export function assertSame(sent: unknown, received: unknown, what: string): void {
  const difference = firstDifference(sent, received, true);
  if (difference) assert.fail([what, difference.path, difference.message].filter(Boolean).join(': '));
}

export async function failureOf(call: Promise<unknown>): Promise<RosettaError> {
  const error: unknown = await call.then(
    () => assert.fail('a call succeeded that should have failed'),
    (thrown) => thrown,
  );
  assert.ok(error instanceof RosettaError, `expected a RosettaError, found ${String(error)}`);
  return error;
}

export function assertFailure(error: RosettaError, code: ErrorCode, ...deliveries: Delivery[]): void {
  const isExpected = error.code === code && deliveries.some((delivery) => delivery === error.delivery);
  const found = `${error.code} and ${error.delivery}: ${error.message}`;
  assert.ok(isExpected, `expected ${code} and ${deliveries.join(' or ')}, found ${found}`);
}

/** Checks an error that the service gave, as far as the transport promises to carry it. */
export function assertAnswer(error: RosettaError, can: Capabilities, code: ErrorCode, path?: string): void {
  assertFailure(error, can.errorCodes ? code : error.code, 'handled');
  if (path === undefined) return;
  if (can.errorDetails) assert.equal(error.path, path);
  else assert.ok(error.message.includes(path), `expected the path ${path} in: ${error.message}`);
}

/** Lets a call run while a scenario waits for something else, without its failure counting as unhandled. */
export function underWay<Result>(call: Promise<Result>): Promise<Result> {
  call.catch(() => {});
  return call;
}
