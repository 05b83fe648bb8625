import type { Facets } from '../../rosetta/model/types.js';
import { type SchemaPath, schemaError } from './keywords.js';

type Merge<Value> = (first: Value, second: Value) => Value | undefined;

const INTEGER = /^-?\d+$/;

/** Undefined unless both are numbers that can be told apart for certain. */
function isLess(first: string, second: string): boolean | undefined {
  if (INTEGER.test(first) && INTEGER.test(second)) return BigInt(first) < BigInt(second);
  const difference = Number(first) - Number(second);
  return difference ? difference < 0 : undefined;
}

const pick = (wantsLess: boolean): Merge<string> => {
  return (first, second) => {
    const firstIsLess = isLess(first, second);
    if (firstIsLess === undefined) return undefined;
    return firstIsLess === wantsLess ? first : second;
  };
};

const MERGES: { readonly [Name in keyof Facets]?: Merge<NonNullable<Facets[Name]>> } = {
  enumeration: (first, second) => first.filter((value) => second.includes(value)),
  patterns: (first, second) => [...new Map([...first, ...second].map((one) => [JSON.stringify(one), one])).values()],
  minLength: Math.max,
  maxLength: Math.min,
  totalDigits: Math.min,
  fractionDigits: Math.min,
  minInclusive: pick(false),
  minExclusive: pick(false),
  maxInclusive: pick(true),
  maxExclusive: pick(true),
};

/** The facets that allow just what both of these allow. */
export function mergeFacets(first: Facets | undefined, second: Facets | undefined, path: SchemaPath): Facets {
  const merged: Record<string, unknown> = { ...first };
  for (const [name, value] of Object.entries(second ?? {})) {
    const earlier = merged[name];
    const merge = MERGES[name as keyof Facets] as Merge<unknown> | undefined;
    merged[name] = earlier === undefined || earlier === value ? value : merge?.(earlier, value);
    if (merged[name] === undefined) {
      throw schemaError(path, `the intersection has ${name} ${earlier} and ${value}, which cannot be combined`);
    }
  }
  return merged;
}
