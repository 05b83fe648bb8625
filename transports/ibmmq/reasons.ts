import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { failedCall } from '../errors.js';
import type { Failure } from './client/protocol.js';
import { MQ } from './constants.js';

const BACKED_OUT = 2003;
const UNKNOWN_QUEUE = 2085;

/** The connection or its unit of work has gone. */
const LOST = [
  BACKED_OUT,
  2009,
  2018,
  2019,
  2041,
  2059,
  2161,
  2162,
  2202,
  2203,
  2223,
  2279,
  2537,
  2538,
  2548,
  2549,
  2556,
];

/** Any other, such as that of a full queue, may pass. */
const CODES: readonly (readonly [ErrorCode, readonly number[]])[] = [
  ['denied', [2035, 2063, 2217]],
  ['limit', [2010, 2030, 2031, 2218]],
  ['malformed', [2142, 2148, 2334, 2421]],
  ['config', [2012, 2027, 2045, 2048, 2057, 2058, 2082, UNKNOWN_QUEUE, 2087, 2298, 2381, 2393, 2400, 2540]],
];

function codeOf({ verb, mqrc }: Failure): ErrorCode {
  if (mqrc === undefined) return 'config';
  if (mqrc === UNKNOWN_QUEUE && verb === 'PUT1') return 'not_found';
  return CODES.find(([, reasons]) => reasons.includes(mqrc))?.[0] ?? 'unavailable';
}

export class MqError extends RosettaError {
  readonly reasonCode: number | undefined;
  readonly endsLink: boolean;

  constructor(failure: Failure, queue: string | undefined) {
    const { verb = '', mqrc, mqrcstr, message } = failure;
    const call = `MQ${verb.replace(/\[.*/, '').toUpperCase()}${queue ? ` for ${queue}` : ''}`;
    // Every put is under syncpoint, so only a commit can leave a doubt.
    const delivery = verb === 'CMIT' && mqrc !== BACKED_OUT ? 'unknown' : 'not_sent';
    super(codeOf(failure), mqrc === undefined ? message : `${call} failed with ${mqrcstr} (${mqrc})`, { delivery });
    this.reasonCode = mqrc;
    this.endsLink = verb === 'CMIT' || (verb !== 'CONNX' && LOST.includes(mqrc as number));
  }
}

const BRIDGE_FEEDBACK: Readonly<Record<number, string>> = {
  291: 'a segment has the length 0',
  292: 'a segment has a negative length',
  293: 'a segment is too long',
  294: 'the segments are longer than the message',
  295: "a segment's length is wrong by one",
  296: "the MQIIH is not valid; it may not be in the queue manager's CCSID",
  298: 'the user is not authorised',
  299: 'a segment is too short',
  300: 'IMS reported an error',
};

const inHex = (code: number): string => code.toString(16).toUpperCase().padStart(4, '0');

function bridgeFeedback(feedback: number): string | undefined {
  if (feedback > 300 && feedback < 400) return `OTMA sense code ${inHex(feedback - 300)}`;
  if (feedback >= 600 && feedback <= 855) return `OTMA sense code 001A, reason ${inHex(feedback - 600)}`;
  return BRIDGE_FEEDBACK[feedback];
}

/** What a report about a request means to its caller. It is undefined for good news. */
export function errorOfReport(feedback: number): RosettaError | undefined {
  if (feedback === MQ.MQFB_COA || feedback === MQ.MQFB_COD || feedback === MQ.MQFB_PAN) return undefined;
  // A server may have run it and then backed it out, and the report does not say.
  if (feedback === MQ.MQFB_EXPIRATION) return failedCall('timeout', 'unknown', 'the request expired unanswered');
  const refusal = bridgeFeedback(feedback);
  if (refusal) {
    const reason = `the IMS bridge refused the request: ${refusal} (feedback ${feedback})`;
    return failedCall(feedback === 298 ? 'denied' : 'fault', 'handled', reason, { feedback });
  }
  if (feedback === MQ.MQFB_NAN || feedback >= MQ.MQFB_APPL_FIRST)
    return failedCall('fault', 'handled', `the server reported a failure (feedback ${feedback})`, { feedback });
  // It lies on a dead-letter queue, from where a handler may yet deliver it.
  return failedCall('unavailable', 'unknown', `MQ could not deliver the request (feedback ${feedback})`, { feedback });
}
