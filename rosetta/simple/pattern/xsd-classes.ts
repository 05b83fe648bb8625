import { getOwn } from '../../objects.js';
import { type CharacterSet, characterSet } from './expression.js';
import { UNICODE_BLOCKS } from './unicode-blocks.js';

const NAME_START = `:A-Z_a-z${fromHex(
  'C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF',
)}`;

/** What each lower-case escape holds; its capital holds all else. */
const ESCAPES: Readonly<Record<string, string>> = {
  s: String.raw` \t\n\r`,
  d: String.raw`\p{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
  i: NAME_START,
  c: `${NAME_START}0-9${fromHex('2D-2E B7 300-36F 203F-2040')}`,
};

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfons]?)$/;

function fromHex(ranges: string): string {
  return ranges.replaceAll(/([0-9A-F]+) ?/g, '\\u{$1}');
}

function classOf(members: string | undefined, isNegated: boolean, isAscii = false): CharacterSet | undefined {
  return members === undefined ? undefined : characterSet(`[${isNegated ? '^' : ''}${members}]`, isAscii);
}

/** For `\d` and its like. */
export function classOfEscape(letter: string): CharacterSet | undefined {
  const lowerCase = letter.toLowerCase();
  return classOf(getOwn(ESCAPES, lowerCase), letter !== lowerCase, letter === 's');
}

/** For `\p{Lu}` and `\p{IsGreek}`. */
export function classOfProperty(name: string, isNegated: boolean): CharacterSet | undefined {
  if (CATEGORY.test(name)) return classOf(`\\p{${name}}`, isNegated);
  const block = name.startsWith('Is') ? getOwn(UNICODE_BLOCKS, name.slice(2)) : undefined;
  return classOf(block && fromHex(block), isNegated);
}
