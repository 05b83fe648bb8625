import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { isPlainObject } from '../../rosetta/objects.js';
import type { Signature } from '../../transports/contract.js';
import { messageOf } from '../../transports/errors.js';
import type { OperationInstance } from './instance.js';
import type { Context } from './operation.js';
import { fromXmlText, toXmlText } from './xml-form.js';

/** The input in the form that the operation asks for. */
export const inputFor = (instance: OperationInstance, { input }: Signature, value: unknown): unknown =>
  instance.takesXml ? toXmlText(value, input) : value;

/** Runs an operation, and gives its result as a value. */
export async function execute(
  instance: OperationInstance,
  { output }: Signature,
  input: unknown,
  context: Context,
): Promise<unknown> {
  const result = await instance.definition.execute?.(input, context);
  return instance.givesXml ? aboutResult(() => fromXmlText(result, output)) : result;
}

export function aboutResult<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    throw new RosettaError(error.code, `in the operation's result: ${error.reason}`, { path: error.path });
  }
}

const DELIBERATE_CODES: readonly ErrorCode[] = [
  'invalid',
  'malformed',
  'unsupported',
  'limit',
  'not_found',
  'denied',
  'fault',
];

/**
 * What a caller is told of an error in an operation. The failure of a call that the operation itself made is always a
 * fault: passed on as it is, its `not_sent` would make the caller repeat an operation that has run.
 */
export function asCallerError(thrown: unknown): RosettaError {
  if (!(thrown instanceof RosettaError) || thrown.delivery !== undefined || !DELIBERATE_CODES.includes(thrown.code)) {
    return new RosettaError('fault', messageOf(thrown), { delivery: 'handled' });
  }
  const { code, reason, path, cause } = thrown;
  return new RosettaError(code, reason, { path, delivery: 'handled', cause: isPlainObject(cause) ? cause : undefined });
}
