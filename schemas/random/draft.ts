import type { Model } from '../../rosetta/model/types.js';
import type { Dice } from './dice.js';
import type { Heights } from './heights.js';
import type { Identifiers } from './simple.js';

const DEEPEST = 12;

/** Stands where no value could be made. No type accepts it, so it is pruned along with whatever needs it. */
const GAP = Symbol('no value');

/** One attempt at a value. It grows freely until its budget is spent, and then only as far as the schema demands. */
export class Draft {
  readonly ids: Identifiers = { declared: [], promised: [] };
  /** The first type for which no value could be made. */
  obstacle: string | undefined;
  readonly #names: string[] = [];
  #depth = 0;

  constructor(
    readonly model: Model,
    readonly dice: Dice,
    readonly heights: Heights,
    private budget: number,
  ) {}

  get isLean(): boolean {
    return this.budget <= 0 || this.#depth > DEEPEST;
  }

  /** Whether to make something optional. Less so further in, or the first field would use up the budget. */
  wants(height: number): boolean {
    return !this.isLean && Number.isFinite(height) && this.dice.chance(0.75 - this.#depth * 0.05);
  }

  /** How many times to repeat something. */
  count(height: number, min = 0, max = Number.POSITIVE_INFINITY): number {
    return min < max && this.wants(height) ? this.dice.between(min + 1, Math.min(max, min + 3)) : min;
  }

  /** Undefined when none of the alternatives has a value. */
  choose<Item>(items: readonly Item[], heightOf: (item: Item) => number): Item | undefined {
    const heights = items.map(heightOf);
    const limit = Math.min(Number.MAX_VALUE, ...(this.isLean ? heights : []));
    return this.dice.pick(items.filter((_, index) => heights[index] <= limit));
  }

  /** Makes the value of a property. */
  inside<Value>(name: string, make: () => Value): Value {
    this.budget--;
    this.#depth++;
    this.#names.push(name);
    const value = make();
    this.#names.pop();
    this.#depth--;
    return value;
  }

  /** The names of the properties that are being made, outermost first. */
  get names(): readonly string[] {
    return this.#names;
  }

  gap(what: string): symbol {
    this.obstacle ??= this.#names.length === 0 ? what : `${what}, at ${this.#names.join('.')}`;
    return GAP;
  }
}
