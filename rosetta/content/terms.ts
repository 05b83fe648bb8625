import type { LeafParticle } from '../model/xml-notes.js';

/** What remains to be matched of a content model. Repetitions count down, so a large maxOccurs takes no room. */
export type Term = TermShape & {
  readonly id: number;
  readonly mayBeEmpty: boolean;
  /** The least id among its leaves. */
  readonly firstLeaf: number;
};

type TermShape =
  | { readonly kind: 'done' }
  | { readonly kind: 'leaf'; readonly leaf: LeafParticle }
  | { readonly kind: 'then'; readonly head: Term; readonly tail: Term }
  | { readonly kind: 'choice' | 'all'; readonly items: readonly Term[] }
  | { readonly kind: 'repeat'; readonly body: Term; readonly min: number; readonly max: number };

/** A leaf that can match next, and what is left after it. */
export interface Step {
  readonly leaf: LeafParticle;
  readonly rest: Term;
}

/** Which leaves may match. */
export interface LeafTest {
  passes(leaf: LeafParticle): boolean;
  /** No element with another local name passes. */
  readonly name?: string;
}

/** Builds each distinct term once, so that equal terms are the same object. */
export class Terms {
  readonly done: Term = { id: 0, mayBeEmpty: true, firstLeaf: Number.POSITIVE_INFINITY, kind: 'done' };
  private readonly known = new Map<string, Term>();
  private readonly indexes = new Map<readonly Term[], NameIndex>();
  /** The greatest id of a leaf by its local name, and of a wildcard under `undefined`. */
  private readonly lastLeaves = new Map<string | undefined, number>();

  leaf(leaf: LeafParticle): Term {
    const term = this.intern(`leaf ${this.known.size}`, false, { kind: 'leaf', leaf });
    this.lastLeaves.set(leaf.kind === 'element' ? leaf.element.name : undefined, term.id);
    return term;
  }

  followed(head: Term, tail: Term): Term {
    if (head === this.done) return tail;
    if (tail === this.done) return head;
    return this.intern(`${head.id},${tail.id}`, head.mayBeEmpty && tail.mayBeEmpty, { kind: 'then', head, tail });
  }

  group(kind: 'choice' | 'all', items: readonly Term[]): Term {
    const mayBeEmpty = kind === 'all' ? items.every((item) => item.mayBeEmpty) : items.some((item) => item.mayBeEmpty);
    return this.intern(`${kind} ${items.map((item) => item.id).join()}`, mayBeEmpty, { kind, items });
  }

  repeat(body: Term, least: number, max: number): Term {
    if (max === 0) return this.done;
    const min = body.mayBeEmpty ? 0 : least;
    if (max === 1 && (min === 1 || body.mayBeEmpty)) return body;
    return this.intern(`${body.id}{${min},${max}}`, min === 0, { kind: 'repeat', body, min, max });
  }

  /** Every way in which a term can go on with a leaf that passes the test: its partial derivatives. */
  steps(term: Term, test: LeafTest): Step[] {
    switch (term.kind) {
      case 'done':
        return [];
      case 'leaf':
        return test.passes(term.leaf) ? [{ leaf: term.leaf, rest: this.done }] : [];
      case 'then':
        return this.sequenceSteps(term, test);
      case 'choice':
        return this.alternatives(term.items, test).flatMap((item) => this.steps(item, test));
      case 'all':
        return term.items.flatMap((item, index) =>
          this.stepsBefore(item, test, () => this.group('all', term.items.toSpliced(index, 1))),
        );
      case 'repeat':
        return this.stepsBefore(term.body, test, () => this.repeat(term.body, Math.max(term.min - 1, 0), term.max - 1));
    }
  }

  // A substitution group can have tens of thousands of members, and trying them all for each new name is slow.
  private alternatives(items: readonly Term[], { name }: LeafTest): readonly Term[] {
    if (name === undefined) return items;
    const index = this.indexes.get(items) ?? indexByName(items);
    this.indexes.set(items, index);
    const places = [...(index.get(name) ?? []), ...(index.get(undefined) ?? [])];
    return places.sort((one, other) => one - other).map((place) => items[place]);
  }

  // A loop, because a sequence can have thousands of optional items.
  private sequenceSteps(sequence: Term, test: LeafTest): Step[] {
    const found: Step[] = [];
    const lastLeaf = this.lastLeafFor(test);
    let remaining = sequence;
    while (remaining.kind === 'then') {
      const { head, tail } = remaining;
      found.push(...this.stepsBefore(head, test, () => tail));
      if (!head.mayBeEmpty || tail.firstLeaf > lastLeaf) return found;
      remaining = tail;
    }
    return [...found, ...this.steps(remaining, test)];
  }

  private lastLeafFor({ name }: LeafTest): number {
    if (name === undefined) return Number.POSITIVE_INFINITY;
    return Math.max(this.lastLeaves.get(name) ?? 0, this.lastLeaves.get(undefined) ?? 0);
  }

  private stepsBefore(term: Term, test: LeafTest, after: () => Term): Step[] {
    return this.steps(term, test).map(({ leaf, rest }) => ({ leaf, rest: this.followed(rest, after()) }));
  }

  private intern(key: string, mayBeEmpty: boolean, shape: TermShape): Term {
    let term = this.known.get(key);
    if (!term) {
      const id = this.known.size + 1;
      term = { id, mayBeEmpty, firstLeaf: firstLeafOf(shape, id), ...shape };
      this.known.set(key, term);
    }
    return term;
  }
}

function firstLeafOf(shape: TermShape, id: number): number {
  if (shape.kind === 'then') return Math.min(shape.head.firstLeaf, shape.tail.firstLeaf);
  if (shape.kind === 'repeat') return shape.body.firstLeaf;
  return 'items' in shape ? shape.items.reduce((least, item) => Math.min(least, item.firstLeaf), id) : id;
}

/** The places of single elements by their local names, and of all other terms under `undefined`. */
type NameIndex = Map<string | undefined, number[]>;

function indexByName(items: readonly Term[]): NameIndex {
  const index: NameIndex = new Map();
  for (const [place, item] of items.entries()) {
    const name = item.kind === 'leaf' && item.leaf.kind === 'element' ? item.leaf.element.name : undefined;
    const places = index.get(name) ?? [];
    places.push(place);
    index.set(name, places);
  }
  return index;
}

/** Drops each term that matches nothing beyond what another does. Nested counts would otherwise multiply. */
export function withoutRedundant(terms: readonly Term[]): Term[] {
  const distinct = [...new Set(terms)];
  return distinct.filter((term) => !distinct.some((other) => other !== term && covers(other, term)));
}

function covers(wide: Term, narrow: Term): boolean {
  if (wide === narrow) return true;
  if (wide.kind === 'then' && narrow.kind === 'then') {
    return covers(wide.head, narrow.head) && covers(wide.tail, narrow.tail);
  }
  if (wide.kind !== 'repeat' || narrow.kind !== 'repeat') return false;
  return wide.body === narrow.body && wide.min <= narrow.min && wide.max >= narrow.max;
}
