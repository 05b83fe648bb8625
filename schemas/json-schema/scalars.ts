import type { Facets, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { jsonSchemaPattern } from '../../rosetta/typed/json-rules/patterns.js';
import { withFacets } from '../typebox/nodes.js';
import { type Keywords, valuesOf } from './keywords.js';

/** What the conversion of one type needs of the whole. */
export interface Context {
  /** The type of the values that satisfy all of these schemas. */
  typeOf(schemas: readonly (boolean | Keywords)[]): TypeNode;
  resolved(type: TypeNode): TypeNode | undefined;
  /** Notes that the type allows more than the schema does, so that ajv must have the last word. */
  leaveToRules(): void;
}

type NumberKeyword = {
  [Name in keyof Keywords]-?: Keywords[Name] extends number | undefined ? Name : never;
}[keyof Keywords];

function tightest(parts: readonly Keywords[], name: NumberKeyword): number | undefined {
  const bounds = valuesOf(parts, name);
  return bounds.length === 0 ? undefined : (/min/i.test(name) ? Math.max : Math.min)(...bounds);
}

export function sizeFacets(parts: readonly Keywords[], unit: 'Length' | 'Items' | 'Properties'): Facets {
  return { minLength: tightest(parts, `min${unit}`), maxLength: tightest(parts, `max${unit}`) };
}

/** A facet has room for one value. */
function single<Value>(values: readonly Value[], context: Context): Value | undefined {
  if (new Set(values).size > 1) context.leaveToRules();
  return values[0];
}

export const enumerationOf = (values: readonly unknown[] | undefined): string[] | undefined =>
  values && [...new Set(values.map(String))];

export function stringType(parts: readonly Keywords[], values: unknown[] | undefined, context: Context): ScalarType {
  const sources = [...new Set(valuesOf(parts, 'pattern'))];
  return withFacets<ScalarType>(
    { kind: 'scalar', scalar: 'string' },
    {
      enumeration: enumerationOf(values),
      patterns: sources.length > 0 ? sources.map(jsonSchemaPattern) : undefined,
      ...sizeFacets(parts, 'Length'),
      format: single(valuesOf(parts, 'format'), context),
    },
  );
}

/** Bytes are written as the very text that they were read from, but have no room for what is said about that text. */
export function isBytes(parts: readonly Keywords[], { facets = {} }: ScalarType): boolean {
  const { format, ...others } = facets;
  const isBase64 = format === 'byte' || (format === undefined && valuesOf(parts, 'contentEncoding').length > 0);
  return isBase64 && Object.keys(others).length === 0;
}

export function numberType(
  isInteger: boolean,
  parts: readonly Keywords[],
  values: unknown[] | undefined,
  context: Context,
): ScalarType {
  const isInt = values ? values.every(Number.isSafeInteger) : isInteger;
  return withFacets<ScalarType>(
    { kind: 'scalar', scalar: isInt ? 'int' : 'double' },
    {
      enumeration: enumerationOf(values),
      minInclusive: tightest(parts, 'minimum')?.toString(),
      minExclusive: tightest(parts, 'exclusiveMinimum')?.toString(),
      maxInclusive: tightest(parts, 'maximum')?.toString(),
      maxExclusive: tightest(parts, 'exclusiveMaximum')?.toString(),
      multipleOf: single(valuesOf(parts, 'multipleOf'), context)?.toString(),
      finite: isInt ? undefined : true,
    },
  );
}
