import { invalid, within } from '../../../fault.js';
import type { ListType, MapType, ScalarType, TupleType, TypeNode } from '../../../model/types.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { sizeCheck } from '../../../typed/sizes.js';
import { checkUniqueItems } from '../../../typed/unique-items.js';
import type { XmlWriter } from '../../../xml/writer.js';
import type { Binder, Content, Element } from './element.js';
import { ENTRY, ITEM, KEY, tupleItemName, VALUE } from './layout.js';
import type { Reading } from './reading.js';

export const TEXT_TYPE: ScalarType = { kind: 'scalar', scalar: 'string' };

export const givenTwice = (segment: string | number): unknown => within(invalid('is given twice'), segment);
export const missing = (segment: string | number): unknown => within(invalid('is required'), segment);

export function listCheck({ facets }: ListType): (items: readonly unknown[]) => void {
  const checkSize = sizeCheck(facets, 'items');
  return (items) => {
    checkSize?.(items.length);
    if (facets?.uniqueItems) checkUniqueItems(items);
  };
}

export function writeItems(writer: XmlWriter, item: Element, items: readonly unknown[], depth: number): void {
  for (let index = 0; index < items.length; index++) item.writeAt(index, writer, items[index], depth);
}

export function bindList(type: ListType, binder: Binder): Content {
  const item = binder.element(ITEM, type.item);
  const known = new Map([[ITEM, item]]);
  const check = listCheck(type);
  return {
    write: (writer, value, depth) => writeItems(writer, item, value as unknown[], depth + 1),
    read(reading) {
      const items: unknown[] = [];
      const faults = reading.children(known, () => {
        // An item that fails still takes its place, so that the errors after it have the right index.
        const index = items.push(undefined) - 1;
        items[index] = reading.value(item, index);
      });
      if (faults) throw faults;
      check(items);
      return items;
    },
  };
}

export function bindTuple(type: TupleType, binder: Binder): Content {
  const elements = type.items.map((item, index) => binder.element(tupleItemName(index), item));
  const known = new Map(elements.map(({ name }, index) => [name, index]));
  return {
    write(writer, value, depth) {
      for (const [index, item] of elements.entries())
        item.writeAt(index, writer, (value as unknown[])[index], depth + 1);
    },
    read(reading) {
      const items: unknown[] = [];
      let faults = reading.children(known, (index) => {
        if (index in items) throw givenTwice(index);
        items[index] = undefined;
        items[index] = reading.value(elements[index], index);
      });
      for (const index of elements.keys()) if (!(index in items)) faults = reading.gather(faults, missing(index));
      if (faults) throw faults;
      return items;
    },
  };
}

export interface Entry {
  readonly key: string;
  readonly value: unknown;
}

/** A key and its value. The key is an element, since an attribute could not be marked as escaped. */
export function bindEntry(keyType: TypeNode, valueType: TypeNode, binder: Binder): Content {
  const keyElement = binder.element(KEY, keyType);
  const valueElement = binder.element(VALUE, valueType);
  const known = new Map([keyElement, valueElement].map((element) => [element.name, element]));
  const misshapen = (): unknown => invalid(`expected an entry to hold <${KEY}> and then <${VALUE}>`);
  return {
    write(writer, entry, depth) {
      keyElement.write(writer, (entry as Entry).key, depth + 1);
      valueElement.write(writer, (entry as Entry).value, depth + 1);
    },
    read(reading) {
      let key: string | undefined;
      let value: unknown;
      let count = 0;
      const faults = reading.children(known, (element) => {
        if (count++ !== (element === keyElement ? 0 : 1)) throw misshapen();
        if (element === keyElement) key = reading.value(element) as string;
        else value = reading.value(element, key);
      });
      if (faults) throw faults;
      if (count !== 2) throw misshapen();
      return { key, value };
    },
  };
}

export function readEntryInto(target: PlainObject, entry: Element, reading: Reading): string {
  const { key, value } = reading.value(entry) as Entry;
  if (Object.hasOwn(target, key)) throw givenTwice(key);
  setOwn(target, key, value);
  return key;
}

export function bindMap(type: MapType, binder: Binder): Content {
  const entry = binder.entry(ENTRY, type.key ?? TEXT_TYPE, type.value);
  const known = new Map([[ENTRY, entry]]);
  const checkSize = sizeCheck(type.facets, 'properties');
  return {
    write(writer, map, depth) {
      for (const [key, value] of Object.entries(map as PlainObject))
        entry.writeAt(key, writer, { key, value }, depth + 1);
    },
    read(reading) {
      const map: PlainObject = {};
      const faults = reading.children(known, () => readEntryInto(map, entry, reading));
      if (faults) throw faults;
      checkSize?.(Object.keys(map).length);
      return map;
    },
  };
}
