import { type Expression, matchesEmpty } from './expression.js';

/**
 * One way to go on matching: the rest of an expression, and then `next`. Counts stay numbers, so `{1,100000}` costs no
 * more than `+`. These are Antimirov's partial derivatives.
 */
export interface Remainder {
  readonly expression: Expression;
  /** Items of a sequence, or rounds of a repeat, that are behind us. */
  readonly done: number;
  /** Undefined at the end of the pattern. */
  readonly next: Remainder | undefined;
  /** The same for remainders that differ only in how many optional rounds they have used up. */
  readonly shape: string;
}

/** A remainder, or undefined for the end of the pattern. */
export type Way = Remainder | undefined;

export function canEnd(way: Way): boolean {
  return way === undefined || (isOptional(way) && canEnd(way.next));
}

function isOptional({ expression, done }: Remainder): boolean {
  if (expression.kind === 'repeat') return done >= expression.min;
  if (expression.kind !== 'sequence') return matchesEmpty(expression);
  return expression.items.every((item, index) => index < done || matchesEmpty(item));
}

/** Names a set of ways. */
export function keyOf(ways: readonly Way[]): string {
  const counts = (way: Way): string => (way ? `${way.done},${counts(way.next)}` : '');
  return ways
    .map((way) => `${way?.shape}=${counts(way)}`)
    .sort()
    .join(';');
}

/** Of two ways with one shape, whether the first matches all that the second does. */
function covers(a: Way, b: Way): boolean {
  return a === undefined || b === undefined || (a.done <= b.done && covers(a.next, b.next));
}

/** Works out what is left of one pattern, a character at a time. */
export class Stepper {
  readonly #ids = new Map<Expression, number>();
  readonly #sets = new Map<string, RegExp>();

  constructor(private readonly flags: string) {}

  remainder(expression: Expression, done: number, next: Way): Remainder {
    const id = this.#ids.get(expression) ?? this.#ids.size;
    this.#ids.set(expression, id);
    const required = expression.kind === 'repeat' ? Math.min(done, expression.min) : done;
    return { expression, done, next, shape: `${id}.${required} ${next?.shape ?? ''}` };
  }

  step(ways: readonly Way[], character: string): Way[] {
    const byShape = new Map<string | undefined, Way[]>();
    const keep = (way: Way): void => {
      const rivals = byShape.get(way?.shape) ?? [];
      if (rivals.some((rival) => covers(rival, way))) return;
      byShape.set(way?.shape, [...rivals.filter((rival) => !covers(way, rival)), way]);
    };
    for (const way of ways) {
      for (let rest = way; rest; rest = isOptional(rest) ? rest.next : undefined) {
        this.#consume(rest.expression, rest.done, rest.next, character, keep);
      }
    }
    return [...byShape.values()].flat();
  }

  /** Reports each way to go on after the expression itself has taken the character. */
  #consume(expression: Expression, done: number, next: Way, character: string, keep: (way: Way) => void): void {
    switch (expression.kind) {
      case 'set':
        if (this.#set(expression.source).test(character)) keep(next);
        return;
      case 'choice':
        for (const option of expression.options) this.#consume(option, 0, next, character, keep);
        return;
      case 'sequence':
        for (let index = done; index < expression.items.length; index++) {
          const item = expression.items[index];
          this.#consume(item, 0, this.remainder(expression, index + 1, next), character, keep);
          if (!matchesEmpty(item)) return;
        }
        return;
      case 'repeat': {
        const { body, min, max } = expression;
        const rounds = max === Number.POSITIVE_INFINITY ? Math.min(done + 1, min) : done + 1;
        if (done < max) this.#consume(body, 0, this.remainder(expression, rounds, next), character, keep);
      }
    }
  }

  #set(source: string): RegExp {
    const set = this.#sets.get(source) ?? new RegExp(source, this.flags);
    this.#sets.set(source, set);
    return set;
  }
}
