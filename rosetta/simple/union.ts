import { isDeepStrictEqual } from 'node:util';
import { describe, type Fault, invalid, isMismatch, unsupported } from '../fault.js';
import type { Facets } from '../model/types.js';
import { enumerationCheck } from './checks.js';
import type { NameQualifier, PrefixResolver } from './simple-codec.js';
import { firstOf, Patterns, patternsFor, type SpellingCodec } from './spelling.js';
import { collapse } from './whitespace.js';

const MAX_REASONS = 4;

/** An XSD union: a text belongs to the first member that reads it. */
export function compileUnion(members: readonly SpellingCodec[], facets: Facets = {}): SpellingCodec {
  const usesPrefixes = members.some((member) => member.usesPrefixes);
  const patterns = Patterns.of(facets);
  const valuePatterns = patternsFor(patterns, usesPrefixes, undefined);
  const check = enumerationCheck(facets, { read, key, show });

  function read(text: string, prefixes?: PrefixResolver, faults?: Fault[]): unknown {
    return firstResult(members, (member) => member.parse(text, prefixes), faults);
  }

  /** The member that an accepted value belongs to. */
  function ownerOf(value: unknown): SpellingCodec {
    const faults: Fault[] = [];
    return firstResult(members, (member) => ifHolds(member, value), faults) ?? noMember(value, faults);
  }

  function key(value: unknown): string {
    return ownerOf(value).key(value);
  }

  function show(value: unknown): string {
    return ownerOf(value).format(value);
  }

  /** The texts of every member that holds the value, whether or not an earlier member would claim them. */
  function* candidates(value: unknown, names?: NameQualifier): Iterable<string> {
    const active = patternsFor(patterns, usesPrefixes, names);
    for (const member of members) {
      if (!firstResult([member], () => ifHolds(member, value))) continue;
      for (const text of member.spellings(value, names)) if (!active || active.allow(collapse(text))) yield text;
    }
  }

  function* spellings(value: unknown, names?: NameQualifier): Iterable<string> {
    const scope = names && usesPrefixes ? new RecordingScope(names) : undefined;
    for (const text of candidates(value, scope)) if (isDeepStrictEqual(read(text, scope), value)) yield text;
  }

  return {
    parse(text, prefixes) {
      const faults: Fault[] = [];
      const value = read(text, prefixes, faults) ?? noMember(text, faults);
      check?.(value);
      patternsFor(patterns, usesPrefixes, prefixes)?.check(collapse(text));
      return value;
    },
    accept(given, exact) {
      const faults: Fault[] = [];
      const value =
        firstResult(members, (member) => member.accept(given, true), exact ? faults : undefined) ??
        (exact ? undefined : firstResult(members, (member) => member.accept(given), faults)) ??
        noMember(given, faults);
      check?.(value);
      if (valuePatterns && firstOf(candidates(value)) === undefined) valuePatterns.check(collapse(show(value)));
      return value;
    },
    format(value, names) {
      const text = firstOf(spellings(value, names));
      if (text === undefined) throw unsupported(`the union has no text that reads back as ${describe(value)}`);
      return text;
    },
    key,
    identifiers: members.some((member) => member.identifiers)
      ? (value, visit) => ownerOf(value).identifiers?.(value, visit)
      : undefined,
    spellings,
    usesPrefixes,
  };
}

function ifHolds(member: SpellingCodec, value: unknown): SpellingCodec {
  member.accept(value, true);
  return member;
}

/** What the first member that does not refuse gives. The refusals before it are added to `faults`. */
function firstResult<Result>(
  members: readonly SpellingCodec[],
  attempt: (member: SpellingCodec) => Result,
  faults?: Fault[],
): Result | undefined {
  for (const member of members) {
    try {
      return attempt(member);
    } catch (error) {
      if (!isMismatch(error)) throw error;
      faults?.push(error);
    }
  }
  return undefined;
}

function noMember(found: unknown, faults: readonly Fault[]): never {
  const reasons = [...new Set(faults.map((fault) => fault.reason))].slice(0, MAX_REASONS).join('; ');
  throw invalid(`${describe(found)} fits no member of the union${reasons && `: ${reasons}`}`);
}

/** Remembers the prefixes that a writer hands out, so that a text can be read back before it is written. */
class RecordingScope implements NameQualifier, PrefixResolver {
  readonly #namespaces = new Map<string, string>();

  constructor(private readonly names: NameQualifier & Partial<PrefixResolver>) {}

  qualify(namespace: string, name: string): string {
    const text = this.names.qualify(namespace, name);
    this.#namespaces.set(text.slice(0, Math.max(text.indexOf(':'), 0)), namespace);
    return text;
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.#namespaces.get(prefix) ?? this.names.resolvePrefix?.(prefix);
  }
}
