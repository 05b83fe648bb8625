import { type Fault, invalid, within } from '../../../fault.js';
import { resolve } from '../../../model/resolve.js';
import type { Field, Model, RecordType } from '../../../model/types.js';
import { getOwn, type PlainObject, setOwn } from '../../../objects.js';
import { defaultOf } from '../../../typed/proto-rules.js';
import { sizeCheck } from '../../../typed/sizes.js';
import type { XmlWriter } from '../../../xml/writer.js';
import { escapeName } from '../escapes.js';
import { givenTwice, listCheck, missing, readEntryInto, TEXT_TYPE, writeItems } from './collections.js';
import type { Binder, Content, Element } from './element.js';
import { repeatedList, restName } from './layout.js';
import type { Reading } from './reading.js';

interface Slot {
  readonly index: number;
  readonly field: Field;
  readonly element: Element;
  /** Present when the element repeats, once for each item of a list. */
  readonly checkItems: ((items: readonly unknown[]) => void) | undefined;
  /** Present when the field has a value even without an element. */
  readonly whenAbsent: (() => unknown) | undefined;
}

// A field of type `any` can be undefined and still be there.
const ABSENT = Symbol('absent');
const REST = Symbol('rest');

function slotFor(field: Field, index: number, binder: Binder): Slot {
  const { model } = binder.contract;
  const list = repeatedList(model, field);
  return {
    index,
    field,
    element: binder.element(escapeName(field.name), list ? list.item : field.type),
    checkItems: list && listCheck(list),
    whenAbsent: field.optional ? undefined : absentValue(model, field),
  };
}

function absentValue(model: Model, field: Field): Slot['whenAbsent'] {
  if (field.defaultWhenAbsent !== undefined) return () => defaultOf(model, field);
  if (!field.emptyWhenAbsent && !repeatedList(model, field)) return undefined;
  const type = resolve(model, field.type);
  if (type.kind !== 'map') return () => [];
  const checkSize = sizeCheck(type.facets, 'properties');
  return () => {
    checkSize?.(0);
    return {};
  };
}

export class RecordContent implements Content {
  private readonly slots: readonly Slot[];
  private readonly known: Map<string, Slot | typeof REST>;
  private readonly fieldNames: ReadonlySet<string>;
  private readonly noValues: readonly unknown[];
  private readonly rest: Element | undefined;
  private readonly checkSize: ((size: number) => void) | undefined;

  constructor(type: RecordType, binder: Binder) {
    this.slots = type.fields.map((field, index) => slotFor(field, index, binder));
    this.known = new Map(this.slots.map((slot) => [slot.element.name, slot]));
    this.fieldNames = new Set(type.fields.map((field) => field.name));
    this.noValues = type.fields.map(() => ABSENT);
    this.rest = type.rest && binder.entry(restName(type), TEXT_TYPE, type.rest);
    if (this.rest) this.known.set(this.rest.name, REST);
    this.checkSize = sizeCheck(type.facets, 'properties');
  }

  write(writer: XmlWriter, accepted: unknown, depth: number): void {
    const record = accepted as PlainObject;
    for (const { field, element, checkItems } of this.slots) {
      const value = getOwn(record, field.name);
      if (value === undefined && !Object.hasOwn(record, field.name)) continue;
      try {
        if (checkItems) writeItems(writer, element, value as unknown[], depth + 1);
        else element.write(writer, value, depth + 1);
      } catch (error) {
        throw within(error, field.name);
      }
    }
    if (!this.rest) return;
    for (const [key, value] of Object.entries(record)) {
      if (!this.fieldNames.has(key)) this.rest.writeAt(key, writer, { key, value }, depth + 1);
    }
  }

  read(reading: Reading): PlainObject {
    const values = this.noValues.slice();
    const others: PlainObject | undefined = this.rest && {};
    const faults = reading.children(this.known, (slot) => {
      if (slot === REST) this.readOther(others as PlainObject, reading);
      else readField(slot, values, reading);
    });
    const record = this.assemble(values, reading, faults);
    if (others) for (const [key, value] of Object.entries(others)) setOwn(record, key, value);
    this.checkSize?.(Object.keys(record).length);
    return record;
  }

  private readOther(others: PlainObject, reading: Reading): void {
    const key = readEntryInto(others, this.rest as Element, reading);
    if (this.fieldNames.has(key)) throw within(invalid('is a field, so it must have its own element'), key);
  }

  /** Properties take the schema's order, whatever order the elements came in. */
  private assemble(values: readonly unknown[], reading: Reading, found: Fault | undefined): PlainObject {
    const record: PlainObject = {};
    let faults = found;
    for (const { index, field, checkItems, whenAbsent } of this.slots) {
      if (values[index] === ABSENT && !whenAbsent) {
        if (!field.optional) faults = reading.gather(faults, missing(field.name));
        continue;
      }
      try {
        const value = values[index] === ABSENT ? whenAbsent?.() : values[index];
        if (!(found && checkItems && (value as unknown[]).includes(ABSENT))) checkItems?.(value as unknown[]);
        setOwn(record, field.name, value);
      } catch (error) {
        faults = reading.gather(faults, within(error, field.name));
      }
    }
    if (faults) throw faults;
    return record;
  }
}

// The place is taken before the element is read, so that one which fails is not also reported as missing.
function readField({ index, field, element, checkItems }: Slot, values: unknown[], reading: Reading): void {
  if (checkItems) {
    if (values[index] === ABSENT) values[index] = [];
    const items = values[index] as unknown[];
    const position = items.push(ABSENT) - 1;
    items[position] = reading.item(element, field.name, position);
  } else {
    if (values[index] !== ABSENT) throw givenTwice(field.name);
    values[index] = undefined;
    values[index] = reading.value(element, field.name);
  }
}
