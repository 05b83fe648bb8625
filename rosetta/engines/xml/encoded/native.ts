import type { Limits } from '../../../options.js';
import { always, type NativeSupport } from '../../../rollout/native.js';
import { isXmlText } from '../../../xml/names.js';

/** What elements with xsi:type carry as it is. */
export const ENCODED_SUPPORT: NativeSupport = {
  null: true,
  number: always,
  bigint: always,
  string: isXmlText,
  key: isXmlText,
  // Readers disagree about year 0, and few take a fifth digit.
  date: (value) => value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999,
  bytes: always,
};

/**
 * Without a schema, maxDepth counts arrays and objects, as it does in the other formats. This is the limit on elements
 * that allows as much: a map takes two levels, and the innermost value one more.
 */
export function elementLimits(limits: Limits, wrappers = 0): Limits {
  return { ...limits, maxDepth: 2 * limits.maxDepth + 1 + wrappers };
}
