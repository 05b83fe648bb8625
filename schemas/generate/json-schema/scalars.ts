import type { Facets, ScalarType } from '../../../rosetta/model/types.js';
import { integerBounds } from '../../../rosetta/simple/bounds.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import type { SimpleCodec } from '../../../rosetta/simple/simple-codec.js';
import { annotate } from '../../json-schema/annotations.js';
import type { Keywords } from '../../json-schema/keywords.js';
import { allOf, anyOf, defined, NOTHING, type Omit } from './compose.js';
import { LEXICAL_RULES, RESPELT, WHITE_SPACE_RULES, WRITTEN } from './lexical.js';
import { boundSchema, enumerationPattern, fractionDigitsPattern, totalDigitsPattern } from './number-patterns.js';
import { translatePattern } from './patterns.js';

const BOUNDS = [
  { facet: 'minInclusive', keyword: 'minimum', side: 1, isInclusive: true },
  { facet: 'minExclusive', keyword: 'exclusiveMinimum', side: 1, isInclusive: false },
  { facet: 'maxInclusive', keyword: 'maximum', side: -1, isInclusive: true },
  { facet: 'maxExclusive', keyword: 'exclusiveMaximum', side: -1, isInclusive: false },
] as const;

const BOUND_FACETS = BOUNDS.map(({ facet }) => facet);

/** The JSON that we write for a scalar. */
export function scalarSchema(type: ScalarType, omit: Omit): Keywords {
  const { scalar, facets = {} } = type;
  if (scalar === 'string') return stringSchema(type, omit);
  if (scalar === 'boolean') return allOf([{ type: 'boolean' }, literals(type)]);
  if (scalar === 'int') return integerSchema(type, omit);
  const isFloating = scalar === 'float' || scalar === 'double';
  return { ...(isFloating ? floatingSchema(type, omit) : textSchema(type, facets, omit)), $comment: annotate(type) };
}

export function omitFacets(facets: Facets | undefined, names: readonly (keyof Facets)[], omit: Omit): void {
  for (const name of names) {
    const value = facets?.[name];
    if (value !== undefined) omit(typeof value === 'object' ? `the ${name}` : `${name} ${value}`);
  }
}

const codecOf = (type: ScalarType): SimpleCodec => compileSimple({ root: type, types: {} }, type);

/** The values of those texts that the type takes. */
export function valuesAmong(texts: readonly string[], type: ScalarType): unknown[] {
  const codec = codecOf({ ...type, facets: { ...type.facets, patterns: undefined } });
  return texts.flatMap((text) => {
    try {
      return [codec.parse(text)];
    } catch {
      return [];
    }
  });
}

function literals(type: ScalarType): Keywords {
  const texts = type.facets?.enumeration;
  if (!texts) return {};
  const values = [...new Set(valuesAmong(texts, type))];
  return values.length === 0 ? NOTHING : values.length === 1 ? { const: values[0] } : { enum: values };
}

function patternsOf({ patterns = [] }: Facets, omit: Omit): Keywords[] {
  return patterns.map((given) => {
    const pattern = translatePattern(given);
    if (pattern === undefined) omit(`the pattern /${given.source}/${given.flags ?? ''}`);
    return { pattern };
  });
}

function stringSchema(type: ScalarType, omit: Omit): Keywords {
  const { lexical, facets = {}, whitespace = lexical && 'collapse' } = type;
  const { minLength, maxLength, format, enumeration } = facets;
  const source = lexical && LEXICAL_RULES[lexical];
  const rule = source ? translatePattern({ dialect: 'xsd', source }) : whitespace && WHITE_SPACE_RULES[whitespace];
  return allOf([
    { type: 'string', minLength, maxLength, format },
    literals(type),
    ...patternsOf(facets, omit),
    { pattern: enumeration ? undefined : rule },
  ]);
}

function integerSchema(type: ScalarType, omit: Omit): Keywords {
  const { multipleOf, totalDigits } = type.facets ?? {};
  omitFacets(type.facets, ['patterns'], omit);
  if (type.facets?.enumeration) return allOf([{ type: 'integer' }, literals(type)]);
  const most = Math.min(Number.MAX_SAFE_INTEGER, 10 ** (totalDigits ?? Infinity) - 1);
  const { min = -most, max = most } = integerBounds(type);
  return defined({
    type: 'integer',
    minimum: Math.max(Number(min), -most),
    maximum: Math.min(Number(max), most),
    multipleOf: multipleOf === undefined ? undefined : Number(multipleOf),
  });
}

export const SPELT_NUMBERS = ['-0', 'NaN', 'INF', '-INF'];

function floatingSchema(type: ScalarType, omit: Omit): Keywords {
  const { facets = {} } = type;
  const isFloat = type.scalar === 'float';
  omitFacets(facets, ['patterns'], omit);
  // A float is compared at 32 bits but keeps its digits, so it may be written a little beyond a bound.
  const slack = (bound: number): number => (isFloat ? Math.abs(bound) * 2 ** -23 + 2 ** -149 : 0);
  const bounds = BOUNDS.flatMap(({ facet, keyword, side, isInclusive }) => {
    const bound = Number(facets[facet]);
    return Number.isFinite(bound) ? [{ [keyword]: bound - (isInclusive ? side * slack(bound) : 0) }] : [];
  });
  if (isFloat) omitFacets(facets, ['enumeration'], omit);
  const listed = isFloat ? undefined : facets.enumeration?.map(Number).filter(Number.isFinite);
  const multipleOf = facets.multipleOf === undefined ? undefined : Number(facets.multipleOf);
  const numbers = allOf([{ type: 'number', multipleOf, enum: listed && [...new Set(listed)] }, ...bounds]);
  const spelt = SPELT_NUMBERS.filter((text) => valuesAmong([text], type).length > 0);
  const texts = facets.patterns ? { type: 'string' as const } : { enum: spelt };
  return anyOf([...(listed?.length === 0 ? [] : [numbers]), ...(spelt.length > 0 ? [texts] : [])]);
}

function textSchema(type: ScalarType, facets: Facets, omit: Omit): Keywords {
  const { scalar } = type;
  const form = (facets.patterns && RESPELT[scalar]) ?? WRITTEN[scalar];
  const base: Keywords = { type: 'string', pattern: `^${form}$` };
  if (scalar === 'bigint' || scalar === 'decimal') {
    return allOf([base, ...patternsOf(facets, omit), ...numberFacets(facets, omit)]);
  }
  omitFacets(facets, ['enumeration', ...BOUND_FACETS], omit);
  if (scalar !== 'bytes' && scalar !== 'qname') return allOf([base, ...patternsOf(facets, omit)]);
  if (scalar === 'qname') return base;
  omitFacets(facets, ['patterns'], omit);
  const { minLength = 0, maxLength } = facets;
  const characters = (bytes: number | undefined): string =>
    bytes === undefined ? '' : `${Math.ceil((bytes * 4) / 3)}`;
  const length = `^[^=]{${characters(minLength)},${characters(maxLength)}}=*$`;
  const isBounded = minLength > 0 || maxLength !== undefined;
  return allOf([{ ...base, contentEncoding: 'base64' }, isBounded ? { pattern: length } : {}]);
}

function numberFacets(facets: Facets, omit: Omit): Keywords[] {
  const { enumeration, totalDigits, fractionDigits } = facets;
  omitFacets(facets, ['multipleOf'], omit);
  return [
    { pattern: enumeration && enumerationPattern(enumeration) },
    { pattern: totalDigits === undefined ? undefined : totalDigitsPattern(totalDigits) },
    { pattern: fractionDigits === undefined ? undefined : fractionDigitsPattern(fractionDigits) },
    ...BOUNDS.map(({ facet, side, isInclusive }) => {
      const bound = facets[facet];
      return bound === undefined ? {} : boundSchema(bound, side, isInclusive);
    }),
  ];
}
