import { type Fault, invalid } from '../fault.js';
import type { Facets } from '../model/types.js';

/** Checks how many items or properties a container has, where its type says anything about that. */
export function sizeCheck(
  facets: Facets | undefined,
  noun: 'items' | 'properties',
): ((size: number) => void) | undefined {
  const { minLength = 0, maxLength = Number.POSITIVE_INFINITY } = facets ?? {};
  if (minLength === 0 && maxLength === Number.POSITIVE_INFINITY) return undefined;
  const fault = (bound: string, count: number, size: number): Fault =>
    invalid(`expected ${bound} ${count} ${count === 1 ? SINGULAR[noun] : noun}, found ${size}`);
  return (size) => {
    if (size < minLength) throw fault('at least', minLength, size);
    if (size > maxLength) throw fault('at most', maxLength, size);
  };
}

const SINGULAR = { items: 'item', properties: 'property' } as const;
