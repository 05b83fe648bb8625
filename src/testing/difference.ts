import { inspect, isDeepStrictEqual, types } from 'node:util';
import { describe, formatPath, type PathSegment } from '../../rosetta/fault.js';
import { ExactValue } from '../../rosetta/values/exact.js';

export interface Difference {
  readonly path: string;
  readonly message: string;
}

const ABSENT = Symbol('absent');
const HIDDEN_IN_ERRORS = ['name', 'message', 'cause', 'errors'];
const EXCERPT_LENGTH = 80;

/** Where a value that was received first departs from the one that was sent. The order of keys may count or not. */
export function firstDifference(sent: unknown, received: unknown, isOrdered: boolean): Difference | undefined {
  const compared = new Map<object, Set<object>>();
  const path: PathSegment[] = [];

  const differ = (one: unknown, other: unknown, what = ''): Difference => ({
    path: formatPath(path),
    message: `sent ${what}${show(one)}, received ${show(other)}`,
  });

  function compare(one: unknown, other: unknown): Difference | undefined {
    if (!isContainer(one) || !isContainer(other)) return isSameLeaf(one, other) ? undefined : differ(one, other);
    if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return differ(one, other);
    const partners = compared.get(one) ?? new Set();
    if (partners.has(other)) return undefined;
    compared.set(one, partners.add(other));

    const [parts, otherParts] = [partsOf(one), partsOf(other)];
    const at = (from: Map<PathSegment, unknown>, key: PathSegment): unknown => (from.has(key) ? from.get(key) : ABSENT);
    for (const key of new Set([...parts.keys(), ...otherParts.keys()])) {
      path.push(key);
      const difference = compare(at(parts, key), at(otherParts, key));
      if (difference) return difference;
      path.pop();
    }
    const [keys, otherKeys] = [[...parts.keys()], [...otherParts.keys()]];
    return isOrdered && !isDeepStrictEqual(keys, otherKeys) ? differ(keys, otherKeys, 'the keys ') : undefined;
  }

  return compare(sent, received);
}

function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const isBinary = ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);
  return !(isBinary || [Date, RegExp, URL, ExactValue].some((Class) => value instanceof Class));
}

function isSameLeaf(one: unknown, other: unknown): boolean {
  if (one instanceof Uint8Array && other instanceof Uint8Array) return Buffer.compare(one, other) === 0;
  if (one instanceof Date && other instanceof Date) return Object.is(one.getTime(), other.getTime());
  return isDeepStrictEqual(one, other);
}

function partsOf(container: object): Map<PathSegment, unknown> {
  if (container instanceof Set) return new Map([...container].entries());
  if (container instanceof Map) {
    const entries = [...container];
    return entries.every(([key]) => typeof key === 'string') ? container : new Map(entries.entries());
  }
  const own = Object.entries(container);
  if (Array.isArray(container)) {
    const items = own.map(([index, item]): [PathSegment, unknown] => [Number(index), item]);
    return new Map([...items, ['length', container.length]]);
  }
  const hidden = container instanceof Error ? HIDDEN_IN_ERRORS.filter((key) => key in container) : [];
  return new Map([...hidden.map((key): [string, unknown] => [key, Reflect.get(container, key)]), ...own]);
}

function show(value: unknown): string {
  if (value === ABSENT) return 'nothing';
  if (typeof value !== 'object' || value === null) return describe(value);
  const text = inspect(value, { depth: 0, breakLength: Number.POSITIVE_INFINITY }).split('\n')[0];
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}...` : text;
}
