import { invalid } from '../../fault.js';
import { type Condition, isLeaf, type Leaf, type Member, type RecordLayout } from '../../model/record-notes.js';

function childrenOf(node: Member): readonly Member[] {
  if (node.kind === 'table') return [node.entry];
  return node.kind === 'group' ? node.members : node.kind === 'overlay' ? node.branches : [];
}

const isVariableTable = (node: Member): boolean => node.kind === 'table' && node.counter !== undefined;

export const isVariable = (node: Member): boolean =>
  isVariableTable(node) || (node.kind !== 'overlay' && childrenOf(node).some(isVariable));

/** Finds the items of a layout by their COBOL names. What it cannot find is an `invalid` fault. */
export class Places {
  /** Each node, after those that contain it. */
  private readonly lines = new Map<Member, readonly Member[]>();

  constructor(layout: RecordLayout) {
    const visit = (node: Member, above: readonly Member[]): void => {
      const line = [...above, node];
      this.lines.set(node, line);
      for (const child of childrenOf(node)) visit(child, line);
    };
    visit(layout, []);
  }

  get all(): Member[] {
    return [...this.lines.keys()];
  }

  /** Whether a reference such as `CITY OF ADDRESS` can mean this node, under its own name or the one given. */
  isCalled(node: Member, reference: string, name = node.name): boolean {
    const [own, ...qualifiers] = reference
      .toUpperCase()
      .trim()
      .split(/\s+(?:OF|IN)\s+/);
    if (own !== name.toUpperCase()) return false;
    for (const outer of this.lineOf(node).slice(0, -1).reverse()) {
      if (outer.kind === 'group' && outer.name.toUpperCase() === qualifiers[0]) qualifiers.shift();
    }
    return qualifiers.length === 0;
  }

  field(reference: string, from: Member): Leaf {
    const named = this.all.filter(isLeaf).filter((leaf) => this.isCalled(leaf, reference));
    return this.nearest(named, from, `elementary item ${reference}`);
  }

  condition(reference: string, from: Member): [Leaf, Condition] {
    const conditionOf = (leaf: Leaf): Condition | undefined =>
      leaf.conditions?.find(({ name }) => this.isCalled(leaf, reference, name));
    const field = this.nearest(this.all.filter(isLeaf).filter(conditionOf), from, `level 88 ${reference}`);
    return [field, conditionOf(field) as Condition];
  }

  /** How far a field lies from the start of a node that depends on it. Undefined if it is sure to be read before. */
  distance(from: Member, field: Leaf): number | undefined {
    const [line, fieldLine] = [this.lineOf(from), this.lineOf(field)];
    const apart = fieldLine.filter((node) => !line.includes(node));
    if (apart.some(({ kind }) => kind === 'table')) throw invalid(`${field.name} is in a table, so has many values`);
    if (field.offset < from.offset && !apart.some(({ kind }) => kind === 'overlay')) return undefined;
    const [start, end] = [Math.min(from.offset, field.offset), Math.max(from.offset, field.offset)];
    const moves =
      line.some((node) => node !== from && node.kind === 'table' && !fieldLine.includes(node)) ||
      this.all.some((node) => isVariableTable(node) && node.offset >= start && node.offset < end);
    if (moves) throw invalid(`the place of ${field.name} is not known when ${from.name} is read`);
    return field.offset - from.offset;
  }

  private lineOf(node: Member): readonly Member[] {
    return this.lines.get(node) as readonly Member[];
  }

  private nearest(candidates: readonly Leaf[], from: Member, what: string): Leaf {
    const line = this.lineOf(from);
    const kinship = candidates.map((leaf) => this.lineOf(leaf).filter((node) => line.includes(node)).length);
    const closest = Math.max(...kinship);
    const [found, other] = candidates.filter((_, index) => kinship[index] === closest);
    if (!found) throw invalid(`the record has no ${what}`);
    if (other) throw invalid(`the record has more than one ${what}; add OF and the name of its group`);
    return found;
  }
}
