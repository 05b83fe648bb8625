import type { PlainObject } from '../../objects.js';
import type { Limits } from '../../options.js';
import { TAG_KEY } from '../../rollout/tag.js';
import type { ParsedTree } from '../tree-engine.js';
import { parseCarefully } from './careful-parser.js';
import { BACKSLASH, COLON, isDigit, isNumberMark, MINUS, QUOTE, ZERO } from './marks.js';
import { isFaithful } from './numbers.js';

/** JSON.parse builds all of a deep nest before it can be refused. From this length on, that could exhaust the heap. */
const LONG_TEXT = 2 ** 21;

/** Uses JSON.parse wherever it can be shown to have lost nothing. */
export function parseJson(text: string, limits: Limits, isTyped: boolean): ParsedTree {
  const outline = isTyped || text.length > LONG_TEXT ? outlineOf(text, isTyped) : undefined;
  if (!outline || (outline.isFaithful && outline.depth <= limits.maxDepth)) {
    const tree = tryParse(text);
    const census = new Census(limits.maxDepth);
    census.count(tree, 0);
    const isSound = isTyped ? census.keys === outline?.keys : !census.hasLargeNumbers;
    if (tree !== undefined && isSound && !census.isTooDeep) return { tree, isFinal: !census.hasTags };
  }
  return { tree: parseCarefully(text, limits, isTyped) };
}

function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What a parsed tree holds. Tags are sought here and not in the text, where `$rt` has many spellings. */
class Census {
  keys = 0;
  hasTags = false;
  hasLargeNumbers = false;
  isTooDeep = false;

  constructor(private readonly maxDepth: number) {}

  count(node: unknown, depth: number): void {
    if (typeof node === 'number') {
      if (Math.abs(node) > Number.MAX_SAFE_INTEGER) this.hasLargeNumbers = true;
    } else if (typeof node === 'object' && node !== null) {
      if (depth + 1 > this.maxDepth) this.isTooDeep = true;
      else if (Array.isArray(node)) this.countItems(node, depth + 1);
      else this.countFields(node as PlainObject, depth + 1);
    }
  }

  private countItems(items: unknown[], depth: number): void {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item !== 'string') this.count(item, depth);
    }
  }

  private countFields(fields: PlainObject, depth: number): void {
    for (const key in fields) {
      this.keys++;
      if (key === TAG_KEY) this.hasTags = true;
      const field = fields[key];
      if (typeof field !== 'string') this.count(field, depth);
    }
  }
}

interface Outline {
  readonly keys: number;
  readonly depth: number;
  /** No number that was looked at loses anything as a double. */
  readonly isFaithful: boolean;
}

/** An integer of up to this many characters is always safe. */
const SAFE_DIGITS = 15;

/** What JSON.parse would hide. It need only be right for a well-formed text. */
function outlineOf(text: string, checksNumbers: boolean): Outline {
  let keys = 0;
  let depth = 0;
  let deepest = 0;
  for (let offset = 0; offset < text.length; ) {
    const start = offset;
    const code = text.charCodeAt(offset++);
    if (code === QUOTE) offset = endOfString(text, offset);
    else if (code === COLON) keys++;
    // Brackets and braces differ in one bit.
    else if ((code | 0x20) === 0x7b) deepest = Math.max(deepest, ++depth);
    else if ((code | 0x20) === 0x7d) depth--;
    else if (checksNumbers && (isDigit(code) || code === MINUS)) {
      let isInteger = code !== MINUS || text.charCodeAt(offset) !== ZERO;
      for (; offset < text.length; offset++) {
        const next = text.charCodeAt(offset);
        if (isDigit(next)) continue;
        if (!isNumberMark(next)) break;
        isInteger = false;
      }
      if (isInteger && offset - start <= SAFE_DIGITS) continue;
      if (!isFaithful(text.slice(start, offset))) return { keys, depth: deepest, isFaithful: false };
    }
  }
  return { keys, depth: deepest, isFaithful: true };
}

function endOfString(text: string, from: number): number {
  for (let end = text.indexOf('"', from); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end + 1;
  }
  return text.length;
}
