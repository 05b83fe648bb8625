import { describe, malformed, quote, unsupported, within } from '../fault.js';
import type { Pair, PayloadReader } from './tag.js';

export function refuseSymbolKeys(value: object): void {
  const symbols = Object.getOwnPropertySymbols(value);
  if (symbols.length === 0) return;
  const key = symbols.find((symbol) => isEnumerable(value, symbol));
  if (key) throw unsupported(`a property whose key is ${String(key)} cannot be sent`);
}

export const isEnumerable = (value: object, key: PropertyKey): boolean =>
  Object.prototype.propertyIsEnumerable.call(value, key);

/** For values that travel as their contents alone. The first `indexes` keys are those of the items. */
export function refuseExtras(value: object, indexes = 0): void {
  const extra = Object.keys(value).at(indexes);
  if (extra !== undefined) throw within(unsupported(`a property added to ${describe(value)} cannot be sent`), extra);
  refuseSymbolKeys(value);
}

/** For an array without holes. */
export function refuseArrayExtras(array: readonly unknown[]): void {
  // Object.keys would make a string of every index.
  if (Object.values(array).length !== array.length) refuseExtras(array, array.length);
  refuseSymbolKeys(array);
}

export function fieldsOf(value: object): Pair[] {
  refuseSymbolKeys(value);
  return Object.entries(value);
}

/** Defines properties and never assigns them, so that no setter runs and `__proto__` stays data. */
export function readFields<Target extends object>(
  target: Target,
  wire: unknown,
  from: PayloadReader,
  depth: number,
  enumerable = true,
): Target {
  from.pairs(wire, depth, (key, value) => {
    if (typeof key !== 'string') throw malformed(`expected a string as a key, found ${describe(key)}`);
    if (Object.hasOwn(target, key)) throw malformed(`the key ${quote(key)} occurs twice`);
    Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
  });
  return target;
}
