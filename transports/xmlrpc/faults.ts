import { asUntyped } from '../../rosetta/engines/xmlrpc/typed-scalars.js';
import { type ErrorCode, RosettaError } from '../../rosetta/error.js';
import { isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import { isXmlText } from '../../rosetta/xml/names.js';
import { errorFromPayload, errorPayload, PROBLEM_TYPE } from '../errors.js';

/** Holds the whole error, for our own callers only: Python's client fails on a fault with a third member. */
const OUR_MEMBER = 'rt-error';

// From the fault codes that XML-RPC libraries have agreed on.
const FAULT_CODES = new Map<ErrorCode, number>([
  ['malformed', -32700],
  ['not_found', -32601],
  ['invalid', -32602],
  ['unavailable', -32400],
  ['timeout', -32400],
]);
const APPLICATION_ERROR = -32500;

const asXmlText = (text: string): string =>
  isXmlText(text)
    ? text
    : [...text]
        .map((character) =>
          isXmlText(character)
            ? character
            : JSON.stringify(character)
                .slice(1, -1)
                .replace(/[\ufffe\uffff]/, '?'),
        )
        .join('');

/** An operation chooses the code, and the text if it likes, in the `cause` of its RosettaError. */
export function faultFor(error: RosettaError, isOurCaller: boolean): PlainObject {
  const { faultCode, faultString } = isPlainObject(error.cause) ? error.cause : ({} as PlainObject);
  const isInt32 = typeof faultCode === 'number' && (faultCode | 0) === faultCode;
  const fault = {
    faultCode: isInt32 ? faultCode : (FAULT_CODES.get(error.code) ?? APPLICATION_ERROR),
    faultString: asXmlText(typeof faultString === 'string' ? faultString : error.message),
  };
  return isOurCaller ? { ...fault, [OUR_MEMBER]: errorPayload(error).body } : fault;
}

export function errorFromFault(tree: unknown): RosettaError {
  const value = asUntyped(tree);
  const fault = isPlainObject(value) ? value : { faultString: value };
  const { faultCode, faultString, [OUR_MEMBER]: body } = fault;
  const own = body instanceof Uint8Array ? errorFromPayload({ contentType: PROBLEM_TYPE, body }) : undefined;
  if (own) return own;
  // The two codes that say the method never ran. Any other is the peer's own business.
  const code = (['not_found', 'invalid'] as const).find((each) => FAULT_CODES.get(each) === faultCode) ?? 'fault';
  const reason = typeof faultString === 'string' && faultString !== '' ? faultString : 'a fault without a text';
  return new RosettaError(code, reason, { delivery: 'handled', cause: fault });
}
