import { characterSet, choice, type Expression, repeat, sequence } from './expression.js';
import { PatternParser } from './parser.js';

const START = characterSet('^');
const END = characterSet('$');
const ANYTHING = repeat(characterSet(String.raw`[\s\S]`), 0, Number.POSITIVE_INFINITY);

const GROUP_OPENING = /\((?:\?:|\?<[^=!>][^>]*>|(?!\?))/y;
const CLASS = String.raw`\[(?:\\.|[^\\\]])*\]`;
const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0(?!\d)|[dDsSwWfnrtv]|[^\da-zA-Z])`;
const PLAIN = String.raw`[^\\(\[]`;
const UNICODE_ESCAPE = String.raw`\\[pPu]\{[^}]*\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w`;
const ONE_CODE_UNIT = new RegExp(`${CLASS}|${ESCAPE}|${PLAIN}`, 'sy');
const ONE_CODE_POINT = new RegExp(`${UNICODE_ESCAPE}|${CLASS}|${ESCAPE}|${PLAIN}`, 'suy');
const MAY_LEAVE_ASCII = /[^ -~]|^\.$|^\[\^|\\[pPuxsSDW0-7]/;

/**
 * Reads a valid JavaScript pattern as an expression for the whole text. Undefined when it uses what an automaton cannot
 * do here: lookaround, back references, word boundaries, anchors in mid-pattern, or the flags m, v and y.
 */
export function parseEcmaPattern(source: string, flags: string): Expression | undefined {
  if (/[mvy]/.test(flags)) return undefined;
  try {
    return anchor(new EcmaParser(source, flags.includes('u') ? ONE_CODE_POINT : ONE_CODE_UNIT).parse());
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

class EcmaParser extends PatternParser {
  constructor(
    source: string,
    private readonly oneCharacter: RegExp,
  ) {
    super(source);
  }

  protected override atom(): Expression {
    if (this.skip('^')) return START;
    if (this.skip('$')) return END;
    if (this.read(GROUP_OPENING)) return this.group();
    const source = this.read(this.oneCharacter)?.[0] ?? this.fail('this is not regular');
    return characterSet(source, !MAY_LEAVE_ASCII.test(source));
  }

  protected override quantified(atom: Expression): Expression {
    const expression = super.quantified(atom);
    // Laziness changes which match is found, not whether there is one.
    if (expression !== atom) this.skip('?');
    return expression;
  }
}

/** Drops the anchors at the ends of each branch, and lets any text stand where there is none. */
function anchor(expression: Expression): Expression {
  if (expression.kind === 'choice') return choice(expression.options.map(anchor));
  const items = expression.kind === 'sequence' ? expression.items : [expression];
  const opened = items[0] === START ? items.slice(1) : [ANYTHING, ...items];
  const closed = opened.at(-1) === END ? opened.slice(0, -1) : [...opened, ANYTHING];
  if (closed.some(hasAnchor)) throw new SyntaxError('an anchor is in mid-pattern');
  return sequence(closed);
}

function hasAnchor(expression: Expression): boolean {
  if (expression.kind === 'set') return expression === START || expression === END;
  if (expression.kind === 'repeat') return hasAnchor(expression.body);
  return (expression.kind === 'choice' ? expression.options : expression.items).some(hasAnchor);
}
