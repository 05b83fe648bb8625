import { choice, type Expression, repeat, sequence } from './expression.js';

const QUANTIFIER = /[?*+]|\{(\d+)(,?)(\d*)\}/y;
const MAX_NESTING = 200;
/** No string is longer, so larger counts mean the same. */
const MAX_COUNT = 2 ** 30;

/** The grammar that dialects share: branches, groups and quantifiers. Throws SyntaxError. */
export abstract class PatternParser {
  protected at = 0;
  #depth = 0;

  constructor(protected readonly source: string) {}

  parse(): Expression {
    const expression = choice(this.#branches());
    if (this.at < this.source.length) this.fail('")" closes no group');
    return expression;
  }

  protected abstract atom(): Expression;

  /** Reads on from an opening parenthesis. */
  protected group(): Expression {
    const expression = this.nested(() => choice(this.#branches()));
    if (!this.skip(')')) this.fail('a group is not closed');
    return expression;
  }

  protected nested<Result>(read: () => Result): Result {
    if (++this.#depth > MAX_NESTING) this.fail('it is nested too deeply');
    const result = read();
    this.#depth--;
    return result;
  }

  protected quantified(atom: Expression): Expression {
    const match = this.read(QUANTIFIER);
    if (!match) return atom;
    const [symbol, least, comma, most] = match;
    if (least === undefined) return repeat(atom, symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Number.POSITIVE_INFINITY);
    const min = Math.min(Number(least), MAX_COUNT);
    const max = comma && !most ? Number.POSITIVE_INFINITY : Math.min(Number(most || least), MAX_COUNT);
    if (max < min) this.fail(`${symbol} counts backwards`);
    return repeat(atom, min, max);
  }

  protected skip(text: string): boolean {
    const isNext = this.source.startsWith(text, this.at);
    if (isNext) this.at += text.length;
    return isNext;
  }

  /** Reads what a sticky expression matches here, if it does. */
  protected read(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.source);
    if (match) this.at = token.lastIndex;
    return match;
  }

  protected fail(reason: string): never {
    throw new SyntaxError(`${reason}, at character ${this.at}`);
  }

  #branches(): Expression[] {
    const branches: Expression[] = [];
    do {
      const pieces: Expression[] = [];
      while (this.at < this.source.length && !'|)'.includes(this.source[this.at])) {
        pieces.push(this.quantified(this.atom()));
      }
      branches.push(sequence(pieces));
    } while (this.skip('|'));
    return branches;
  }
}
