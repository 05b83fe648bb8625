import type { Pattern } from '../../rosetta/model/types.js';
import { parseEcmaPattern } from '../../rosetta/simple/pattern/ecma-parser.js';
import type { Expression } from '../../rosetta/simple/pattern/expression.js';
import { parseXsdPattern, XSD_FLAGS } from '../../rosetta/simple/pattern/xsd-parser.js';
import { type Dice, type Lengths, times } from './dice.js';

const PRINTABLE_ASCII = times(95, (index) => String.fromCharCode(32 + index));
// Validators disagree on the classes of characters that are new to Unicode, so these are all old ones.
const LIKELY_CHARACTERS = [...PRINTABLE_ASCII, ...'éßÖЖω中'];
const ENOUGH_MEMBERS = 32;

/** Lookaround without a group inside it, and word boundaries. The check of the finished text enforces them. */
const ASSERTIONS = /\(\?<?[=!](?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\()[])*\)|\\[bB]|(\\.)/g;

/** Spells texts that a pattern matches. */
export class PatternTexts {
  readonly #expressions = new Map<Pattern, Expression | undefined>();
  readonly #members = new Map<string, string[]>();

  constructor(private readonly dice: Dice) {}

  /** Undefined for a pattern that is not regular. */
  text(pattern: Pattern, { minLength = 0, maxLength = 0 }: Lengths): string | undefined {
    const flags = pattern.dialect === 'xsd' ? XSD_FLAGS : (pattern.flags ?? '').replace(/[gmy]/g, '').replace('v', 'u');
    if (!this.#expressions.has(pattern)) this.#expressions.set(pattern, parse(pattern, flags));
    const expression = this.#expressions.get(pattern);
    // Nested repetitions multiply, so a long one is tried only where a length asks for it.
    const spread = this.dice.pick([0, 2, 5, minLength, Math.min(maxLength, 20)]);
    return expression && this.#spell(expression, flags, spread);
  }

  #spell(expression: Expression, flags: string, spread: number): string {
    const { dice } = this;
    switch (expression.kind) {
      case 'set':
        return dice.pick(this.#membersOf(expression.source, flags)) ?? '';
      case 'sequence':
        return expression.items.map((item) => this.#spell(item, flags, spread)).join('');
      case 'choice':
        return this.#spell(dice.pick(expression.options), flags, spread);
      case 'repeat': {
        const { body, min, max } = expression;
        const most = Math.min(max, min + spread);
        const count = dice.chance(0.3) ? most : dice.between(min, most);
        return times(count, () => this.#spell(body, flags, most > 1 ? Math.min(spread, 2) : spread)).join('');
      }
    }
  }

  #membersOf(source: string, flags: string): string[] {
    const key = `${flags}/${source}`;
    const members = this.#members.get(key) ?? findMembers(new RegExp(`^(?:${source})$`, flags));
    this.#members.set(key, members);
    return members;
  }
}

function parse({ dialect, source }: Pattern, flags: string): Expression | undefined {
  return dialect === 'xsd' ? parseXsdPattern(source) : parseEcmaPattern(source.replace(ASSERTIONS, '$1'), flags);
}

function findMembers(set: RegExp): string[] {
  const members = LIKELY_CHARACTERS.filter((character) => set.test(character));
  if (members.length > 0) return members;
  for (let code = 0; code <= 0x10ffff && members.length < ENOUGH_MEMBERS; code++) {
    if (code === 0xd800) code = 0xe000;
    if (set.test(String.fromCodePoint(code))) members.push(String.fromCodePoint(code));
    else if (members.length > 0 && code > 0x20) break;
  }
  return members;
}
