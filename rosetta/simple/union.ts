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
  const hasCodes = members.some((member) => member.codes);
  const patterns = Patterns.of(facets);
  const valuePatterns = patternsFor(patterns, usesPrefixes, undefined);
  const check = enumerationCheck(facets, { read, key, show });

  /** Passes over the enumerations that lack a text, of which a code list can have hundreds. */
  function membersFor(given: unknown): readonly SpellingCodec[] {
    if (!hasCodes || typeof given !== 'string') return members;
    const code = collapse(given);
    return members.filter(({ codes }) => !codes || codes.has(code));
  }

  /** What the first member that takes it gives. */
  function firstOrRefuse<Result>(given: unknown, attempt: (member: SpellingCodec) => Result): Result {
    const faults = new Map<SpellingCodec, Fault>();
    const result = firstResult(membersFor(given), attempt, faults);
    if (result !== undefined) return result;
    const passedOver = members.filter((member) => !faults.has(member));
    firstResult(passedOver, attempt, faults);
    return noMember(
      given,
      members.flatMap((member) => faults.get(member) ?? []),
    );
  }

  function read(text: string, prefixes?: PrefixResolver): unknown {
    return firstResult(membersFor(text), (member) => member.parse(text, prefixes));
  }

  /** The member that an accepted value belongs to. */
  function ownerOf(value: unknown): SpellingCodec {
    return firstOrRefuse(value, (member) => ifHolds(member, value));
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
    for (const member of membersFor(value)) {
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
      const value = firstOrRefuse(text, (member) => member.parse(text, prefixes));
      check?.(value);
      patternsFor(patterns, usesPrefixes, prefixes)?.check(collapse(text));
      return value;
    },
    accept(given, exact) {
      const value =
        (exact ? undefined : firstResult(membersFor(given), (member) => member.accept(given, true))) ??
        firstOrRefuse(given, (member) => member.accept(given, exact));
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
    codes: members.every((member) => member.codes)
      ? new Set(members.flatMap(({ codes = [] }) => [...codes]))
      : undefined,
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
  faults?: Map<SpellingCodec, Fault>,
): Result | undefined {
  for (const member of members) {
    try {
      return attempt(member);
    } catch (error) {
      if (!isMismatch(error)) throw error;
      faults?.set(member, error);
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
