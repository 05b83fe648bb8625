// An object that is referred to twice is written twice, so forty small objects can stand for terabytes.

import { overLimit } from './fault.js';
import type { Limits, Settings } from './options.js';

/** Walking something smaller again costs about as much as remembering it. */
const REMEMBERED_SIZE = 256;

interface Measures {
  /** No payload of the value is shorter. */
  readonly size: number;
  /** The part of that size which is copies. */
  readonly repeated: number;
}

/** Takes time by the objects that there are. What is too deep, as a cycle is, has no measures. */
function measure(root: unknown, { maxDepth }: Limits): Measures | undefined {
  const sizes = new Map<object, number>();
  let repeated = 0;
  let isTooDeep = false;
  function sizeOf(value: unknown, depth: number): number {
    if (typeof value !== 'object' || value === null) return typeof value === 'string' ? 1 + value.length : 1;
    if (ArrayBuffer.isView(value)) return 1 + value.byteLength;
    const known = sizes.get(value);
    repeated += known ?? 0;
    isTooDeep ||= depth > maxDepth;
    if (known !== undefined || isTooDeep) return known ?? 0;
    let size = 1;
    for (const item of Object.values(value)) size += sizeOf(item, depth + 1);
    if (size >= REMEMBERED_SIZE) sizes.set(value, size);
    return size;
  }
  const size = sizeOf(root, 0);
  return isTooDeep ? undefined : { size, repeated };
}

/** Sharing makes an honest value only so much smaller than its copies. */
const COPIES_PER_UNIT = 20;

/** Before work that would go through every copy of a received value. */
export function checkRepetition(value: unknown, limits: Limits): void {
  const { size = 0, repeated = 0 } = measure(value, limits) ?? {};
  if (repeated <= limits.maxEntityExpansion + COPIES_PER_UNIT * (size - repeated)) return;
  throw overLimit('references repeat too much of the value (limits.maxEntityExpansion)');
}

/** Few payloads take this many steps, and only those are measured. */
const FREE_STEPS = 2 ** 17;

// Writing is synchronous, so the walks and the buffers that do it need not be told whose value it is.
let watched: unknown;
let watchedLimits: Limits | undefined;
let steps = 0;

/** Runs `write`, which stops early if it is busy with a value that could not fit the limit. */
export function watchingSize<Result>(value: unknown, settings: Settings, write: () => Result): Result {
  if (watchedLimits !== undefined || settings.references) return write();
  watched = value;
  watchedLimits = settings.limits;
  steps = 0;
  try {
    return write();
  } finally {
    watched = watchedLimits = undefined;
  }
}

/** A step is an item or a field, or the bytes that one usually takes. */
export function noteSteps(count: number): void {
  steps += count;
  if (steps < FREE_STEPS || watchedLimits === undefined) return;
  steps = Number.NEGATIVE_INFINITY;
  const { maxBytes } = watchedLimits;
  if ((measure(watched, watchedLimits)?.size ?? 0) <= maxBytes) return;
  // A union that is trying its members may catch this.
  steps = FREE_STEPS;
  throw overLimit(`the payload would be more than ${maxBytes} bytes (limits.maxBytes)`);
}

const BYTES_PER_STEP = 128;

/** For a buffer that is about to grow. */
export const noteGrowth = (length: number): void => noteSteps(Math.floor(length / BYTES_PER_STEP));
