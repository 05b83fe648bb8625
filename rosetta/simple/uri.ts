import { isIPv6 } from './ip-address.js';

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*)(?=[/?#]|$))?([^#]*)(?:#(.*))?$/s;
const AUTHORITY = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/;
const FUTURE_ADDRESS = /^v[0-9a-f]+\.[^%@]+$/i;
const STRAY = /[^\w.~!$&'()*+,;=:@/?#[\]%-]/;
const DELIMITER = /[#[\]]/;
const BEYOND_ASCII = /[\u{A0}-\u{D7FF}\u{E000}-\u{FDCF}\u{FDF0}-\u{FFEF}\u{10000}-\u{10FFFD}]/gu;

const TEMPLATE_EXPRESSION = /\{[+#./;?&=,!@|]?([^{}]*)\}/g;
const TEMPLATE_VARIABLE = /^(?!\.|.*\.(?:[.:*]|$))[\w%.]+(?::[1-9]\d{0,3}|\*)?$/;
const TEMPLATE_STRAY = /[\p{Cc} "<>\\^`{|}]/u;

export const SCHEME = /^[a-zA-Z][a-zA-Z0-9+.-]*$/;
export const BAD_ESCAPE = /%(?![0-9a-fA-F]{2})/;

/** By RFC 3986. */
export function isUriReference(text: string): boolean {
  const parts = STRAY.test(text) || BAD_ESCAPE.test(text) ? null : PARTS.exec(text);
  if (!parts) return false;
  const [, scheme, authority = '', pathAndQuery, fragment = ''] = parts;
  if (scheme !== undefined && !SCHEME.test(scheme)) return false;
  return isAuthority(authority) && !DELIMITER.test(pathAndQuery) && !DELIMITER.test(fragment);
}

export function isUri(text: string): boolean {
  return /^[^:/?#]+:/.test(text) && isUriReference(text);
}

function isAuthority(text: string): boolean {
  const match = AUTHORITY.exec(text);
  return match !== null && (match[1] === undefined || isIPv6(match[1]) || FUTURE_ADDRESS.test(match[1]));
}

/** An IRI may have other scripts wherever a URI may have an escape. */
function withEscapes(iri: string): string {
  return iri.replace(BEYOND_ASCII, '%80');
}

export function isIri(text: string): boolean {
  return isUri(withEscapes(text));
}

export function isIriReference(text: string): boolean {
  return isUriReference(withEscapes(text));
}

/** By RFC 6570. */
export function isUriTemplate(text: string): boolean {
  const literals = text.replace(TEMPLATE_EXPRESSION, (expression, variables: string) =>
    variables.split(',').every((variable) => TEMPLATE_VARIABLE.test(variable)) ? '' : expression,
  );
  return !TEMPLATE_STRAY.test(literals) && !BAD_ESCAPE.test(text);
}
