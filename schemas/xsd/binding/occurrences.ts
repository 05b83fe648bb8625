import type { LeafTerm, Occurs, Term } from '../components/component.js';
import { isGroup, multiplyOccurs } from '../components/terms.js';

interface Tally {
  min: number;
  max: number;
  /** How many of a group's items hold the name. */
  items: number;
}

/** How often, at least and at most, each name occurs in a document that matches the term. */
export function countOccurrences(term: Term, nameOf: (leaf: LeafTerm) => string): Map<string, Occurs> {
  if (!isGroup(term)) return new Map([[nameOf(term), term]]);
  const isChoice = term.kind === 'choice';
  const tallies = new Map<string, Tally>();
  for (const item of term.items) {
    for (const [name, { min, max }] of countOccurrences(item, nameOf)) {
      const tally = tallies.get(name);
      if (!tally) {
        tallies.set(name, { min, max, items: 1 });
        continue;
      }
      tally.min = isChoice ? Math.min(tally.min, min) : tally.min + min;
      tally.max = isChoice ? Math.max(tally.max, max) : tally.max + max;
      tally.items++;
    }
  }
  const counts = new Map<string, Occurs>();
  for (const [name, { min, max, items }] of tallies) {
    counts.set(name, multiplyOccurs(term, { min: isChoice && items < term.items.length ? 0 : min, max }));
  }
  return counts;
}
