import type { IncomingHttpHeaders } from 'node:http';
import type { Delivery, ErrorCode, RosettaError } from '../../../rosetta/error.js';
import type { Payload } from '../../contract.js';
import { BEFORE_EXCERPT, errorFromPayload, failedCall } from '../../errors.js';

export interface HttpResponse extends Payload {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
}

type Verdict = readonly [ErrorCode, Delivery];

// A gateway sends 502, 503 and 504 whether or not the server behind it got the request.
const MAY_HAVE_RUN: Verdict = ['unavailable', 'unknown'];

const VERDICTS: Readonly<Record<number, Verdict>> = {
  400: ['malformed', 'handled'],
  401: ['denied', 'handled'],
  403: ['denied', 'handled'],
  404: ['not_found', 'handled'],
  405: ['not_found', 'handled'],
  406: ['unsupported', 'handled'],
  407: ['denied', 'handled'],
  408: ['timeout', 'not_sent'],
  410: ['not_found', 'handled'],
  413: ['limit', 'handled'],
  414: ['limit', 'handled'],
  415: ['unsupported', 'handled'],
  422: ['invalid', 'handled'],
  429: ['unavailable', 'not_sent'],
  431: ['limit', 'handled'],
  504: ['timeout', 'unknown'],
};

const EXCERPT_BYTES = 200;

export const isSuccess = ({ status }: HttpResponse): boolean => status >= 200 && status < 300;

export const isWebPage = ({ contentType = '', body }: HttpResponse): boolean =>
  body.length > 0 && /^(text\/html|application\/xhtml)/i.test(contentType);

/** The error for a response that is not the protocol's: one of our own refusals, or else what its status suggests. */
export function errorOfResponse(response: HttpResponse): RosettaError {
  const { status } = response;
  const own = errorFromPayload(response);
  if (own) return own;
  const isRedirect = status >= 300 && status < 400;
  const verdict = VERDICTS[status] ?? (status >= 400 && status < 500 ? ['fault', 'handled'] : MAY_HAVE_RUN);
  return responseError(isRedirect ? 'redirects are not followed' : 'unexpected reply', response, verdict);
}

/** Names the status and the content type and quotes the start of the body, which are also the error's `cause`. */
export function responseError(what: string, response: HttpResponse, [code, delivery] = MAY_HAVE_RUN): RosettaError {
  const { status, contentType, body } = response;
  const start = Buffer.from(body.subarray(0, EXCERPT_BYTES)).toString();
  const excerpt = start.replace(/[\s\p{Cc}]+/gu, ' ').trim() + (body.length > EXCERPT_BYTES ? '…' : '');
  const reason = `${what}: HTTP ${status}, ${contentType?.slice(0, 100) ?? 'no content type'}`;
  return failedCall(code, delivery, excerpt ? reason + BEFORE_EXCERPT + excerpt : reason, {
    status,
    contentType,
    excerpt,
  });
}
