import type { Pattern } from '../../../rosetta/model/types.js';
import { parseEcmaPattern } from '../../../rosetta/simple/pattern/ecma-parser.js';
import {
  type CharacterSet,
  type Expression,
  matchesEmpty,
  type Repeat,
} from '../../../rosetta/simple/pattern/expression.js';
import { isXmlText } from '../../../rosetta/xml/names.js';
import { entryOf } from '../../xsd/collections.js';
import { type CharacterClass, characterClass } from './character-class.js';

interface Piece {
  readonly text: string;
  /** It can begin, or end, with a run that half of a character beyond U+FFFF would be enough for. */
  readonly opensOnHalf?: boolean;
  readonly closesOnHalf?: boolean;
}

/** The XSD pattern that matches the same XML texts, if there is one. */
export function xsdPattern({ dialect, source, flags = '' }: Pattern): string | undefined {
  if (dialect === 'xsd') return source;
  const expression = parseEcmaPattern(source, flags);
  if (!expression) return undefined;
  const translator = new Translator(flags);
  const { text } = translator.piece(expression);
  return translator.isExact ? text : undefined;
}

const CONTROLS = Array.from({ length: 0x20 }, (_, code) => String.fromCharCode(code)).filter(
  (text) => !isXmlText(text),
);

/** True only when the pattern surely matches no text with a character that XML lacks. */
export function matchesOnlyXml({ dialect, source, flags = '' }: Pattern): boolean {
  function isSafe(part: Expression): boolean {
    if (part.kind === 'set') return part.isAscii && !new RegExp(part.source, flags).test(CONTROLS.join(''));
    if (part.kind === 'repeat') return isSafe(part.body);
    return (part.kind === 'choice' ? part.options : part.items).every(isSafe);
  }
  const expression = dialect === 'ecma' ? parseEcmaPattern(source, flags) : undefined;
  return expression !== undefined && isSafe(expression);
}

/** XSD counts characters. Without the flag `u` JavaScript counts halves, which is the same only where nothing is counted. */
class Translator {
  isExact = true;
  private readonly classes = new Map<string, CharacterClass>();

  constructor(private readonly flags: string) {}

  piece(expression: Expression): Piece {
    switch (expression.kind) {
      case 'set': {
        const { text, halves } = this.classOf(expression);
        if (halves !== 'none') this.isExact = false;
        return { text };
      }
      case 'choice': {
        const options = expression.options.map((option) => this.piece(option));
        return {
          text: `(${options.map(({ text }) => text).join('|')})`,
          opensOnHalf: options.some((option) => option.opensOnHalf),
          closesOnHalf: options.some((option) => option.closesOnHalf),
        };
      }
      case 'sequence':
        return this.sequence(expression.items);
      case 'repeat':
        return this.repeat(expression);
    }
  }

  private sequence(items: readonly Expression[]): Piece {
    const whole = { text: '', opensOnHalf: false, closesOnHalf: false };
    let isAtStart = true;
    for (const item of items) {
      const { text, opensOnHalf = false, closesOnHalf = false } = this.piece(item);
      if (whole.closesOnHalf && opensOnHalf) this.isExact = false;
      whole.text += text;
      whole.opensOnHalf ||= isAtStart && opensOnHalf;
      whole.closesOnHalf = closesOnHalf || (whole.closesOnHalf && matchesEmpty(item));
      isAtStart &&= matchesEmpty(item);
    }
    return whole;
  }

  private repeat({ body, min, max }: Repeat): Piece {
    const count = quantifier(min, max);
    if (body.kind === 'set' && (count === '*' || count === '+') && this.classOf(body).halves === 'all') {
      return { text: this.classOf(body).text + count, opensOnHalf: min > 0, closesOnHalf: min > 0 };
    }
    const inner = this.piece(body);
    if (max > 1 && inner.opensOnHalf && inner.closesOnHalf) this.isExact = false;
    const isAtom = body.kind === 'set' || body.kind === 'choice';
    return { ...inner, text: (isAtom ? inner.text : `(${inner.text})`) + count };
  }

  private classOf({ source, isAscii }: CharacterSet): CharacterClass {
    return entryOf(this.classes, source, () => characterClass(source, this.flags, isAscii));
  }
}

function quantifier(min: number, max: number): string {
  if (max === Number.POSITIVE_INFINITY) return ['*', '+'][min] ?? `{${min},}`;
  if (min === 0 && max === 1) return '?';
  return min === max ? `{${min}}` : `{${min},${max}}`;
}
