import { Fault, type PathSegment } from '../../rosetta/fault.js';
import { getOwn, isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import type { Contract } from '../../rosetta/typed/contract.js';

const MOST_CUTS = 100;

export type Pruned = { readonly value: unknown } | { readonly fault: Fault };

/**
 * Cuts out of a draft whatever the contract refuses, until it accepts the rest. That serves every rule which spans
 * several fields, such as unique keys, with no knowledge of any. Gives the first fault if nothing valid is left.
 */
export function prune(draft: unknown, contract: Contract): Pruned {
  let first: Fault | undefined;
  for (let cuts = 0; ; cuts++) {
    try {
      return { value: contract.accept(draft) };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      first ??= error;
      if (cuts === MOST_CUTS || !cut(draft, error.path)) return { fault: first };
    }
  }
}

/** Removes the last thing on the path that exists. So what lacks a required field is the next to go. */
function cut(owner: unknown, [segment, ...rest]: readonly PathSegment[]): boolean {
  if (segment === undefined || !(Array.isArray(owner) || isPlainObject(owner))) return false;
  const part = getOwn(owner as PlainObject, String(segment));
  if (part === undefined) return false;
  if (cut(part, rest)) return true;
  if (Array.isArray(owner)) owner.splice(Number(segment), 1);
  else delete owner[segment];
  return true;
}
