/** The first and the last code point. */
type Range = readonly [number, number];

const XML_CHARACTERS: readonly Range[] = [
  [0x9, 0xa],
  [0xd, 0xd],
  [0x20, 0xd7ff],
  [0xe000, 0xfffd],
  [0x10000, 0x10ffff],
];
const ASTRAL = XML_CHARACTERS[4];
const HIGH_SURROGATES: Range = [0xd800, 0xdbff];
const LOW_SURROGATES: Range = [0xdc00, 0xdfff];

export interface CharacterClass {
  /** An XSD atom. */
  readonly text: string;
  /** Without the flag `u`, JavaScript sees a character beyond U+FFFF as two halves. Which of them does the class hold? */
  readonly halves: 'none' | 'some' | 'all';
}

const runs = new Map<Range, string>();

function runOf(range: Range): string {
  let run = runs.get(range);
  if (run === undefined) {
    run = Array.from({ length: range[1] - range[0] + 1 }, (_, at) => String.fromCodePoint(range[0] + at)).join('');
    runs.set(range, run);
  }
  return run;
}

/** The parts of a range that a class matches. RegExp itself is asked, so escapes and flags mean just what they do there. */
function matchedIn(range: Range, source: string, flags: string): Range[] {
  const width = range === ASTRAL ? 2 : 1;
  const found: [number, number][] = [];
  // In pieces, since one match of a million characters can overflow the stack.
  for (const { index, 0: text } of runOf(range).matchAll(new RegExp(`(?:${source}){1,4096}`, `${flags}g`))) {
    const [first, last] = [range[0] + index / width, range[0] + (index + text.length) / width - 1];
    const previous = found.at(-1);
    if (previous?.[1] === first - 1) previous[1] = last;
    else found.push([first, last]);
  }
  return found;
}

/** What a JavaScript class matches among XML's characters. Both halves of a character stand for that character. */
export function characterClass(source: string, flags: string, isAscii: boolean): CharacterClass {
  const seesAstral = flags.includes('u') && !isAscii;
  const count = [HIGH_SURROGATES, LOW_SURROGATES]
    .flatMap((range) => (flags.includes('u') ? [] : matchedIn(range, source, flags)))
    .reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const halves = count === 0 ? 'none' : count === 0x800 ? 'all' : 'some';
  const ranges = XML_CHARACTERS.flatMap((range) => {
    if (range === ASTRAL && !seesAstral) return halves === 'all' ? [ASTRAL] : [];
    return matchedIn(range, source, flags);
  });
  return { text: classText(ranges), halves };
}

function classText(ranges: readonly Range[]): string {
  const others = XML_CHARACTERS.flatMap((whole) => gapsIn(whole, ranges));
  if (others.length === 0) return String.raw`[\s\S]`;
  if (ranges.length === 0) return '[a-[a]]';
  const [[first, last]] = ranges;
  if (ranges.length === 1 && first === last) return escaped(first, /[\\|.?*+{}()[\]^]/);
  return others.length < ranges.length ? `[^${others.map(rangeText).join('')}]` : `[${ranges.map(rangeText).join('')}]`;
}

function gapsIn([first, last]: Range, ranges: readonly Range[]): Range[] {
  const inside = ranges.filter(([start]) => start >= first && start <= last);
  const ends = [...inside.map(([start]) => start - 1), last];
  const starts = [first, ...inside.map(([, end]) => end + 1)];
  return starts.map((start, index): Range => [start, ends[index]]).filter(([start, end]) => start <= end);
}

const SPECIAL_IN_CLASS = /[\\[\]^-]/;
const CONTROLS: Readonly<Record<number, string>> = { 9: '\\t', 10: '\\n', 13: '\\r' };

function escaped(code: number, special: RegExp): string {
  const character = String.fromCodePoint(code);
  return CONTROLS[code] ?? (special.test(character) ? `\\${character}` : character);
}

// An escape never ends a range, because validators disagree about that.
function rangeText([first, last]: Range): string {
  if (first > last) return '';
  const [start, end] = [escaped(first, SPECIAL_IN_CLASS), escaped(last, SPECIAL_IN_CLASS)];
  if (start.startsWith('\\') || last - first < 2) return start + rangeText([first + 1, last]);
  return end.startsWith('\\') ? rangeText([first, last - 1]) + end : `${start}-${end}`;
}
