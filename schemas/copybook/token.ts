import { RosettaError } from '../../rosetta/error.js';

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Token extends Place {
  readonly kind: 'word' | 'string' | 'hex' | 'period';
  /** A word as it was written, or what is between a literal's quotes. */
  readonly text: string;
}

export function schemaError({ file, line, column }: Place, reason: string): RosettaError {
  return new RosettaError('schema', reason, { file, line, column });
}

/** A word in capitals, and '' for anything else. */
export const wordOf = (token: Token | undefined): string => (token?.kind === 'word' ? token.text.toUpperCase() : '');

/** Reads the tokens of one sentence, whose last is its period. */
export class Sentence {
  private index = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get next(): Token {
    return this.tokens[this.index];
  }

  get isDone(): boolean {
    return this.next.kind === 'period';
  }

  take(what: string): Token {
    if (this.isDone) throw this.unexpected(what);
    return this.tokens[this.index++];
  }

  /** Takes the next word if it is one of these. */
  accept(...words: string[]): string | undefined {
    return words.includes(wordOf(this.next)) ? wordOf(this.tokens[this.index++]) : undefined;
  }

  expect(...words: string[]): string {
    const word = this.accept(...words);
    if (word === undefined) throw this.unexpected(words.join(' or '));
    return word;
  }

  unexpected(what: string): RosettaError {
    return schemaError(
      this.next,
      `expected ${what}, found ${this.isDone ? 'a period' : JSON.stringify(this.next.text)}`,
    );
  }
}
