import type { IdentityConstraint } from '../../../model/xml-notes.js';
import {
  addKeys,
  checkUnique,
  closeNode,
  dangling,
  fieldMatches,
  placeOf,
  rows,
  selectedBy,
} from '../vocabulary/identity.js';
import type { IdentityNode } from '../vocabulary/identity-node.js';
import type { Place, Reading } from '../vocabulary/reading.js';

/** One constraint of an element that is still open. */
interface Tally {
  readonly scope: IdentityNode;
  readonly constraint: IdentityConstraint;
  readonly keys: Set<string>;
  /** References to keys that have not come yet. */
  readonly awaited: { readonly key: string; readonly shown: string; readonly place: Place }[];
  /** Elements that have been counted, and are kept because they hold a field of an open one. */
  readonly counted: Set<IdentityNode>;
}

/** A second value in a field is an error already, so a third need not be kept. */
const MOST_FIELD_VALUES = 2;

/**
 * The identity constraints of the elements around the streamed ones. Each child is counted when it ends and then
 * forgotten, so that only its keys stay in memory.
 */
export class OpenKeys {
  private readonly open = new Set<IdentityNode>();
  private tallies: Tally[] = [];

  constructor(private readonly reading: Reading) {}

  enter(scope: IdentityNode, constraints: readonly IdentityConstraint[] = []): void {
    this.open.add(scope);
    const inOrder = constraints.toSorted((one, other) => Number(isReference(one)) - Number(isReference(other)));
    for (const constraint of inOrder) {
      this.tallies.push({ scope, constraint, keys: new Set(), awaited: [], counted: new Set() });
    }
  }

  /** After a child of this open element has been read. */
  settle(parent: IdentityNode): void {
    const child = parent.children.at(-1);
    if (!child) return;
    const selections = this.tallies.map((tally) => [...selectedBy(tally.scope, tally.constraint)]);
    const countValues = (): number[] =>
      this.tallies.flatMap(({ constraint }, index) =>
        selections[index]
          .filter((node) => this.open.has(node))
          .flatMap((node) => constraint.fields.map((paths) => fieldMatches(node, paths).size)),
      );
    const withChild = countValues();
    parent.children.pop();
    const isKept = countValues().some((count, index) => count < withChild[index] && count < MOST_FIELD_VALUES);
    if (isKept) parent.children.push(child);
    for (const [index, tally] of this.tallies.entries()) {
      const ended = selections[index].filter((node) => !this.open.has(node) && !tally.counted.has(node));
      this.count(tally, ended);
      const remaining = selectedBy(tally.scope, tally.constraint);
      tally.counted.clear();
      for (const node of remaining) if (!this.open.has(node)) tally.counted.add(node);
    }
  }

  leave(scope: IdentityNode): void {
    const { reading } = this;
    this.open.delete(scope);
    for (const tally of this.tallies.filter((each) => each.scope === scope)) {
      const { constraint, keys, awaited } = tally;
      if (selectedBy(scope, constraint).has(scope)) this.count(tally, [scope]);
      if (!isReference(constraint)) addKeys(scope, constraint.name, keys);
      for (const { key, shown, place } of awaited) {
        if (!this.isKnown(key, tally)) reading.refuse(dangling(shown, constraint), place);
      }
    }
    this.tallies = this.tallies.filter((each) => each.scope !== scope);
    reading.node = scope.parent;
    closeNode(reading, scope);
  }

  private count(tally: Tally, nodes: readonly IdentityNode[]): void {
    const { reading } = this;
    const { constraint, keys, awaited } = tally;
    if (!isReference(constraint)) {
      checkUnique(reading, nodes, constraint, keys);
      return;
    }
    for (const { node, key, shown } of rows(reading, nodes, constraint)) {
      if (this.isKnown(key, tally)) continue;
      reading.reader.scanner.pin(node.offset);
      awaited.push({ key, shown: shown(), place: placeOf(node) });
    }
  }

  private isKnown(key: string, { scope, constraint: { refer = '' } }: Tally): boolean {
    const own = this.tallies.find((tally) => tally.scope === scope && tally.constraint.name === refer);
    return own?.keys.has(key) || scope.tables?.get(refer)?.has(key) || false;
  }
}

const isReference = ({ kind }: IdentityConstraint): boolean => kind === 'keyref';
