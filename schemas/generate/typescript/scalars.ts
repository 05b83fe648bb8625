import type { Facets, Model, ScalarKind, ScalarType } from '../../../rosetta/model/types.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import { literal, union } from './syntax.js';

/** The type that decoding gives, then the stand-ins that encoding also takes. */
const SCALARS: Record<ScalarKind, readonly string[]> = {
  string: ['string'],
  boolean: ['boolean'],
  int: ['number'],
  bigint: ['bigint', 'number'],
  float: ['number'],
  double: ['number'],
  decimal: ['rt.Decimal', 'string'],
  bytes: ['Uint8Array'],
  instant: ['Date'],
  dateTime: ['rt.DateTime', 'Date', 'string'],
  date: ['rt.CalendarDate', 'string'],
  time: ['rt.Time', 'string'],
  gYear: ['rt.GYear', 'string'],
  gYearMonth: ['rt.GYearMonth', 'string'],
  gMonth: ['rt.GMonth', 'string'],
  gMonthDay: ['rt.GMonthDay', 'string'],
  gDay: ['rt.GDay', 'string'],
  duration: ['rt.Duration', 'string'],
  qname: ['rt.QName', 'string'],
};

export function scalarType(model: Model, type: ScalarType, isInput: boolean): string {
  const { scalar, whitespace, facets } = type;
  const all = SCALARS[scalar];
  if (!facets?.enumeration || !['string', 'boolean', 'int', 'bigint'].includes(scalar)) {
    return union(isInput ? all : all.slice(0, 1));
  }
  const codec = compileSimple(model, { kind: 'scalar', scalar, whitespace });
  const values = facets.enumeration.map((text) => codec.parse(text));
  return union(
    values.flatMap((value) => {
      if (typeof value === 'bigint')
        return isInput && Number.isSafeInteger(Number(value)) ? [`${value}n`, `${value}`] : [`${value}n`];
      return [typeof value === 'string' ? literal(value) : String(value)];
    }),
  );
}

const CONSTRAINTS = [
  ['minLength', 'length at least'],
  ['maxLength', 'length at most'],
  ['minInclusive', 'at least'],
  ['minExclusive', 'above'],
  ['maxInclusive', 'at most'],
  ['maxExclusive', 'below'],
  ['totalDigits', 'digits at most'],
  ['fractionDigits', 'fraction digits at most'],
  ['multipleOf', 'a multiple of'],
  ['format', 'format'],
] as const;

/** The constraints that TypeScript cannot state, for a comment. */
export function describeFacets(facets: Facets | undefined): string | undefined {
  if (!facets || facets.enumeration) return undefined;
  const parts = [
    ...CONSTRAINTS.flatMap(([name, words]) => (facets[name] === undefined ? [] : [`${words} ${facets[name]}`])),
    ...(facets.patterns ?? []).map(({ source }) => `pattern \`${source}\``),
  ];
  return parts.length > 0 ? `Checked: ${parts.join(', ')}.` : undefined;
}
