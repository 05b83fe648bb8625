import { asPublicError } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { toUtf8 } from '../../rosetta/text/decode.js';
import { parseContentType } from '../content-type.js';
import { errorFromPayload, errorPayload, PROBLEM_TYPE } from '../errors.js';
import { MQ } from './constants.js';
import type { Payload } from './content.js';
import type { Incoming } from './incoming.js';
import { errorOfReport } from './reasons.js';

/** Errors are read as UTF-8, and one may have come in the caller's CCSID. */
function problemIn({ contentType = '', body }: Payload): Payload | undefined {
  try {
    const problem = { contentType: PROBLEM_TYPE, body: toUtf8(body, parseContentType(contentType).charset) };
    return errorFromPayload(problem) && problem;
  } catch (error) {
    if (asPublicError(error) instanceof RosettaError) return undefined;
    throw error;
  }
}

/** What a message on the reply queue tells its caller. It is undefined for a report that all is well. */
export function outcomeOf({ descriptor, message, refusal }: Incoming): Payload | undefined {
  if (descriptor.MsgType === MQ.MQMT_REPORT) {
    const error = errorOfReport(descriptor.Feedback);
    const ours = descriptor.Feedback === MQ.MQFB_NAN ? problemIn(message) : undefined;
    return ours ?? (error && errorPayload(error));
  }
  if (refusal) return errorPayload(refusal);
  return (message.contentType?.startsWith(PROBLEM_TYPE) && problemIn(message)) || message;
}
