import { expected, invalid, isMismatch, within } from '../fault.js';
import type { Facets } from '../model/types.js';
import { allOf, breach, type Check, enumerationCheck, lengthCheck } from './checks.js';
import { spellItems } from './list-spelling.js';
import type { NameQualifier, PrefixResolver } from './simple-codec.js';
import { firstOf, Patterns, patternsFor, type SpellingCodec, unspellable } from './spelling.js';
import { collapse } from './whitespace.js';

const ONE_WORD = /^[^ \t\n\r]+$/;

/** An XSD list: its items' texts, with spaces between. */
export function compileList(item: SpellingCodec, facets: Facets = {}): SpellingCodec {
  const { usesPrefixes } = item;
  const patterns = Patterns.of(facets);
  const valuePatterns = patternsFor(patterns, usesPrefixes, undefined);
  const check = allOf<unknown[]>([
    lengthCheck(facets, { unit: 'item', of: (items) => items.length }),
    facets.uniqueItems ? uniqueCheck(item) : undefined,
    enumerationCheck(facets, { read: readFacet, key, show: write }),
  ]);

  function read(collapsed: string, prefixes?: PrefixResolver): unknown[] {
    return collapsed === '' ? [] : mapItems(collapsed.split(' '), (text) => item.parse(text, prefixes));
  }

  function readFacet(text: string): unknown[] | undefined {
    try {
      return read(collapse(text));
    } catch (error) {
      if (isMismatch(error)) return undefined;
      throw error;
    }
  }

  function write(items: unknown[], names?: NameQualifier): string {
    return mapItems(items, (value) => asWord(item.format(value, names))).join(' ');
  }

  function key(items: unknown): string {
    return `list:${JSON.stringify((items as unknown[]).map((value) => item.key(value)))}`;
  }

  function acceptItem(given: unknown, exact: boolean | undefined): unknown {
    const value = item.accept(given, exact);
    // Only strings and bytes can have a text that is empty or holds white space.
    if (typeof value === 'string') asWord(value);
    else if (value instanceof Uint8Array && value.length === 0) asWord('');
    return value;
  }

  // In a union, "1.0 2" keeps a list of doubles from being read as an earlier list of integers.
  function* respellings(items: unknown[], names?: NameQualifier): Iterable<string> {
    if (items.length === 0) return;
    const rest = items.length > 1 ? ` ${write(items.slice(1), names)}` : '';
    for (const first of item.spellings(items[0], names)) yield first + rest;
  }

  function* spellings(value: unknown, names?: NameQualifier): Iterable<string> {
    const plain = write(value as unknown[], names);
    const active = patternsFor(patterns, usesPrefixes, names);
    if (!active || active.allow(plain)) yield plain;
    if (active) yield* spellItems(value as unknown[], (each) => item.spellings(each, names), active);
    else yield* respellings(value as unknown[], names);
  }

  return {
    parse(text, prefixes) {
      const collapsed = collapse(text);
      const items = read(collapsed, prefixes);
      check?.(items);
      patternsFor(patterns, usesPrefixes, prefixes)?.check(collapsed);
      return items;
    },
    accept(value, exact) {
      if (!Array.isArray(value)) throw expected('an array', value);
      const items = mapItems(value, (given) => acceptItem(given, exact));
      check?.(items);
      if (valuePatterns && firstOf(spellings(items)) === undefined) valuePatterns.check(write(items));
      return items;
    },
    format: (value, names) => firstOf(spellings(value, names)) ?? unspellable(write(value as unknown[], names)),
    key,
    identifiers:
      item.identifiers &&
      ((items, visit) => {
        for (const value of items as unknown[]) item.identifiers?.(value, visit);
      }),
    spellings,
    usesPrefixes,
  };
}

/** Unlike `map`, it visits holes, and it adds the index to a fault's path. */
function mapItems<Item, Result>(items: readonly Item[], convert: (item: Item) => Result): Result[] {
  const results: Result[] = [];
  try {
    for (const item of items) results.push(convert(item));
  } catch (error) {
    throw within(error, results.length);
  }
  return results;
}

function asWord(text: string): string {
  if (!ONE_WORD.test(text)) throw breach('a list item that is not empty and has no white space', text);
  return text;
}

function uniqueCheck(item: SpellingCodec): Check<unknown[]> {
  return (items) => {
    const seen = new Set<string>();
    mapItems(items, (value) => {
      const key = item.key(value);
      if (seen.has(key)) throw invalid('expected unique items, found a repeat');
      seen.add(key);
    });
  };
}
