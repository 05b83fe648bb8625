import type { Settings } from '../options.js';
import type { Conversion } from '../typed/contract.js';
import type { NativeSupport } from './native.js';
import { rollIn } from './roll-in.js';
import { rollOut } from './sharing.js';

/**
 * The walk that every engine uses without a schema.
 * `write` gives a tree of arrays, plain objects and native leaves, which may share parts with the value: never change it.
 * Its depth is at most `limits.maxDepth` arrays and objects. `read` takes such a tree, and does not change it either.
 */
export function createRollout(native: NativeSupport, settings: Settings): Conversion {
  return {
    write: (value) => rollOut(value, native, settings),
    read: (wire) => rollIn(wire, settings),
  };
}
