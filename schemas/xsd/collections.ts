/** The entry of a map, made on first use. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

/** An entry that an earlier pass, or an earlier step of this one, is known to have made. */
export function known<Key, Value>(map: ReadonlyMap<Key, Value>, key: Key): Value {
  return map.get(key) as Value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** Leaves out the properties that are undefined or false, which is what they default to in the model. */
export function compact<Shape extends object>(shape: Shape): Shape {
  const kept: Partial<Shape> = {};
  for (const key in shape) if (shape[key] !== undefined && shape[key] !== false) kept[key] = shape[key];
  return kept as Shape;
}

/** Orders text by code unit, the same in every locale. */
export const compareText = (left: string, right: string): number => Number(left > right) - Number(left < right);
