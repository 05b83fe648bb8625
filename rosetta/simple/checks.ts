import { RosettaError } from '../error.js';
import { type Fault, invalid, quote } from '../fault.js';
import type { Facets } from '../model/types.js';
import type { Size } from './primitives/primitive.js';

/** Throws an `invalid` fault for a value that breaks a facet. */
export type Check<Value = unknown> = (value: Value) => void;

const MAX_LISTED = 10;

export function badFacet(facet: keyof Facets, text: string, what: string): RosettaError {
  return new RosettaError('schema', `the ${facet} facet ${quote(text)} is not ${what}`);
}

/** The fault for a value that breaks a facet, shown by its text. */
export function breach(what: string, text: string): Fault {
  return invalid(`expected ${what}, found ${quote(text)}`);
}

export function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

/** One check for all that are present; undefined when none is. */
export function allOf<Value>(checks: readonly (Check<Value> | undefined)[]): Check<Value> | undefined {
  return checks.reduce((first, second) => {
    if (!first || !second) return first ?? second;
    return (value) => {
      first(value);
      second(value);
    };
  }, undefined);
}

export function lengthCheck<Value>(facets: Facets, size: Size<Value> | undefined): Check<Value> | undefined {
  const { minLength: min = 0, maxLength: max = Number.POSITIVE_INFINITY } = facets;
  if (!size || (min === 0 && max === Number.POSITIVE_INFINITY)) return undefined;
  const { surelyWithin } = size;
  return (value) => {
    if (surelyWithin?.(value, min, max)) return;
    const length = size.of(value);
    if (length >= min && length <= max) return;
    const side = min === max ? 'exactly' : length < min ? 'at least' : 'at most';
    throw invalid(`expected ${side} ${counted(length < min ? min : max, size.unit)}, found ${length}`);
  };
}

/** How an enumeration reads, compares and shows the values of one type. */
export interface Enumerable<Value> {
  /** Undefined for a text that is no value of the type. */
  read(text: string): Value | undefined;
  key(value: Value): unknown;
  show(value: Value): string;
}

export function enumerationCheck<Value>({ enumeration }: Facets, type: Enumerable<Value>): Check<Value> | undefined {
  if (!enumeration) return undefined;
  const { key } = type;
  const allowed = new Set<unknown>();
  for (const text of enumeration) {
    const value = type.read(text);
    if (value === undefined) throw badFacet('enumeration', text, 'a value of its type');
    allowed.add(key(value));
  }
  const listed = enumeration.slice(0, MAX_LISTED).map(quote).join(', ');
  const more = enumeration.length > MAX_LISTED ? ` or ${enumeration.length - MAX_LISTED} more` : '';
  const what = enumeration.length === 1 ? listed : `one of ${listed}${more}`;
  return (value) => {
    if (!allowed.has(key(value))) throw breach(what, type.show(value));
  };
}
