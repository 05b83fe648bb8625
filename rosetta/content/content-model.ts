import type { LeafParticle, Particle } from '../model/xml-notes.js';
import { allowsNamespace, isLeaf, leavesOf, maxOccurs, minOccurs, sharesSlot } from './particles.js';
import { type LeafTest, type Term, Terms, withoutRedundant } from './terms.js';

/** `Slot` is whatever the caller has compiled for the leaf that matched. */
export interface Transition<Slot> {
  readonly name: string;
  readonly namespace: string;
  readonly slot: Slot;
  readonly next: ContentState<Slot>;
  readonly sameName: Transition<Slot> | undefined;
}

// Counts and wildcards let documents add states without end, so the automaton is begun anew past this size.
const MAX_CACHED_TRANSITIONS = 20_000;

const EVERY_LEAF: LeafTest = { passes: () => true };

/**
 * Matches a record's children with an automaton that is built as documents need it.
 * It does not rely on unique particle attribution. The upper bound of a list field that has a single leaf is left to
 * the caller, who has the list's length at hand.
 */
export class ContentModel<Slot> {
  private automaton: Automaton<Slot> | undefined;

  constructor(
    private readonly content: Particle | undefined,
    private readonly slotOf: (leaf: LeafParticle) => Slot,
  ) {}

  start(): ContentState<Slot> {
    if (this.automaton === undefined || this.automaton.transitionCount > MAX_CACHED_TRANSITIONS) {
      this.automaton = new Automaton(this.content, this.slotOf);
    }
    return this.automaton.start;
  }
}

class Automaton<Slot> {
  readonly terms = new Terms();
  readonly start: ContentState<Slot>;
  transitionCount = 0;
  private readonly states = new Map<string, ContentState<Slot>>();
  private readonly leafCounts = new Map<string, number>();

  constructor(
    content: Particle | undefined,
    readonly slotOf: (leaf: LeafParticle) => Slot,
  ) {
    for (const { field } of leavesOf(content)) this.leafCounts.set(field, (this.leafCounts.get(field) ?? 0) + 1);
    this.start = this.stateOf([content ? this.termOf(content, false) : this.terms.done]);
  }

  stateOf(alternatives: readonly Term[]): ContentState<Slot> {
    const terms = withoutRedundant(alternatives).sort((one, other) => one.id - other.id);
    const key = terms.map((term) => term.id).join();
    let state = this.states.get(key);
    if (!state) {
      state = new ContentState(this, terms);
      this.states.set(key, state);
    }
    return state;
  }

  private termOf(particle: Particle, isInRepetition: boolean): Term {
    const { terms } = this;
    const max = maxOccurs(particle);
    if (isLeaf(particle)) {
      const isCountedByCaller =
        max > 1 && !isInRepetition && particle.option === undefined && this.leafCounts.get(particle.field) === 1;
      return terms.repeat(terms.leaf(particle), minOccurs(particle), isCountedByCaller ? Infinity : max);
    }
    const items = particle.items.map((item) => this.termOf(item, isInRepetition || max > 1));
    const body =
      particle.kind === 'sequence'
        ? items.reduceRight((tail, head) => terms.followed(head, tail), terms.done)
        : terms.group(particle.kind, items);
    return terms.repeat(body, minOccurs(particle), max);
  }
}

export class ContentState<Slot> {
  readonly mayEnd: boolean;
  private latest: Transition<Slot> | undefined = undefined;
  private readonly byName = new Map<string, Transition<Slot>>();

  constructor(
    private readonly automaton: Automaton<Slot>,
    private readonly terms: readonly Term[],
  ) {
    this.mayEnd = terms.some((term) => term.mayBeEmpty);
  }

  /** Undefined when no such child may come here. */
  take(namespace: string, name: string): Transition<Slot> | undefined {
    const { latest } = this;
    if (latest !== undefined && latest.name === name && latest.namespace === namespace) return latest;
    let transition = this.byName.get(name);
    while (transition !== undefined && transition.namespace !== namespace) transition = transition.sameName;
    this.latest = transition ?? this.derive(namespace, name);
    return this.latest;
  }

  /** The leaves that may come next. */
  expected(): LeafParticle[] {
    return this.steps(EVERY_LEAF).map((step) => step.leaf);
  }

  /** The next leaves that bring the content closer to its end: what to name when it stops too soon. */
  required(): LeafParticle[] {
    const { terms } = this.automaton;
    const needed = this.terms.flatMap((term) => terms.steps(firstRequired(term), EVERY_LEAF));
    return needed.map((step) => step.leaf);
  }

  /** The state after a required child that is not there, so that a reader can go on to find other errors. */
  skipRequired(): ContentState<Slot> | undefined {
    if (this.mayEnd) return undefined;
    const required = new Set(this.required());
    const steps = this.steps({ passes: (leaf) => required.has(leaf) });
    return steps.length === 0 ? undefined : this.automaton.stateOf(steps.map((step) => step.rest));
  }

  private steps(test: LeafTest): ReturnType<Terms['steps']> {
    return this.terms.flatMap((term) => this.automaton.terms.steps(term, test));
  }

  private derive(namespace: string, name: string): Transition<Slot> | undefined {
    const passes = (leaf: LeafParticle): boolean =>
      leaf.kind === 'wildcard'
        ? allowsNamespace(leaf.wildcard, namespace)
        : leaf.element.name === name && leaf.element.namespace === namespace;
    const steps = this.steps({ passes, name });
    if (steps.length === 0) return undefined;
    const { automaton } = this;
    const { leaf } = steps.find((step) => step.leaf.kind === 'element') ?? steps[0];
    const next = automaton.stateOf(steps.filter((step) => sharesSlot(step.leaf, leaf)).map((step) => step.rest));
    const transition = { name, namespace, slot: automaton.slotOf(leaf), next, sameName: this.byName.get(name) };
    // A wildcard's names come from the document, and a chain of its namespaces would be searched for every child.
    if (leaf.kind === 'element' || transition.sameName === undefined) this.byName.set(name, transition);
    automaton.transitionCount++;
    return transition;
  }
}

function firstRequired(term: Term): Term {
  let remaining = term;
  while (remaining.kind === 'then' && remaining.head.mayBeEmpty) remaining = remaining.tail;
  if (remaining.kind === 'then') return firstRequired(remaining.head);
  if (remaining.kind === 'repeat') return firstRequired(remaining.body);
  if (remaining.kind !== 'all') return remaining;
  const missing = remaining.items.find((item) => !item.mayBeEmpty);
  return missing ? firstRequired(missing) : remaining;
}
