import { invalid, within } from '../fault.js';

export function checkUniqueItems(items: readonly unknown[]): void {
  const numbering = new Numbering();
  const firstIndexes = new Map<number, number>();
  items.forEach((item, index) => {
    const number = numbering.numberOf(item);
    const twin = firstIndexes.get(number);
    if (twin !== undefined) throw within(invalid(`repeats item ${twin}, and the items must be unique`), index);
    firstIndexes.set(number, index);
  });
}

const NEGATIVE_ZERO = Symbol('-0');

/** Gives equal values one number. Each object is looked at once, however deep it is and however often it is shared. */
class Numbering {
  private count = 0;
  /** Of primitives, of prototypes, and of the objects that have been numbered. */
  private readonly byValue = new Map<unknown, number>();
  private readonly byOutline = new Map<string, number>();
  /** The objects that are being numbered, with their depths. A value of type `any` can hold cycles. */
  private readonly open = new Map<object, number>();

  numberOf(value: unknown): number {
    if (typeof value !== 'object' || value === null) {
      return this.numberIn(this.byValue, Object.is(value, -0) ? NEGATIVE_ZERO : value);
    }
    const { open } = this;
    const known = this.byValue.get(value);
    if (known !== undefined) return known;
    const depth = open.get(value);
    if (depth !== undefined) return depth - open.size;
    open.set(value, open.size);
    const outline = `${this.numberIn(this.byValue, Object.getPrototypeOf(value))} ${this.outlineOf(value)}`;
    open.delete(value);
    const number = this.numberIn(this.byOutline, outline);
    this.byValue.set(value, number);
    return number;
  }

  private outlineOf(value: object): string {
    if (ArrayBuffer.isView(value))
      return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('latin1');
    const pairs = (entries: [unknown, unknown][]): string =>
      entries
        .map(([key, item]) => `${this.numberOf(key)}:${this.numberOf(item)}`)
        .sort()
        .join();
    return `${pairs(Object.entries(value))} ${pairs(hiddenEntries(value))}`;
  }

  private numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
    const number = numbers.get(key) ?? this.count++;
    numbers.set(key, number);
    return number;
  }
}

/** What a built-in object holds beside its enumerable properties. */
function hiddenEntries(value: object): [unknown, unknown][] {
  if (Array.isArray(value)) return [['length', value.length]];
  if (value instanceof Map || value instanceof Set) return [...value.entries()];
  if (value instanceof Date) return [['time', value.getTime()]];
  if (value instanceof ArrayBuffer) return [['bytes', new Uint8Array(value)]];
  if (value instanceof RegExp || value instanceof URL) return [['text', String(value)]];
  if (!(value instanceof Error)) return [];
  return ['name', 'message', 'cause', 'errors'].map((key) => [key, Reflect.get(value, key)]);
}
