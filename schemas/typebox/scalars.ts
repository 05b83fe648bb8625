import { RosettaError } from '../../rosetta/error.js';
import { describe, Fault, quote } from '../../rosetta/fault.js';
import type { ProtoScalar } from '../../rosetta/model/proto-notes.js';
import type { Facets, Pattern, ScalarKind, ScalarType } from '../../rosetta/model/types.js';
import { getOwn } from '../../rosetta/objects.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import { isKnownFormat } from '../../rosetta/simple/formats.js';
import { EXACT_TYPES } from '../../rosetta/values/index.js';
import { type Keywords, OWN_KIND_PREFIX } from './keywords.js';
import { withFacets } from './nodes.js';
import { protoTypeOf } from './proto-options.js';

type ScalarParts = readonly [scalar: ScalarKind, facets: Facets];
type Bound = 'minInclusive' | 'minExclusive' | 'maxInclusive' | 'maxExclusive';

const BOUNDS: readonly (readonly [keyword: string, facet: Bound])[] = [
  ['minimum', 'minInclusive'],
  ['exclusiveMinimum', 'minExclusive'],
  ['maximum', 'maxInclusive'],
  ['exclusiveMaximum', 'maxExclusive'],
];

const SCALARS: Readonly<Record<string, (keywords: Keywords) => ScalarParts>> = {
  String: (keywords) => ['string', stringFacets(keywords, patternOf(keywords))],
  TemplateLiteral: (keywords) => ['string', stringFacets(keywords, patternOf(keywords))],
  RegExp: (keywords) => ['string', stringFacets(keywords, expressionOf(keywords))],
  Boolean: (keywords) => ['boolean', { enumeration: enumerationOf(keywords, 'boolean') }],
  Integer: (keywords) => ['int', numberFacets(keywords, 'number', integerBound)],
  BigInt: (keywords) => ['bigint', numberFacets(keywords, 'bigint', integerBound)],
  Number: (keywords) => ['double', { ...numberFacets(keywords, 'number', doubleText), finite: true }],
  Literal: literal,
  Date: (keywords) => ['instant', boundsOf(keywords, timestampText, 'Timestamp')],
  Uint8Array: (keywords) => [
    'bytes',
    { minLength: keywords.count('minByteLength'), maxLength: keywords.count('maxByteLength') },
  ],
  ...Object.fromEntries(
    Object.keys(EXACT_TYPES).map((scalar) => [
      OWN_KIND_PREFIX + scalar,
      (keywords: Keywords) => [scalar, scalar === 'qname' ? {} : boundsOf(keywords, String)],
    ]),
  ),
  [`${OWN_KIND_PREFIX}double`]: (keywords) => ['double', numberFacets(keywords, 'number', doubleText)],
  [`${OWN_KIND_PREFIX}decimal`]: (keywords) => [
    'decimal',
    {
      ...numberFacets(keywords, 'string', String),
      totalDigits: keywords.count('totalDigits'),
      fractionDigits: keywords.count('fractionDigits'),
    },
  ],
};

/** The scalar that a TypeBox kind stands for, if it stands for one. */
export function scalarFrom(kind: string, keywords: Keywords): ScalarType | undefined {
  const read = getOwn(SCALARS, kind);
  if (!read) return undefined;
  const [scalar, facets] = read(keywords);
  return checkedScalar(scalar, facets, keywords, protoTypeOf(scalar, keywords));
}

/** The type of a record's keys. */
export function keyMatching(source: string, keywords: Keywords): ScalarType {
  return checkedScalar('string', { patterns: [{ dialect: 'ecma', source }] }, keywords);
}

// Codecs are compiled on first use, by which time nobody knows where in the schema a bad facet stood.
function checkedScalar(scalar: ScalarKind, facets: Facets, keywords: Keywords, proto?: ProtoScalar): ScalarType {
  const type = withFacets<ScalarType>({ kind: 'scalar', scalar, ...(proto && { proto }) }, facets);
  try {
    compileSimple({ root: type, types: {} }, type);
  } catch (error) {
    throw error instanceof RosettaError || error instanceof Fault ? keywords.error(error.reason) : error;
  }
  return type;
}

function literal(keywords: Keywords): ScalarParts {
  const value = keywords.take('const');
  const type = typeof value;
  if (type === 'string' || type === 'boolean' || type === 'bigint') return [type, { enumeration: [String(value)] }];
  if (!Number.isFinite(value)) throw keywords.error(`${describe(value)} cannot be a literal`);
  return [Number.isSafeInteger(value) ? 'int' : 'double', { enumeration: [String(value)] }];
}

function enumerationOf(keywords: Keywords, type: string): string[] | undefined {
  return keywords.list('enum')?.map((value, index) => {
    if (typeof value !== type) throw keywords.error(`expected a ${type}, found ${describe(value)}`, 'enum', index);
    return String(value);
  });
}

function stringFacets(keywords: Keywords, pattern: Pattern | undefined): Facets {
  const format = keywords.text('format');
  if (format !== undefined && !isKnownFormat(format)) {
    throw keywords.error(`the format ${quote(format)} is unknown, so it cannot be enforced; use a pattern`);
  }
  return {
    enumeration: enumerationOf(keywords, 'string'),
    patterns: pattern && [pattern],
    minLength: keywords.count('minLength'),
    maxLength: keywords.count('maxLength'),
    format,
  };
}

function patternOf(keywords: Keywords): Pattern | undefined {
  const source = keywords.text('pattern');
  return source === undefined ? undefined : { dialect: 'ecma', source };
}

function expressionOf(keywords: Keywords): Pattern {
  // `g` and `d` do not change what matches, and `g` would make each test depend on the one before.
  const flags = keywords.text('flags')?.replace(/[gd]/g, '') ?? '';
  if (flags.includes('y')) throw keywords.error('a sticky expression cannot be a pattern; begin it with ^');
  return { dialect: 'ecma', source: keywords.text('source') ?? '', flags };
}

/** The text of a bound, or undefined for one that excludes nothing. */
type BoundText = (value: unknown, facet: Bound) => string | undefined;

function boundsOf(keywords: Keywords, toText: BoundText, suffix = ''): Facets {
  const facets: Partial<Record<Bound, string>> = {};
  for (const [keyword, facet] of BOUNDS) {
    const value = keywords.take(keyword + suffix);
    if (value !== undefined) facets[facet] = toText(value, facet);
  }
  return facets;
}

function numberFacets(keywords: Keywords, type: string, toText: BoundText): Facets {
  const multipleOf = keywords.take('multipleOf');
  return {
    ...boundsOf(keywords, toText),
    enumeration: enumerationOf(keywords, type),
    multipleOf: multipleOf === undefined ? undefined : String(multipleOf),
  };
}

function doubleText(value: unknown): string {
  return String(value).replace('Infinity', 'INF');
}

/** JSON Schema lets any number bound an integer. This is the whole number that excludes the same values. */
function wholeBound(value: number, facet: Bound): number {
  return facet === 'minInclusive' || facet === 'maxExclusive' ? Math.ceil(value) : Math.floor(value);
}

function integerBound(value: unknown, facet: Bound): string | undefined {
  if (value === (facet.startsWith('min') ? -Infinity : Infinity)) return undefined;
  return String(Number.isFinite(value) ? BigInt(wholeBound(value as number, facet)) : value);
}

function timestampText(value: unknown, facet: Bound): string {
  const date = new Date(typeof value === 'number' ? wholeBound(value, facet) : Number.NaN);
  if (Number.isNaN(date.getTime())) return String(value);
  const instant: ScalarType = { kind: 'scalar', scalar: 'instant' };
  return compileSimple({ root: instant, types: {} }, instant).format(date);
}
