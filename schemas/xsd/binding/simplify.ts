import type { GroupTerm, Term } from '../components/component.js';
import { groupTerm, isGroup, multiplyOccurs, occursOnce } from '../components/terms.js';

/** Matches only the absence of children. */
const EMPTY = groupTerm('sequence', []);
/** Matches no document at all. */
const NOTHING = groupTerm('choice', []);

/** A term that matches the same documents, without the groups that add nothing. */
export function simplify(term: Term): Term {
  if (!isGroup(term)) return term;
  const { kind, max } = term;
  const simplified = term.items.map(simplify);
  const min = kind === 'choice' && simplified.includes(EMPTY) ? 0 : term.min;
  const items = simplified.flatMap((item) => itemsFor(kind, item));
  if (items.length === 0) return kind === 'choice' && min > 0 ? NOTHING : EMPTY;
  if (items.length === 1) {
    const [only] = items;
    if (only === NOTHING) return min > 0 ? NOTHING : EMPTY;
    // (a{2}){1,2} is two or four, but never three.
    if (only.min <= 1 || min === max) return { ...only, ...multiplyOccurs({ min, max }, only) };
  }
  return groupTerm(kind, items, { min, max });
}

function itemsFor(kind: GroupTerm['kind'], item: Term): readonly Term[] {
  if (item === EMPTY) return [];
  return isGroup(item) && item.kind === kind && occursOnce(item) ? item.items : [item];
}
