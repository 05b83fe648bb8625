import { isDeepStrictEqual } from 'node:util';
import { invalid, within } from '../fault.js';
import { isPlainObject } from '../objects.js';

export function checkUniqueItems(items: readonly unknown[]): void {
  const buckets = new Map<string, number[]>();
  items.forEach((item, index) => {
    const hash = outline(item, OUTLINE_DEPTH);
    const bucket = buckets.get(hash) ?? [];
    const twin = bucket.find((earlier) => isDeepStrictEqual(items[earlier], item));
    if (twin !== undefined) throw within(invalid(`repeats item ${twin}, and the items must be unique`), index);
    bucket.push(index);
    buckets.set(hash, bucket);
  });
}

// Bounded, because a value of type `any` can hold cycles.
const OUTLINE_DEPTH = 6;

/** Equal values have equal outlines, and few others do, so that only those need comparing. */
function outline(value: unknown, depth: number): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === 0) return '';
  if (value instanceof Uint8Array) return Buffer.from(value).toString('latin1');
  if (value instanceof Date) return String(value.getTime());
  const parts = Object.entries(value).map(([key, item]) => `${key}:${outline(item, depth - 1)}`);
  return (isPlainObject(value) ? parts.sort() : parts).join();
}
