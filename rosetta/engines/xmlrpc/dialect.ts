import type { Settings } from '../../options.js';
import type { NativeSupport } from '../../rollout/native.js';
import { isXmlText } from '../../xml/names.js';
import { isWritableDate, utcOffsetOf } from './dates.js';
import { isInt64 } from './numbers.js';

export const APACHE_NAMESPACE = 'http://ws.apache.org/xmlrpc/namespaces/extensions';

/** What the chosen dialect carries as it is. */
export function nativeSupport(settings: Settings): NativeSupport {
  const hasExtensions = settings.dialect !== 'standard';
  const offset = utcOffsetOf(settings);
  return {
    null: hasExtensions,
    number: Number.isFinite,
    bigint: (value) => hasExtensions && isInt64(value),
    string: isXmlText,
    key: isXmlText,
    date: (value) => isWritableDate(value, offset),
    bytes: () => true,
  };
}
