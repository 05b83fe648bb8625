import type { GroupTerm, LeafTerm, Occurs, Term } from './component.js';

export const ONCE: Occurs = { min: 1, max: 1 };

export const isGroup = (term: Term): term is GroupTerm => 'items' in term;

export const occursOnce = ({ min, max }: Occurs): boolean => min === 1 && max === 1;

export function groupTerm(kind: GroupTerm['kind'], items: readonly Term[], { min, max }: Occurs = ONCE): GroupTerm {
  let size = 1;
  let depth = 1;
  for (const item of items) {
    size += isGroup(item) ? item.size : 1;
    if (isGroup(item)) depth = Math.max(depth, item.depth + 1);
  }
  return { kind, items, min, max, size, depth };
}

/** In document order. */
export function leavesOf(term: Term, found: LeafTerm[] = []): LeafTerm[] {
  if (!isGroup(term)) found.push(term);
  else for (const item of term.items) leavesOf(item, found);
  return found;
}

export function isEmptiable(term: Term): boolean {
  if (term.min === 0 || !isGroup(term)) return term.min === 0;
  return term.kind === 'choice' ? term.items.some(isEmptiable) : term.items.every(isEmptiable);
}

/** No document holds more items than a safe integer counts, so larger bounds need not be exact. */
export function boundedOccurs(min: number, max: number): Occurs {
  return { min: Math.min(min, Number.MAX_SAFE_INTEGER), max: max > Number.MAX_SAFE_INTEGER ? Infinity : max };
}

export const multiplyOccurs = (outer: Occurs, inner: Occurs): Occurs =>
  boundedOccurs(outer.min * inner.min, outer.max * inner.max);
