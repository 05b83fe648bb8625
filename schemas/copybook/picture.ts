import { digitSymbols } from '../../rosetta/engines/record/edited.js';
import type { Digits, Storage } from '../../rosetta/model/record-notes.js';
import type { Entry } from './entries.js';
import { schemaError, type Token } from './token.js';

export type Sized = Storage & { readonly size: number };

/** The most that IBM's compilers allow a record. */
export const MAX_SIZE = 134_217_727;
const MAX_DIGITS = 38;
const MAX_NUMERIC_SYMBOLS = 249;

const PLAIN_NUMBER = /^S?(?:9+V?9*|V9+|V?P+9+|9+P+V?)$/;
/** Not standard, but other readers of copybooks take it. */
const SIGNED_WITH_POINT = /^S9+\.9+$/;

/** Edited pictures without their insertions: one sign, then zero suppression or a floating symbol before any 9. */
const SUPPRESSION = ['Z', '\\*', '\\+', '-', '\\$'].map((symbol) => `${symbol}*9*(?:[.V]9*)?|${symbol}*[.V]${symbol}+`);
const EDITED_NUMBER = new RegExp(`^[+-]?\\$?(?:${SUPPRESSION.join('|')})(?:[+-]|CR|DB)?$`);

function expand(picture: Token): [symbol: string, count: number][] {
  const text = picture.text.toUpperCase();
  const runs = [...text.matchAll(/([^()])(?:\((\d{1,9})\))?/gy)];
  const counted = runs.map(([, symbol, count = '1']): [string, number] => [symbol, Number(count)]);
  const isWhole = runs.map(([run]) => run).join('') === text;
  if (picture.kind !== 'word' || !isWhole || counted.some(([, count]) => count === 0)) throw badPicture(picture);
  return counted;
}

const badPicture = (picture: Token): Error =>
  schemaError(picture, `${picture.text} is not a picture that is supported`);

/** How an elementary item is stored, with the clauses that it inherits filled in. */
export function storageOf(entry: Entry): Sized {
  const { at, picture, usage = 'display' } = entry;
  const refuse = (clause: string, isGiven: unknown): void => {
    if (isGiven) throw schemaError(at, `${clause} does not go with this picture and usage`);
  };
  if (usage === 'single' || usage === 'double') {
    refuse('PICTURE, JUSTIFIED or BLANK WHEN ZERO', picture ?? entry.isJustified ?? entry.isBlankWhenZero);
    return { kind: 'float', size: usage === 'single' ? 4 : 8 };
  }
  if (!picture) throw schemaError(at, `${entry.name ?? 'FILLER'} has neither a picture nor items under it`);
  const runs = expand(picture);
  const size = runs.reduce((sum, [, count]) => sum + count, 0);
  const kinds = runs.map(([symbol]) => symbol).join('');
  if (/^[AX9B0/]+$/.test(kinds) && /[AX]/.test(kinds)) {
    refuse('a usage other than DISPLAY, or BLANK WHEN ZERO,', usage !== 'display' || entry.isBlankWhenZero);
    return { kind: 'text', size, isJustified: entry.isJustified, isAlphabetic: /^A+$/.test(kinds) || undefined };
  }
  if (size > MAX_NUMERIC_SYMBOLS) throw badPicture(picture);
  const storage = numberStorage(runs.map(([symbol, count]) => symbol.repeat(count)).join(''), entry, picture);
  if (storage.digits > MAX_DIGITS) throw schemaError(picture, `a number has at most ${MAX_DIGITS} digits`);
  refuse('JUSTIFIED', entry.isJustified);
  refuse('a usage other than DISPLAY', usage !== 'display' && (storage.kind === 'edited' || kinds.includes('.')));
  refuse('BLANK WHEN ZERO', entry.isBlankWhenZero && (usage !== 'display' || /[S*]/.test(kinds) || entry.sign));
  return storage;
}

function digitsOf(symbols: string, isSigned: boolean): Digits {
  const isDigit = digitSymbols(symbols);
  const digits = isDigit.filter(Boolean).length;
  const scaling = symbols.replace(/[^P]/g, '').length;
  if (scaling > 0) {
    return { digits, isSigned, scale: symbols.indexOf('P') < isDigit.indexOf(true) ? digits + scaling : -scaling };
  }
  const point = symbols.search(/[.V]/);
  return { digits, isSigned, scale: point < 0 ? 0 : isDigit.slice(point).filter(Boolean).length };
}

function numberStorage(symbols: string, entry: Entry, picture: Token): Sized & Digits {
  const { usage = 'display', sign, isBlankWhenZero } = entry;
  const hasPoint = SIGNED_WITH_POINT.test(symbols) || undefined;
  if (!hasPoint && !PLAIN_NUMBER.test(symbols)) return editedStorage(symbols, entry, picture);
  const number = digitsOf(symbols, symbols.startsWith('S') || sign !== undefined);
  const { digits } = number;
  if (usage === 'packed') return { kind: 'packed', ...number, size: Math.floor(digits / 2) + 1 };
  if (usage !== 'display') {
    const size = digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : Math.ceil((digits * Math.log2(10) + 1) / 8);
    return { kind: 'binary', ...number, size, isNative: usage === 'native' || undefined };
  }
  const size = digits + (sign?.isSeparate ? 1 : 0) + (hasPoint ? 1 : 0);
  const [isSignLeading, isSignSeparate] = [sign?.isLeading || undefined, sign?.isSeparate || undefined];
  return { kind: 'zoned', ...number, size, isSignLeading, isSignSeparate, hasPoint, isBlankWhenZero };
}

function editedStorage(symbols: string, { isBlankWhenZero }: Entry, picture: Token): Sized & Digits {
  const bare = symbols.replace(/(?<!D)B|[,0/]/g, '');
  const signs = new Set(bare.match(/\++|-+|CR|DB/g)?.map(([symbol]) => symbol));
  const isScaledWell = !bare.includes('P') || /^[^.VP]*[9Z*]P+(?:[+-]|CR|DB)?$/.test(bare);
  const hasTwoSigns = signs.size > 1 || /[+-][^.V+-]+(?:[.V][^+-]*)?[+-]$/.test(bare);
  const number = digitsOf(symbols, signs.size > 0);
  if (!EDITED_NUMBER.test(bare.replaceAll('P', '')) || !isScaledWell || hasTwoSigns || number.digits === 0) {
    throw badPicture(picture);
  }
  return { kind: 'edited', ...number, size: symbols.replace(/[VP]/g, '').length, symbols, isBlankWhenZero };
}
