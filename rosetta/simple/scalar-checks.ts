import { expected } from '../fault.js';
import type { Facets, ScalarType } from '../model/types.js';
import { Decimal } from '../values/decimal.js';
import { fractionDigits, scaleUp, wholeDigits } from '../values/digits.js';
import { ofReadableLength } from '../values/long-integers.js';
import { integerBounds } from './bounds.js';
import { allOf, badFacet, breach, type Check, counted, enumerationCheck, lengthCheck } from './checks.js';
import { formatTest } from './formats.js';
import type { Primitive } from './primitives/primitive.js';

/** Every facet of a scalar but its patterns, which apply to text. Undefined when it has none. */
export function scalarCheck(type: ScalarType, primitive: Primitive): Check | undefined {
  const { scalar, facets } = type;
  if (!facets) return undefined;
  const isInteger = scalar === 'int' || scalar === 'bigint';
  const isOwnKey = isInteger || scalar === 'string' || scalar === 'boolean';
  return allOf([
    facets.finite && (scalar === 'float' || scalar === 'double') ? checkFinite : undefined,
    enumerationCheck(facets, {
      read: (text) => readFacet(primitive, text),
      key: isOwnKey ? (value) => value : primitive.key,
      show: primitive.write,
    }),
    lengthCheck(facets, primitive.size),
    isInteger ? integerRangeCheck(type) : allOf(RANGE_FACETS.map((range) => rangeCheck(facets, range, primitive))),
    digitsCheck(isInteger ? { totalDigits: facets.totalDigits } : facets, primitive),
    multipleCheck(facets, primitive),
    scalar === 'string' ? formatCheck(facets) : undefined,
  ]);
}

function readFacet(primitive: Primitive, text: string): unknown {
  return (primitive.readBound ?? primitive.read)(primitive.normalize(text));
}

function checkFinite(value: unknown): void {
  if (!Number.isFinite(value)) throw expected('a finite number', value);
}

function integerRangeCheck(type: ScalarType): Check | undefined {
  const { min, max } = integerBounds(type);
  if (min === undefined && max === undefined) return undefined;
  const comparable = (bound: bigint): number | bigint => (type.scalar === 'int' ? Number(bound) : bound);
  const least = min === undefined ? Number.NEGATIVE_INFINITY : comparable(min);
  const most = max === undefined ? Number.POSITIVE_INFINITY : comparable(max);
  return (value) => {
    if ((value as number) < least) throw expected(`at least ${min}`, value);
    if ((value as number) > most) throw expected(`at most ${max}`, value);
  };
}

const RANGE_FACETS = [
  { facet: 'minInclusive', words: 'at least', side: 1, orEqual: true },
  { facet: 'minExclusive', words: 'more than', side: 1, orEqual: false },
  { facet: 'maxInclusive', words: 'at most', side: -1, orEqual: true },
  { facet: 'maxExclusive', words: 'less than', side: -1, orEqual: false },
] as const;

function rangeCheck(facets: Facets, range: (typeof RANGE_FACETS)[number], primitive: Primitive): Check | undefined {
  const { facet, words, side, orEqual } = range;
  const { compare } = primitive;
  const text = facets[facet];
  if (text === undefined || !compare) return undefined;
  const bound = readFacet(primitive, text);
  if (bound === undefined) throw badFacet(facet, text, primitive.textDescription);
  return (value) => {
    const order = compare(value, bound);
    if (order !== side && !(orEqual && order === 0)) throw breach(`${words} ${text}`, primitive.write(value));
  };
}

function digitsCheck(facets: Facets, { digits }: Primitive): Check | undefined {
  if (!digits || (facets.totalDigits === undefined && facets.fractionDigits === undefined)) return undefined;
  const { totalDigits: maxTotal = Number.POSITIVE_INFINITY, fractionDigits: maxFraction = maxTotal } = facets;
  return (value) => {
    const text = digits(value);
    if (text === undefined) throw expected('a finite number', value);
    const fraction = fractionDigits(text);
    if (text.length > maxTotal && wholeDigits(text) + fraction > maxTotal) {
      throw breach(`at most ${counted(maxTotal, 'digit')}`, text);
    }
    if (fraction > maxFraction) throw breach(`at most ${counted(maxFraction, 'digit')} after the point`, text);
  };
}

/** In decimal arithmetic, in which 0.3 is a multiple of 0.1. */
function multipleCheck({ multipleOf }: Facets, { digits, write }: Primitive): Check | undefined {
  if (multipleOf === undefined || !digits) return undefined;
  const step = Decimal.fromNumberText(multipleOf);
  if (!step || step.compare(0n) <= 0) throw badFacet('multipleOf', multipleOf, 'a positive number');
  const { scale, unscaled } = step;
  return (value) => {
    const text = digits(value);
    const fits = text !== undefined && fractionDigits(ofReadableLength(text, 'a number')) <= scale;
    if (!fits || scaleUp(text, scale) % unscaled !== 0n) {
      throw breach(`a multiple of ${multipleOf}`, write(value));
    }
  };
}

function formatCheck({ format }: Facets): Check | undefined {
  if (format === undefined) return undefined;
  const test = formatTest(format);
  if (!test) throw badFacet('format', format, 'a known format');
  return (value) => {
    if (!test(value as string)) throw breach(`a string in the format ${format}`, value as string);
  };
}
