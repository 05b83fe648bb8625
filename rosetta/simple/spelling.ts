import { quote, unsupported } from '../fault.js';
import type { Facets } from '../model/types.js';
import { breach } from './checks.js';
import { Matcher } from './pattern/matcher.js';
import type { NameQualifier, SimpleCodec } from './simple-codec.js';

/** What lists and unions need of their parts, beyond what everyone sees. */
export interface SpellingCodec extends SimpleCodec {
  /** A bounded run of texts that `parse` reads as an accepted value, plainest first. */
  spellings(value: unknown, names?: NameQualifier): Iterable<string>;
  /** Whether its text can depend on the prefixes in scope. */
  readonly usesPrefixes: boolean;
  /** For an enumeration of strings: it takes no text or value that is not among these once it is collapsed. */
  readonly codes?: ReadonlySet<string>;
}

const compiled = new WeakMap<object, Patterns>();

/** All the patterns of one type. */
export class Patterns {
  private constructor(readonly matchers: readonly Matcher[]) {}

  static of(facets: Facets | undefined): Patterns | undefined {
    const patterns = facets?.patterns;
    if (!patterns?.length) return undefined;
    if (!compiled.has(patterns)) compiled.set(patterns, new Patterns(patterns.map((pattern) => new Matcher(pattern))));
    return compiled.get(patterns);
  }

  check(text: string): void {
    for (const matcher of this.matchers) {
      if (!matcher.test(text)) throw breach(`text that matches the pattern ${matcher.source}`, text);
    }
  }

  allow(text: string): boolean {
    return this.matchers.every((matcher) => matcher.test(text));
  }

  *filter(texts: Iterable<string>): Iterable<string> {
    for (const text of texts) if (this.allow(text)) yield text;
  }
}

/** Outside XML a name has no prefix, so the patterns of a type that can hold one are not applied there. */
export function patternsFor(
  patterns: Patterns | undefined,
  usesPrefixes: boolean,
  scope: object | undefined,
): Patterns | undefined {
  return usesPrefixes && !scope ? undefined : patterns;
}

export function firstOf(texts: Iterable<string>): string | undefined {
  const [first] = texts;
  return first;
}

export function unspellable(plainText: string): never {
  throw unsupported(`${quote(plainText)} has no spelling that its type's patterns allow`);
}
