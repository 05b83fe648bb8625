import { within } from '../fault.js';
import { isPlainObject, type PlainObject } from '../objects.js';
import { checkDepth, type Limits } from '../options.js';
import { isTag } from '../rollout/tag.js';
import type { Walk } from './walk.js';

// A receiver counts the levels of tags too, but whether a value gets one shows only after it has been written.
// So the few trees that have any are measured once they are whole.

const isContainer = (wire: unknown): wire is PlainObject | unknown[] =>
  typeof wire === 'object' && (Array.isArray(wire) || isPlainObject(wire));

/** Passes on a part of the tree whose own levels the walk has not counted. */
export function uncounted(wire: unknown, walk: Walk): unknown {
  if (isContainer(wire)) walk.mayBeDeeper = true;
  return wire;
}

/** The path of its fault ends at the first tag, since what is inside one is not laid out as the value is. */
export function checkWireDepth(wire: unknown, limits: Limits, depth = 1, isInTag = false): void {
  if (!isContainer(wire)) return;
  checkDepth(depth, limits);
  const hidesKeys = isInTag || isTag(wire);
  for (const [key, item] of Array.isArray(wire) ? wire.entries() : Object.entries(wire)) {
    try {
      checkWireDepth(item, limits, depth + 1, hidesKeys);
    } catch (error) {
      throw hidesKeys ? error : within(error, key);
    }
  }
}
