import { type Expression, matchesEmpty } from './expression.js';

/** A bit for each ASCII character, and one for all the others together. */
type Footprint = bigint;

const BEYOND_ASCII: Footprint = 1n << 128n;
const MAX_PATHS = 256;

/** Whether a backtracking engine surely matches a whole text in linear time. It errs toward no. */
export function backtracksSafely(expression: Expression, flags: string): boolean {
  return countPaths(expression) <= MAX_PATHS || new Lookahead(flags).decides(expression, 0n);
}

/** An upper bound on the ways through an expression. */
function countPaths(expression: Expression): number {
  switch (expression.kind) {
    case 'set':
      return 1;
    case 'sequence':
      return expression.items.reduce((product, item) => product * countPaths(item), 1);
    case 'choice':
      return expression.options.reduce((sum, option) => sum + countPaths(option), 0);
    case 'repeat': {
      const { body, min, max } = expression;
      return max === Number.POSITIVE_INFINITY ? max : (max - min + 1) * countPaths(body) ** max;
    }
  }
}

class Lookahead {
  readonly #firsts = new Map<Expression | string, Footprint>();

  constructor(private readonly flags: string) {}

  /** Whether the next character settles every choice, so that each step back fails at once. */
  decides(expression: Expression, follow: Footprint): boolean {
    switch (expression.kind) {
      case 'set':
        return true;
      case 'sequence': {
        let next = follow;
        return expression.items.toReversed().every((item) => {
          const isDecided = this.decides(item, next);
          next = this.#start(item, next);
          return isDecided;
        });
      }
      case 'choice': {
        let taken = 0n;
        if (expression.options.filter(matchesEmpty).length > 1) return false;
        return expression.options.every((option) => {
          const start = this.#start(option, follow);
          const isAlone = (taken & start) === 0n;
          taken |= start;
          return isAlone && this.decides(option, follow);
        });
      }
      case 'repeat': {
        const { body, min, max } = expression;
        const first = this.#first(body);
        if (matchesEmpty(body) || (min < max && (first & follow) !== 0n)) return false;
        return this.decides(body, max > 1 ? first | follow : follow);
      }
    }
  }

  #start(expression: Expression, follow: Footprint): Footprint {
    return this.#first(expression) | (matchesEmpty(expression) ? follow : 0n);
  }

  #first(expression: Expression): Footprint {
    const key = expression.kind === 'set' ? expression.source : expression;
    const first = this.#firsts.get(key) ?? this.#findFirst(expression);
    this.#firsts.set(key, first);
    return first;
  }

  #findFirst(expression: Expression): Footprint {
    switch (expression.kind) {
      case 'set': {
        const set = new RegExp(expression.source, this.flags);
        let footprint = expression.isAscii ? 0n : BEYOND_ASCII;
        for (let code = 0; code < 128; code++) if (set.test(String.fromCharCode(code))) footprint |= 1n << BigInt(code);
        return footprint;
      }
      case 'sequence':
        return expression.items.reduceRight((follow, item) => this.#start(item, follow), 0n);
      case 'choice':
        return expression.options.reduce((all, option) => all | this.#first(option), 0n);
      case 'repeat':
        return this.#first(expression.body);
    }
  }
}
