import type { Keywords, Subschema } from '../../json-schema/keywords.js';

/** Reports a constraint that the schema leaves out. */
export type Omit = (what: string) => void;

export function defined(schema: Keywords): Keywords {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

/** One schema that says all that these do. What would clash goes under `allOf`. */
export function allOf(schemas: readonly Keywords[]): Keywords {
  let merged: Keywords = {};
  for (const { allOf: nested = [], ...schema } of schemas.map(defined)) {
    const clashes = Object.keys(schema).some((keyword) => keyword in merged);
    const others = [...(merged.allOf ?? []), ...(clashes ? [schema] : []), ...nested];
    merged = { ...merged, ...(!clashes && schema), ...(others.length > 0 && { allOf: others }) };
  }
  return merged;
}

export const NOTHING: Keywords = { not: {} };

export function anyOf(schemas: readonly Keywords[]): Keywords {
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? NOTHING);
}

export function tuple(items: readonly Subschema[]): Keywords {
  if (items.length === 0) return { type: 'array', maxItems: 0 };
  return { type: 'array', prefixItems: items, minItems: items.length, items: false };
}
