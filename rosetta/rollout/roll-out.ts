import { describe, type Fault, overLimit, unsupported } from '../fault.js';
import { type PlainObject, setOwn } from '../objects.js';
import { checkDepth, type Settings } from '../options.js';
import { toBase64 } from '../values/base64.js';
import { writeInteger } from '../values/long-integers.js';
import { refuseViewExtras } from './binary-tags.js';
import { DICTIONARY, ENTRIES, SPARSE } from './collection-tags.js';
import { kindOf, localPrototype } from './kinds.js';
import type { NativeSupport } from './native.js';
import { refuseArrayExtras, refuseExtras, refuseSymbolKeys } from './own-properties.js';
import { escapeText, instantText, numberText } from './scalar-tags.js';
import { faultAt, type Kind, type Pair, type PayloadWriter, segmentOf, TAG_KEY, type Tag, tagged } from './tag.js';

const { hasOwnProperty: hasOwn } = Object.prototype;

/**
 * One walk over one value. Arrays and objects are copied only where something inside them is rolled out.
 * Depth is counted as it will be on the wire, so that a sender refuses what a receiver would.
 */
export abstract class RollOut implements PayloadWriter {
  /** Fewer bytes than any format needs for what has been walked. */
  protected size = 0;
  protected deepest = 0;

  constructor(
    private readonly native: NativeSupport,
    protected readonly settings: Settings,
  ) {}

  /** Every object passes through here on its way to `contents`, so that cycles and sharing can be seen. */
  protected abstract object(value: object, depth: number): unknown;

  value(value: unknown, depth: number): unknown {
    this.size++;
    if (typeof value === 'string') {
      this.size += value.length;
      this.checkSize();
      return this.native.string(value) ? value : this.tag('string', escapeText(value), value, depth);
    }
    if (typeof value === 'number') {
      return this.native.number(value) ? value : this.tag('number', numberText(value), value, depth);
    }
    if (typeof value === 'object') {
      if (value !== null) return this.object(value, depth);
      return this.native.null ? value : this.tag('null', undefined, value, depth);
    }
    if (typeof value === 'boolean') return value;
    if (typeof value === 'bigint') {
      return this.native.bigint(value) ? value : this.tag('bigint', writeInteger(value), value, depth);
    }
    if (value === undefined) return this.tag('undefined', undefined, value, depth);
    throw unsupported(`${describe(value)} cannot be sent`);
  }

  sealed(value: unknown, depth: number): unknown {
    return this.value(value, depth);
  }

  items(values: readonly unknown[], depth: number): unknown {
    this.enter(depth);
    let copy: unknown[] | undefined;
    let index = 0;
    try {
      for (; index < values.length; index++) {
        const item = values[index];
        const wire = this.value(item, depth + 1);
        if (wire === item) continue;
        copy ??= values.slice();
        copy[index] = wire;
      }
    } catch (error) {
      throw faultAt(error, index);
    }
    return this.list(copy ?? values, depth);
  }

  list(wires: readonly unknown[], depth: number): unknown {
    this.enter(depth);
    if (this.native.array === undefined || this.native.array(wires)) return wires;
    if (this.settings.plain) throw lacking(wires.length === 0 ? 'an empty array' : 'this mix of items');
    return tagged('array', wires.length === 0 ? undefined : wires.map((v) => ({ v })));
  }

  pairs(pairs: Iterable<Pair>, depth: number, segment = segmentOf): unknown {
    const wires: unknown[] = [];
    for (const [key, value] of pairs) {
      try {
        wires.push(this.list([this.value(key, depth + 2), this.value(value, depth + 2)], depth + 1));
      } catch (error) {
        throw faultAt(error, segment(key, wires.length));
      }
    }
    return this.list(wires, depth);
  }

  bytes(bytes: Uint8Array): unknown {
    this.size += bytes.length;
    this.checkSize();
    return this.native.bytes(bytes) ? bytes : toBase64(bytes);
  }

  protected contents(value: object, depth: number, prototype: object | null = Object.getPrototypeOf(value)): unknown {
    if (prototype === Object.prototype) return this.record(value as PlainObject, depth);
    if (prototype === Array.prototype && Array.isArray(value)) return this.array(value, depth);
    if (prototype === Date.prototype) return this.date(value as Date, depth);
    if (prototype === Buffer.prototype || prototype === Uint8Array.prototype) {
      refuseViewExtras(value as Uint8Array);
      const wire = this.bytes(value as Uint8Array);
      return wire === value ? value : this.tag('bytes', wire, value, depth);
    }
    if (prototype === null) return this.rolled(DICTIONARY, value, depth, 'an object without a prototype');
    const kind = kindOf(prototype);
    if (kind) return this.rolled(kind, value, depth);
    const local = localPrototype(prototype);
    if (local) return this.contents(value, depth, local);
    if (prototype.constructor?.prototype !== prototype) {
      throw unsupported('an object that inherits from another object cannot be sent');
    }
    throw unsupported(`${describe(value)} cannot be sent, as its class is not registered; see registerClass`);
  }

  private record(record: PlainObject, depth: number): unknown {
    const { native } = this;
    for (const key in record) {
      if (key === TAG_KEY ? this.settings.plain : native.key(key)) continue;
      if (this.settings.plain) throw faultAt(lacking('this key'), key);
      return this.rolled(ENTRIES, record, depth);
    }
    if (native.object?.(Object.keys(record)) === false) return this.rolled(ENTRIES, record, depth, 'this object');
    this.enter(depth);
    refuseSymbolKeys(record);
    // JSON.stringify calls toJSON even where it is not enumerable. A copy has none.
    let copy = record.toJSON === undefined ? undefined : { ...record };
    for (const key in record) {
      if (!hasOwn.call(record, key)) continue;
      try {
        const field = record[key];
        const wire = this.value(field, depth + 1);
        if (wire === field) continue;
        copy ??= { ...record };
        setOwn(copy, key, wire);
      } catch (error) {
        throw faultAt(error, key);
      }
    }
    return copy ?? record;
  }

  private array(array: unknown[], depth: number): unknown {
    if (hasHoles(array)) return this.rolled(SPARSE, array, depth, 'an array with holes');
    refuseArrayExtras(array);
    return this.items('toJSON' in array ? [...array] : array, depth);
  }

  private date(date: Date, depth: number): unknown {
    refuseExtras(date);
    const time = date.getTime();
    if (!Number.isNaN(time)) {
      if (this.native.date(date)) return date;
      const wholeSecond = this.settings.plain && new Date(Math.floor(time / 1000) * 1000);
      if (wholeSecond && this.native.date(wholeSecond)) {
        if (this.settings.lossy?.includes('milliseconds')) return wholeSecond;
        throw unsupported("this format has no milliseconds; lossy: ['milliseconds'] allows dropping them");
      }
    }
    return this.tag('instant', instantText(date), date, depth);
  }

  private rolled<Value extends object>(kind: Kind<Value>, value: Value, depth: number, what?: string): Tag {
    if (this.settings.plain) throw lacking(what ?? describe(value));
    this.enter(depth);
    return tagged(kind.tag, kind.write(value, this, depth + 1));
  }

  private tag(name: string, payload: unknown, value: unknown, depth: number): Tag {
    if (this.settings.plain) throw lacking(describe(value));
    this.enter(depth);
    return tagged(name, payload);
  }

  /** Before an array or an object is written inside `depth` others. */
  protected enter(depth: number): void {
    if (depth < this.deepest) return;
    checkDepth(depth + 1, this.settings.limits);
    this.deepest = depth + 1;
  }

  protected checkSize(): void {
    const { maxBytes } = this.settings.limits;
    if (this.size > maxBytes) throw overLimit(`the payload would be more than ${maxBytes} bytes (limits.maxBytes)`);
  }
}

export const lacking = (what: string): Fault =>
  unsupported(`this format cannot carry ${what} unchanged, and \`plain\` allows no tags`);

function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++) {
    if (array[index] === undefined && !(index in array)) return true;
  }
  return false;
}
