import { describe, type Fault, malformed } from '../fault.js';
import { fieldsOf, readFields, refuseExtras } from './own-properties.js';
import { illFormed, type Kind, type Pair, segmentOf, type TagReader } from './tag.js';

const ARRAY_LENGTHS = 2 ** 32;

const isIndex = (key: unknown, length: number): key is number =>
  Number.isInteger(key) && (key as number) >= 0 && (key as number) < length;

const byIndex: typeof segmentOf = (key, place) => (typeof key === 'number' ? key : segmentOf(key, place));

const repeated = (key: unknown): Fault => malformed(`${describe(key)} occurs twice`);

const objectKind = (tag: string): Kind<object> => ({
  tag,
  write: (value, to, depth) => to.pairs(fieldsOf(value), depth),
});

/** An object with a key that the format lacks, or with the key `$rt`. */
export const ENTRIES = objectKind('entries');
/** An object without a prototype. */
export const DICTIONARY = objectKind('dictionary');

/** An array with holes. The work follows the items that are there, whatever the length. */
export const SPARSE: Kind<unknown[]> = {
  tag: 'sparse',
  write(array, to, depth) {
    const keys = Object.keys(array).filter((key) => String(Number(key)) === key && isIndex(Number(key), array.length));
    refuseExtras(array, keys.length);
    const pairs = keys.map((key): Pair => [Number(key), array[Number(key)]]);
    return to.list([to.value(array.length, depth + 1), to.pairs(pairs, depth + 1, byIndex)], depth);
  },
};

const MAP: Kind<Map<unknown, unknown>> = {
  tag: 'map',
  write(map, to, depth) {
    refuseExtras(map);
    return to.pairs(map, depth);
  },
};

const SET: Kind<Set<unknown>> = {
  tag: 'set',
  write(set, to, depth) {
    refuseExtras(set);
    return to.items([...set], depth);
  },
};

export const COLLECTION_KINDS: [{ prototype: object }, Kind][] = [
  [Map, MAP],
  [Set, SET],
];

const readSparse: TagReader = (payload, from, depth, announce) => {
  const [size, pairs] = from.list(payload, 2);
  const length = from.index(size, ARRAY_LENGTHS, depth);
  const array = announce<unknown[]>([]);
  // The largest length turns the array into a dictionary at once; a few million would be given memory for every hole.
  array.length = ARRAY_LENGTHS - 1;
  const add = (index: unknown, item: unknown): void => {
    if (!isIndex(index, length)) throw illFormed(`an index below ${length}`, index);
    if (Object.hasOwn(array, index)) throw repeated(index);
    array[index] = item;
  };
  from.pairs(pairs, depth, add, byIndex);
  array.length = length;
  return array;
};

const readMap: TagReader = (payload, from, depth, announce) => {
  const map = announce(new Map<unknown, unknown>());
  from.pairs(payload, depth, (key, value) => {
    if (map.has(key)) throw repeated(key);
    map.set(key, value);
  });
  return map;
};

const readSet: TagReader = (payload, from, depth, announce) => {
  const set = announce(new Set<unknown>());
  for (const item of from.items(payload, depth)) {
    if (set.has(item)) throw repeated(item);
    set.add(item);
  }
  return set;
};

export const COLLECTION_READERS: Record<string, TagReader> = {
  entries: (payload, from, depth, announce) => readFields(announce({}), payload, from, depth),
  dictionary: (payload, from, depth, announce) => readFields(announce(Object.create(null)), payload, from, depth),
  sparse: readSparse,
  map: readMap,
  set: readSet,
};
