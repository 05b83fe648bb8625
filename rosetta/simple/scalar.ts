import { expected } from '../fault.js';
import type { ScalarType } from '../model/types.js';
import { primitiveOf } from './primitives/index.js';
import { scalarCheck } from './scalar-checks.js';
import type { NameQualifier, PrefixResolver, SimpleCodec } from './simple-codec.js';
import { firstOf, Patterns, patternsFor, type SpellingCodec, unspellable } from './spelling.js';
import { collapse } from './whitespace.js';

export function compileScalar(type: ScalarType): SpellingCodec {
  const primitive = primitiveOf(type);
  const { normalize, read, take, write, key, spellings: otherSpellings } = primitive;
  const check = scalarCheck(type, primitive);
  const patterns = Patterns.of(type.facets);
  const usesPrefixes = type.scalar === 'qname';
  const valuePatterns = patternsFor(patterns, usesPrefixes, undefined);

  function parse(text: string, prefixes?: PrefixResolver): unknown {
    const normalized = normalize(text);
    const value = read(normalized, prefixes);
    if (value === undefined) throw expected(primitive.textDescription, normalized);
    check?.(value);
    (prefixes ? patterns : valuePatterns)?.check(normalized);
    return value;
  }

  function accept(given: unknown, exact = false): unknown {
    const value = take(given, exact);
    if (value === undefined) throw expected(primitive.valueDescription, given);
    check?.(value);
    if (valuePatterns && (!otherSpellings || spell(value) === undefined)) valuePatterns.check(write(value));
    return value;
  }

  function spellings(value: unknown, names?: NameQualifier): Iterable<string> {
    const texts = otherSpellings ? otherSpellings(value) : [write(value, names)];
    return patternsFor(patterns, usesPrefixes, names)?.filter(texts) ?? texts;
  }

  function spell(value: unknown, names?: NameQualifier): string | undefined {
    const plain = write(value, names);
    return patterns?.allow(plain) ? plain : firstOf(spellings(value, names));
  }

  // With one spelling to a value, accept has already held it to the patterns.
  const format: SimpleCodec['format'] =
    patterns && (otherSpellings || usesPrefixes)
      ? (value, names) => spell(value, names) ?? unspellable(write(value, names))
      : write;

  const listed = type.scalar === 'string' ? type.facets?.enumeration : undefined;
  const codes = listed && new Set(listed.map(collapse));
  return { parse, accept, format, key, identifiers: identifiersOf(type), spellings, usesPrefixes, codes };
}

function identifiersOf({ lexical }: ScalarType): SimpleCodec['identifiers'] {
  if (lexical !== 'ID' && lexical !== 'IDREF' && lexical !== 'ENTITY') return undefined;
  return (value, visit) => visit(lexical, value as string);
}
