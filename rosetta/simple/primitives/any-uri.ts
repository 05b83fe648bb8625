import { isIPv6 } from '../ip-address.js';
import { BAD_ESCAPE, SCHEME } from '../uri.js';

const PARTS = /^(?:([^:/?#]*):)?([^?#]*)(\?[^#]*)?(?:#[^#]*)?$/;
const BRACKETED_HOST = /^\/\/(?:[^/@[\]]*@)?\[([^\]]*)\](?::\d*)?(?:\/[^[\]]*)?$/;

/**
 * XSD 1.0 escapes spaces and other stray characters before it applies RFC 2396 and RFC 2732. What is left to go wrong
 * is a percent sign, a second `#`, the scheme, and brackets.
 */
export function isAnyUri(text: string): boolean {
  const parts = PARTS.exec(text);
  if (!parts || BAD_ESCAPE.test(text)) return false;
  const [, scheme, path, query] = parts;
  if (scheme !== undefined && (!SCHEME.test(scheme) || (path === '' && query === undefined))) return false;
  if (path === '//' && text.endsWith('//') && query === undefined && !text.includes('#')) return false;
  const isOpaque = scheme !== undefined && !path.startsWith('/');
  return isOpaque || !/[[\]]/.test(path) || isIPv6(BRACKETED_HOST.exec(path)?.[1] ?? '');
}
