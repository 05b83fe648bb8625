/** A regular expression, whatever dialect spelled it. */
export type Expression = CharacterSet | Sequence | Choice | Repeat;

export interface CharacterSet {
  readonly kind: 'set';
  /** JavaScript that matches one character. */
  readonly source: string;
  /** True only when the set surely holds nothing beyond ASCII. */
  readonly isAscii: boolean;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly items: readonly Expression[];
  readonly matchesEmpty: boolean;
}

export interface Choice {
  readonly kind: 'choice';
  readonly options: readonly Expression[];
  readonly matchesEmpty: boolean;
}

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Expression;
  readonly min: number;
  /** Infinity when there is no bound. */
  readonly max: number;
}

export function matchesEmpty(expression: Expression): boolean {
  if (expression.kind === 'set') return false;
  return expression.kind === 'repeat' ? expression.min === 0 : expression.matchesEmpty;
}

export function characterSet(source: string, isAscii = false): CharacterSet {
  return { kind: 'set', source, isAscii };
}

export function sequence(items: readonly Expression[]): Expression {
  return items.length === 1 ? items[0] : { kind: 'sequence', items, matchesEmpty: items.every(matchesEmpty) };
}

export function choice(options: readonly Expression[]): Expression {
  return options.length === 1 ? options[0] : { kind: 'choice', options, matchesEmpty: options.some(matchesEmpty) };
}

export function repeat(body: Expression, min: number, max: number): Repeat {
  return { kind: 'repeat', body, min: matchesEmpty(body) ? 0 : min, max };
}

export function toRegExpSource(expression: Expression): string {
  switch (expression.kind) {
    case 'set':
      return expression.source;
    case 'sequence':
      return expression.items.map(toRegExpSource).join('');
    case 'choice':
      return `(?:${expression.options.map(toRegExpSource).join('|')})`;
    case 'repeat': {
      const { body, min, max } = expression;
      return `(?:${toRegExpSource(body)}){${min},${max === Number.POSITIVE_INFINITY ? '' : max}}`;
    }
  }
}
