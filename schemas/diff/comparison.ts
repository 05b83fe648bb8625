import type { Model, ResolvedType, TypeNode } from '../../rosetta/model/types.js';
import { entryOf } from '../xsd/collections.js';
import { type Change, type Formats, type Rule, type Versions, WITH_RECORD } from './changes.js';

/** Two types that stand in the same place. Each such pair is compared once, however many places it stands in. */
export interface Pair {
  readonly types: Versions<ResolvedType>;
  readonly path: string;
  readonly parents: Pair[];
  hasChanged: boolean;
}

/** The state of one comparison: the pairs that are still to be compared, and the changes found. */
export class Comparison {
  readonly changes: Change[] = [];
  /** A work list, which grows while it is gone through. */
  readonly pairs: Pair[] = [];
  /** Checks that need to know which pairs have a change anywhere inside them. */
  readonly afterwards: (() => void)[] = [];
  current: Pair | undefined;
  private readonly known = new Map<ResolvedType, Map<ResolvedType, Pair>>();
  private readonly done = new Set<string>();

  constructor(
    readonly models: Versions<Model>,
    /** Readers pass over fields that they do not know. */
    readonly isTolerant: boolean,
    readonly descend: (path: string, nodes: Versions<TypeNode>) => Pair,
  ) {}

  pair(path: string, types: Versions<ResolvedType>): Pair {
    const pair = entryOf(
      entryOf(this.known, types[0], () => new Map()),
      types[1],
      () => {
        const added = { types, path, parents: [], hasChanged: false };
        this.pairs.push(added);
        return added;
      },
    );
    if (this.current) pair.parents.push(this.current);
    return pair;
  }

  /** Records a change, with the rule applied in each direction. */
  judge<Item>(
    path: string,
    description: string,
    [old, now]: Versions<Item>,
    rule: Rule<Item>,
    isUndecided = false,
  ): void {
    const inOrder = (formats: Formats): Formats => WITH_RECORD.filter((format) => formats.includes(format));
    const [breaksOldWriters, breaksOldReaders] = [rule(old, now), rule(now, old)].map(inOrder);
    this.changes.push({ path, description, breaksOldWriters, breaksOldReaders, isUndecided });
    this.markChanged();
  }

  /** Records a change that is the same in both directions. */
  report(path: string, description: string, formats: Formats, isUndecided = false): void {
    this.judge(path, description, [0, 1], () => formats, isUndecided);
  }

  isFirst(topic: string): boolean {
    return this.done.size < this.done.add(topic).size;
  }

  /** Marks each pair that holds a changed one, and then runs the checks that waited for that. */
  finish(): void {
    this.current = undefined;
    const changed = new Set(this.pairs.filter((pair) => pair.hasChanged));
    for (const pair of changed) {
      pair.hasChanged = true;
      for (const parent of pair.parents) changed.add(parent);
    }
    for (const check of this.afterwards) check();
  }

  private markChanged(): void {
    if (this.current) this.current.hasChanged = true;
  }
}
