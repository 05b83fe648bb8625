import { resolve } from '../model/resolve.js';
import type { Facets, Model, ScalarKind, ScalarType, TypeNode } from '../model/types.js';
import { integerBounds } from '../simple/bounds.js';
import { compileSimple } from '../simple/compile.js';
import { formatTest } from '../simple/formats.js';
import { primitiveOf } from '../simple/primitives/index.js';
import { Patterns } from '../simple/spelling.js';
import { isXmlText } from '../xml/names.js';
import type { Source } from './source.js';

const RANGES = { minInclusive: '>=', minExclusive: '>', maxInclusive: '<=', maxExclusive: '<' } as const;
const RANGE_FACETS = Object.keys(RANGES) as (keyof typeof RANGES)[];

/** A type with any other facet has no test. */
const KNOWN_FACETS: Partial<Record<ScalarKind, readonly string[]>> = {
  string: ['minLength', 'maxLength', 'enumeration', 'patterns', 'format'],
  boolean: [],
  int: RANGE_FACETS,
  double: [...RANGE_FACETS, 'finite'],
};

const IS_NOT_NEGATIVE_ZERO = '(item !== 0 || 1 / item > 0)';

/**
 * Code that is true only where the type takes the variable `item` as it is. Where it is false, or where there is no
 * such code, the type's own step decides. A number that passes is finite and is not -0.
 */
export function scalarTest(source: Source, model: Model, node: TypeNode): string | undefined {
  const type = resolve(model, node);
  if (type.kind !== 'scalar') return undefined;
  const known = KNOWN_FACETS[type.scalar];
  const facets = Object.entries(type.facets ?? {}).filter(([, value]) => value !== undefined);
  if (!known || !facets.every(([name]) => known.includes(name))) return undefined;
  // Compiling it also refuses a bad facet.
  if (compileSimple(model, type).identifiers) return undefined;
  if (type.scalar === 'boolean') return 'typeof item === "boolean"';
  const tests = type.scalar === 'string' ? stringTests(source, model, type) : numberTests(source, type);
  return tests.filter(Boolean).join(' && ');
}

type Tests = (string | false | undefined)[];

function stringTests(source: Source, model: Model, type: ScalarType): Tests {
  const { minLength, maxLength, enumeration, format }: Facets = type.facets ?? {};
  return [
    'typeof item === "string"',
    (type.lexical ?? type.whitespace) && `${source.constant(primitiveOf(type).take)}(item) !== undefined`,
    // A character is one or two code units.
    minLength !== undefined && `item.length >= ${source.constant(2 * minLength - 1)}`,
    maxLength !== undefined && `item.length <= ${source.constant(maxLength)}`,
    enumeration && `${source.constant(new Set(enumeration))}.has(item)`,
    format !== undefined && `${source.constant(formatTest(format))}(item)`,
    ...(Patterns.of(type.facets)?.matchers ?? []).map((matcher) => `${source.constant(matcher)}.test(item)`),
    model.xml && !enumeration && `${source.constant(isXmlText)}(item)`,
  ];
}

function numberTests(source: Source, type: ScalarType): Tests {
  const within = (operator: string, bound: string | bigint | undefined): string | false =>
    bound !== undefined && `item ${operator} ${source.constant(Number(bound))}`;
  if (type.scalar === 'int') {
    const { min, max } = integerBounds(type);
    return ['Number.isSafeInteger(item)', IS_NOT_NEGATIVE_ZERO, within('>=', min), within('<=', max)];
  }
  const ranges = RANGE_FACETS.map((facet) => within(RANGES[facet], type.facets?.[facet]));
  return ['Number.isFinite(item)', IS_NOT_NEGATIVE_ZERO, ...ranges];
}
