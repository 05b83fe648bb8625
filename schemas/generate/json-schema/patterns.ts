import type { Pattern } from '../../../rosetta/model/types.js';
import type { Expression } from '../../../rosetta/simple/pattern/expression.js';
import { parseXsdPattern } from '../../../rosetta/simple/pattern/xsd-parser.js';
import { isUnicodePattern } from '../../../rosetta/typed/json-rules/patterns.js';

/** The pattern as JSON Schema takes it: JavaScript's, with the flag `u` and no other. Undefined if it has no such form. */
export function translatePattern({ dialect, source, flags = '' }: Pattern): string | undefined {
  if (dialect === 'xsd') return `^${print(parseXsdPattern(source))}$`;
  return /^u?$/.test(flags) && isUnicodePattern(source) ? source : undefined;
}

function print(expression: Expression): string {
  switch (expression.kind) {
    case 'set':
      return printSet(expression.source);
    case 'sequence':
      return expression.items.map(print).join('');
    case 'choice':
      return `(?:${expression.options.map(print).join('|')})`;
    case 'repeat': {
      const { body, min, max } = expression;
      const atom = body.kind === 'set' || body.kind === 'choice' ? print(body) : `(?:${print(body)})`;
      const bounds = min === max ? `{${min}}` : `{${min},${Number.isFinite(max) ? max : ''}}`;
      return atom + (SHORT_BOUNDS[bounds] ?? bounds);
    }
  }
}

const SHORT_BOUNDS: Readonly<Record<string, string>> = { '{0,1}': '?', '{0,}': '*', '{1,}': '+' };

/** Sets come in the syntax of the flag `v`, which has classes in classes, and subtraction. Their brackets are escaped. */
function printSet(source: string): string {
  if (!source.startsWith('[')) return readable(source, /[$()*+./?[\\\]^{|}]/);
  const isNegated = source[1] === '^';
  const parts = splitMembers(source.slice(isNegated ? 2 : 1, -1));
  if (parts[1] === '--') return `(?:(?!${printSet(parts[2])})${printSet(parts[0])})`;
  const complements = parts.filter((part) => part.startsWith('[^')).map(printSet);
  const members = parts.filter((part) => !part.startsWith('[^')).map((part) => part.replace(/^\[|\]$/g, ''));
  const listed = readable(members.join(''), /[-[\\\]^]/);
  if (complements.length === 0) return `[${isNegated ? '^' : ''}${listed}]`;
  const any = [...(listed ? [`[${listed}]`] : []), ...complements].join('|');
  return isNegated ? String.raw`(?:(?!${any})[\s\S])` : `(?:${any})`;
}

/** The nested classes, and the runs between them. */
function splitMembers(body: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of body) {
    if (character === '[' && depth++ === 0) parts.push('');
    parts[parts.length - 1] += character;
    if (character === ']' && --depth === 0) parts.push('');
  }
  return parts.filter((part) => part !== '');
}

function readable(source: string, special: RegExp): string {
  return source.replace(/\\u\{(\w+)\}/g, (written, hex: string) => {
    const code = Number.parseInt(hex, 16);
    // Two surrogates in a row would be read as one character.
    if (code > 0xffff || (code >= 0xd800 && code <= 0xdfff)) return written;
    if (code < 0x20 || code > 0x7e) return `\\u${hex.padStart(4, '0')}`;
    const character = String.fromCharCode(code);
    return special.test(character) ? `\\${character}` : character;
  });
}
