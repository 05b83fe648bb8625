import { RosettaError } from '../../rosetta/error.js';
import { withoutSecrets } from '../errors.js';

export function parseHttpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  const found = withoutSecrets(text).replace(/^[^/]*@/, '');
  throw new RosettaError('config', `expected a URL that starts with http:// or https://, found "${found}"`);
}

export const isSecure = (url: URL): boolean => url.protocol === 'https:';

/** As sockets take it: an IPv6 address has no brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

export const portOf = (url: URL): number => Number(url.port || (isSecure(url) ? 443 : 80));

/** Without a slash at the end, so the root is empty. */
export const basePathOf = (url: URL): string => url.pathname.replace(/\/$/, '');

/** Fit to be shown, and to have `/operation` added. */
export const baseUrlOf = (url: URL): string => url.origin + basePathOf(url);

export function withPort(url: URL, port: number): URL {
  const changed = new URL(url);
  changed.port = String(port);
  return changed;
}

/** What follows `base/` in a path. Undefined if the path is neither the base nor below it. */
export function pathBelow(base: string, path: string): string | undefined {
  const isBelow = path.startsWith(base) && (path.length === base.length || path[base.length] === '/');
  return isBelow ? path.slice(base.length + 1) : undefined;
}

/** The path and the query of a request's target. */
export function splitTarget(target: string): [path: string, query: string] {
  const mark = target.indexOf('?');
  return mark < 0 ? [target, ''] : [target.slice(0, mark), target.slice(mark + 1)];
}
