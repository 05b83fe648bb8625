import { getOwn } from '../../objects.js';
import { type CharacterSet, characterSet, type Expression } from './expression.js';
import { PatternParser } from './parser.js';
import { classOfEscape, classOfProperty } from './xsd-classes.js';

/** The RegExp flags that the sets of a parsed pattern are written for. */
export const XSD_FLAGS = 'v';

const CHARACTER = /./suy;
const PROPERTY = /\{([^}]*)\}/y;
const RANGE_HYPHEN = /-(?![[\]]|-\[)/y;
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const SELF_ESCAPES = '\\|.?*+(){}-[]^';

/** Reads XML Schema's dialect. Throws SyntaxError. */
export function parseXsdPattern(source: string): Expression {
  return new XsdParser(source).parse();
}

class XsdParser extends PatternParser {
  protected override atom(): Expression {
    const character = this.#character();
    if (character === '(') return this.group();
    if (character === '[') return this.#characterClass();
    if (character === '.') return characterSet(String.raw`[^\n\r]`);
    if ('?*+{}]'.includes(character)) this.fail(`"${character}" needs a backslash here`);
    return asSet(character === '\\' ? this.#escape() : character);
  }

  #character(): string {
    return this.read(CHARACTER)?.[0] ?? this.fail('it ends too soon');
  }

  /** Reads on from a backslash. */
  #escape(): string | CharacterSet {
    const letter = this.#character();
    if (SELF_ESCAPES.includes(letter)) return letter;
    if (letter !== 'p' && letter !== 'P') {
      return getOwn(CONTROL_ESCAPES, letter) ?? classOfEscape(letter) ?? this.fail(`\\${letter} is not an escape`);
    }
    const name = this.read(PROPERTY)?.[1] ?? this.fail(`\\${letter} needs a name in braces`);
    return classOfProperty(name, letter === 'P') ?? this.fail(`${name} is not a Unicode category or block`);
  }

  /** Reads on from an opening bracket. */
  #characterClass(): CharacterSet {
    const isNegated = this.skip('^');
    const members = [this.#member()];
    while (this.source[this.at] !== ']' && !this.source.startsWith('-[', this.at)) members.push(this.#member());
    let source = `[${isNegated ? '^' : ''}${members.map((member) => member.source).join('')}]`;
    if (this.skip('-[')) source = `[${source}--${this.nested(() => this.#characterClass()).source}]`;
    if (!this.skip(']')) this.fail('a subtraction must end its class');
    return characterSet(source, !isNegated && members.every((member) => member.isAscii));
  }

  /** A hyphen that cannot make a range stands for itself, as in `[a-z0-9-_]`, which schemas in use rely on. */
  #member(): CharacterSet {
    const first = this.#classCharacter();
    if (typeof first !== 'string' || !this.read(RANGE_HYPHEN)) return asSet(first);
    const last = this.#classCharacter();
    if (typeof last !== 'string') this.fail('a range must end in one character');
    if (codePointOf(last) < codePointOf(first)) this.fail(`the range ${first}-${last} runs backwards`);
    return characterSet(`${asSet(first).source}-${asSet(last).source}`, asSet(last).isAscii);
  }

  #classCharacter(): string | CharacterSet {
    const character = this.#character();
    if (character === '[' || character === ']') this.fail(`"${character}" needs a backslash here`);
    return character === '\\' ? this.#escape() : character;
  }
}

function codePointOf(character: string): number {
  return character.codePointAt(0) as number;
}

function asSet(item: string | CharacterSet): CharacterSet {
  if (typeof item !== 'string') return item;
  return characterSet(`\\u{${codePointOf(item).toString(16)}}`, codePointOf(item) < 0x80);
}
