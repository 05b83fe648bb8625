import { codecFor } from '../../rosetta/codec.js';
import type { RosettaError } from '../../rosetta/error.js';
import { isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import type { Payload } from '../contract.js';
import { errorFromPayload, failedCall, isProblem } from '../errors.js';

/** A reply has no status, so its type alone says that it is an error, also when a foreign server has written it. */
export function errorOfReply(reply: Payload): RosettaError | undefined {
  if (!isProblem(reply)) return undefined;
  const own = errorFromPayload(reply);
  if (own) return own;
  const problem = problemIn(reply.body);
  const told = [problem?.title, problem?.detail].filter((text) => typeof text === 'string').join(': ');
  return failedCall('fault', 'handled', told || 'the reply is an error that gives no reason', problem);
}

function problemIn(body: Uint8Array): PlainObject | undefined {
  try {
    const problem = codecFor('json', undefined, { plain: true }).decode(body);
    return isPlainObject(problem) ? problem : undefined;
  } catch {
    return undefined;
  }
}
