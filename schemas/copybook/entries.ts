import type { Condition, Literal } from '../../rosetta/model/record-notes.js';
import { type Sentence, schemaError, type Token, wordOf } from './token.js';

export type Usage = 'display' | 'binary' | 'native' | 'packed' | 'single' | 'double';

/** A data description entry, as it was written. */
export interface Entry {
  readonly at: Token;
  readonly level: number;
  /** Undefined for a FILLER. */
  readonly name: string | undefined;
  readonly children: Entry[];
  readonly conditions: Condition[];
  picture?: Token;
  usage?: Usage;
  sign?: { readonly isLeading: boolean; readonly isSeparate: boolean };
  occurs?: { readonly min: number; readonly max: number; readonly counter?: string };
  redefines?: Token;
  /** Of a level 66. */
  renames?: readonly string[];
  values?: Condition['ranges'];
  isSynchronized?: boolean;
  isJustified?: boolean;
  isBlankWhenZero?: boolean;
}

const USAGES = new Map<string, Usage>([
  ['DISPLAY', 'display'],
  ['BINARY', 'binary'],
  ['PACKED-DECIMAL', 'packed'],
  ...Object.entries({
    '': 'binary',
    '-0': 'binary',
    '-1': 'single',
    '-2': 'double',
    '-3': 'packed',
    '-4': 'binary',
    '-5': 'native',
  } as const).flatMap(([suffix, usage]) => ['COMP', 'COMPUTATIONAL'].map((stem) => [stem + suffix, usage] as const)),
]);

const FIGURATIVES: readonly (readonly [RegExp, Literal])[] = [
  [/^SPACES?$/, { all: ' ' }],
  [/^ZERO(E?S)?$/, { all: '0' }],
  [/^QUOTES?$/, { all: '"' }],
  [/^LOW-VALUES?$/, { byte: 0 }],
  [/^HIGH-VALUES?$/, { byte: 0xff }],
];

type Clause = (sentence: Sentence, word: string) => Partial<Entry>;

const CLAUSES: readonly (readonly [RegExp, Clause])[] = [
  [/^PIC(TURE)?$/, (sentence) => ({ picture: skipping(sentence, 'IS').take('a picture') })],
  [/^USAGE$/, (sentence) => usageOf(skipping(sentence, 'IS').take('a usage'))],
  [/^REDEFINES$/, (sentence) => ({ redefines: sentence.take('the name of an item') })],
  [/^RENAMES$/, renamesClause],
  [/^OCCURS$/, occursClause],
  [/^(SIGN|LEADING|TRAILING)$/, signClause],
  [/^VALUES?$/, valueClause],
  [/^SYNC(HRONIZED)?$/, (sentence) => skipping(sentence, 'LEFT', 'RIGHT') && { isSynchronized: true }],
  [/^JUST(IFIED)?$/, (sentence) => skipping(sentence, 'RIGHT') && { isJustified: true }],
  [/^BLANK$/, blankClause],
  // These say who shares the storage, and nothing of what is in it.
  [/^(IS|EXTERNAL|GLOBAL|VOLATILE)$/, () => ({})],
];

const KEYWORDS = /^(ASCENDING|DESCENDING|INDEXED|POINTER|INDEX|NATIONAL|COMP(UTATIONAL)?-[\dXN])$/;

export function isDataName(token: Token): boolean {
  const word = wordOf(token);
  const isKeyword = USAGES.has(word) || KEYWORDS.test(word) || CLAUSES.some(([start]) => start.test(word));
  return /^[\p{L}\d_][\p{L}\d_#@$:-]*$/u.test(word) && /\p{L}/u.test(word) && !isKeyword;
}

/** Passes over any of these optional words, in their order. */
function skipping(sentence: Sentence, ...words: string[]): Sentence {
  for (const word of words) sentence.accept(word);
  return sentence;
}

export function parseEntry(sentence: Sentence): Entry {
  if (!/^(0?[1-9]|[1-4]\d|66|77|88)$/.test(wordOf(sentence.next))) {
    throw sentence.unexpected('a level number: 01 to 49, 66, 77 or 88');
  }
  const at = sentence.take('a level number');
  const name = isDataName(sentence.next) ? sentence.take('a name').text : 'FILLER';
  const entry: Entry = {
    at,
    level: Number(at.text),
    name: name.toUpperCase() === 'FILLER' ? undefined : name,
    children: [],
    conditions: [],
  };
  while (!sentence.isDone) {
    const token = sentence.take('a clause');
    const word = wordOf(token);
    const clause = USAGES.has(word) ? usageOf(token) : CLAUSES.find(([start]) => start.test(word))?.[1](sentence, word);
    if (!clause) throw schemaError(token, `${JSON.stringify(token.text)} ${whyNoClause(word)}`);
    if (Object.keys(clause).some((key) => key in entry)) throw schemaError(token, `${word} repeats an earlier clause`);
    Object.assign(entry, clause);
  }
  return entry;
}

function whyNoClause(word: string): string {
  if (/^\d\d?$/.test(word)) return 'follows an entry that lacks its period';
  const tag = /^(?::[A-Z][\w-]*:|\([A-Z][\w-]*\))/.exec(word)?.[0];
  if (tag) return `is to be replaced; load a file that says COPY this-member REPLACING ==${tag}== BY ==WS==.`;
  return 'is not a clause that is supported';
}

function usageOf(token: Token): Partial<Entry> {
  const usage = USAGES.get(wordOf(token));
  if (!usage) throw schemaError(token, `the usage ${token.text} is not supported`);
  return { usage };
}

function reference(sentence: Sentence): string {
  const names = [sentence.take('the name of an item').text];
  while (sentence.accept('OF', 'IN')) names.push(sentence.take('the name of a group').text);
  return names.join(' OF ');
}

function renamesClause(sentence: Sentence): Partial<Entry> {
  const first = reference(sentence);
  return { renames: sentence.accept('THRU', 'THROUGH') ? [first, reference(sentence)] : [first] };
}

function count(sentence: Sentence): number {
  if (!/^\d{1,9}$/.test(wordOf(sentence.next))) throw sentence.unexpected('a count');
  return Number(sentence.take('a count').text);
}

function occursClause(sentence: Sentence): Partial<Entry> {
  const at = sentence.next;
  const first = count(sentence);
  const last = sentence.accept('TO') ? count(sentence) : undefined;
  sentence.accept('TIMES');
  const counter = sentence.accept('DEPENDING') && reference(skipping(sentence, 'ON'));
  // Keys and indexes serve a program's searches, and take no room in the record.
  while (sentence.accept('ASCENDING', 'DESCENDING', 'INDEXED')) {
    skipping(sentence, 'KEY', 'IS', 'BY');
    while (isDataName(sentence.next)) reference(sentence);
  }
  const max = last ?? first;
  if (max < Math.max(first, 1)) throw schemaError(at, `a table cannot have at most ${max} entries here`);
  if (last !== undefined && !counter) throw schemaError(at, 'OCCURS with TO needs DEPENDING ON');
  return { occurs: { min: counter && last === undefined ? 0 : first, max, counter } };
}

function signClause(sentence: Sentence, word: string): Partial<Entry> {
  const side = word === 'SIGN' ? skipping(sentence, 'IS').expect('LEADING', 'TRAILING') : word;
  const isSeparate = sentence.accept('SEPARATE') !== undefined;
  if (isSeparate) sentence.accept('CHARACTER');
  return { sign: { isLeading: side === 'LEADING', isSeparate } };
}

function blankClause(sentence: Sentence): Partial<Entry> {
  skipping(sentence, 'WHEN').expect('ZERO', 'ZEROS', 'ZEROES');
  return { isBlankWhenZero: true };
}

function literalOf(token: Token): Literal | undefined {
  if (token.kind === 'hex') return { hex: token.text };
  if (token.kind === 'string' || /^[+-]?\d*\.?\d+(E[+-]?\d+)?$/.test(wordOf(token))) return token.text;
  return FIGURATIVES.find(([name]) => name.test(wordOf(token)))?.[1];
}

function literal(sentence: Sentence): Literal {
  const isRepeated = sentence.accept('ALL');
  const value = literalOf(sentence.next);
  if (value === undefined) throw sentence.unexpected('a literal');
  const token = sentence.take('a literal');
  if (!isRepeated || token.kind === 'word') return value;
  if (token.kind === 'string' && token.text !== '') return { all: token.text };
  if (token.text.length !== 2) throw schemaError(token, 'ALL is supported with a text or a single byte');
  return { byte: Number.parseInt(token.text, 16) };
}

function valueClause(sentence: Sentence): Partial<Entry> {
  skipping(sentence, 'IS', 'ARE');
  const values: [Literal, Literal][] = [];
  do {
    const from = literal(sentence);
    values.push([from, sentence.accept('THRU', 'THROUGH') ? literal(sentence) : from]);
  } while (literalOf(sentence.next) !== undefined || wordOf(sentence.next) === 'ALL');
  // What SET TO FALSE stores does not change when the condition holds.
  if (skipping(sentence, 'WHEN', 'SET', 'TO').accept('FALSE')) literal(skipping(sentence, 'IS'));
  return { values };
}
