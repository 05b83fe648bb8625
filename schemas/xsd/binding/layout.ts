import { groupBy, known } from '../collections.js';
import type { LeafTerm, Occurs, Term, WildcardTerm } from '../components/component.js';
import { isGroup, leavesOf, occursOnce } from '../components/terms.js';
import { allows, overlap } from '../components/wildcards.js';
import { declaredName, nameKey } from '../syntax/schema-node.js';
import { countOccurrences } from './occurrences.js';
import { orderNames } from './order.js';

/** The leaves of a content model that have one name. */
export interface Member {
  /** An element's expanded name, or `*` and a number for wildcards. */
  readonly id: string;
  readonly leaves: readonly LeafTerm[];
  readonly occurs: Occurs;
}

/** What one field holds. With several members it has to keep their order. */
export interface Run {
  readonly members: readonly Member[];
  /** The name of the group or substitution head that has exactly these members. */
  readonly label?: string;
}

type NameOf = (leaf: LeafTerm) => string;

const elementName = (leaf: LeafTerm): string | undefined =>
  leaf.kind === 'element' ? nameKey(declaredName(leaf.declaration)) : undefined;

/** Divides the children of a content model among fields, in the order in which they are written. */
export function layOut(content: Term, mixed: boolean): Run[] {
  const leaves = leavesOf(content);
  const names = new Map(leaves.map((leaf) => [leaf, elementName(leaf) ?? '*0']));
  const together: NameOf = (leaf) => known(names, leaf);
  if (mixed) return runsOf(content, together, [[...new Set(names.values())]]);

  const order = orderNames(content, together);
  const numbers = order.some((run) => run.length > 1 && run.includes('*0')) && numberWildcards(content, leaves);
  if (numbers) {
    const apart: NameOf = (leaf) => (leaf.kind === 'wildcard' ? `*${numbers.get(leaf)}` : together(leaf));
    const orderApart = orderNames(content, apart);
    if (plainElements(orderApart) > plainElements(order)) return runsOf(content, apart, orderApart);
  }
  return runsOf(content, together, order);
}

const plainElements = (order: string[][]): number =>
  order.filter((run) => run.length === 1 && run[0][0] !== '*').length;

function runsOf(content: Term, nameOf: NameOf, order: string[][]): Run[] {
  const leaves = groupBy(leavesOf(content), nameOf);
  const counts = countOccurrences(content, nameOf);
  const labels = order.some((run) => run.length > 1) ? labelRuns(content, nameOf, order) : undefined;
  return order.map((run) => ({
    members: run.map((id) => ({ id, leaves: known(leaves, id), occurs: known(counts, id) })),
    label: labels?.get(run),
  }));
}

function labelRuns(content: Term, nameOf: NameOf, order: string[][]): Map<string[], string> {
  const runOf = new Map(order.flatMap((run) => run.map((name) => [name, run] as const)));
  const labels = new Map<string[], string>();
  const visit = (term: Term): void => {
    if (!isGroup(term)) return;
    if (term.label) {
      const names = [...new Set(leavesOf(term).map(nameOf))];
      const run = runOf.get(names[0]);
      const isExactly = run?.length === names.length && names.every((name) => runOf.get(name) === run);
      if (isExactly && !labels.has(run)) labels.set(run, term.label);
    }
    term.items.forEach(visit);
  };
  visit(content);
  return labels;
}

/**
 * Gives wildcards different numbers where no child could belong to either: their namespaces are disjoint, or a required
 * element that the earlier ones do not match stands between them.
 */
function numberWildcards(content: Term, leaves: readonly LeafTerm[]): Map<WildcardTerm, number> | undefined {
  const uses = groupBy(leaves, elementName);
  const numbers = new Map<WildcardTerm, number>();
  // The wildcards that could still claim the next child.
  let open: WildcardTerm[] = [];
  let next = 0;
  for (const step of stepsOf(content)) {
    if (step.kind === 'element' && step.min > 0 && uses.get(elementName(step))?.length === 1) {
      const { namespace } = declaredName(step.declaration);
      open = open.filter(({ wildcard }) => allows(wildcard, namespace));
    }
    for (const leaf of leavesOf(step)) {
      if (leaf.kind !== 'wildcard') continue;
      const rivals = new Set(
        open.filter((other) => overlap(other.wildcard, leaf.wildcard)).map((other) => numbers.get(other)),
      );
      if (rivals.size > 1 || open.length > MAX_OPEN_WILDCARDS) return undefined;
      numbers.set(leaf, [...rivals][0] ?? next++);
      open.push(leaf);
    }
  }
  return numbers;
}

/** Wildcards are compared in pairs, and past a few of them no record is plain anyway. */
const MAX_OPEN_WILDCARDS = 32;

/** The terms that every document goes through one after the other. */
function stepsOf(term: Term): Term[] {
  return term.kind === 'sequence' && occursOnce(term) ? term.items.flatMap(stepsOf) : [term];
}
