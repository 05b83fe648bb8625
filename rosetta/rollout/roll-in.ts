import { describe, malformed, quote } from '../fault.js';
import { isPlainObject, type PlainObject, setOwn } from '../objects.js';
import { checkDepth, type Settings } from '../options.js';
import { fromBase64 } from '../values/base64.js';
import { BINARY_READERS } from './binary-tags.js';
import { CLASS_READERS } from './class-tags.js';
import { COLLECTION_READERS } from './collection-tags.js';
import { SCALAR_READERS } from './scalar-tags.js';
import {
  type Announce,
  asFault,
  faultAt,
  illFormed,
  isTag,
  type PayloadReader,
  segmentOf,
  TAG_KEY,
  type Tag,
} from './tag.js';

const READERS = new Map(
  Object.entries({ ...SCALAR_READERS, ...BINARY_READERS, ...COLLECTION_READERS, ...CLASS_READERS }),
);

const { hasOwnProperty: hasOwn } = Object.prototype;
const unannounced: Announce = (container) => container;
/** Stands for an entry of a graph that is being read and has no container to show yet. */
const UNBUILT = Symbol('unbuilt');

/** One walk over one parsed tree, which it never changes: a union may read the same tree again. */
export class RollIn implements PayloadReader {
  private table: readonly unknown[] = [];
  private entries: Map<number, unknown> | undefined;

  constructor(private readonly settings: Settings) {}

  root(wire: unknown): unknown {
    if (this.settings.plain || !isTag(wire) || wire.$rt !== 'graph') return this.value(wire, 0);
    this.table = this.list(payloadOf(wire));
    const value = this.entry(this.index(0, this.table.length, 0), 0);
    if (this.entries?.size !== this.table.length) throw malformed('the graph has an entry that nothing refers to');
    return value;
  }

  value(wire: unknown, depth: number, announce?: Announce): unknown {
    if (typeof wire !== 'object' || wire === null) return wire;
    if (Array.isArray(wire)) return this.array(wire, depth, announce);
    if (isPlainObject(wire)) {
      const isTagged = wire[TAG_KEY] !== undefined && !this.settings.plain && isTag(wire);
      return isTagged ? this.tag(wire, depth, announce) : this.record(wire, depth, announce);
    }
    if (wire instanceof Uint8Array) return this.bytes(wire);
    // MessagePack has maps whose keys are not strings.
    return wire instanceof Map ? this.tag({ $rt: 'map', v: [...wire] }, depth, announce) : wire;
  }

  list(wire: unknown, length?: number): readonly unknown[] {
    const list = isTag(wire) && wire.$rt === 'array' ? unboxed(payloadOf(wire)) : wire;
    if (!Array.isArray(list)) throw illFormed('an array', list);
    if (length === undefined || list.length === length) return list;
    throw malformed(`expected an array of ${length} items in this tag, found ${list.length}`);
  }

  items(wire: unknown, depth: number): readonly unknown[] {
    return this.array(this.list(wire), depth - 1);
  }

  pairs(wire: unknown, depth: number, add: (key: unknown, value: unknown) => void, segment = segmentOf): void {
    this.list(wire).forEach((pair, index) => {
      let key: unknown;
      try {
        const [wireKey, wireValue] = this.list(pair, 2);
        key = this.value(wireKey, depth);
        add(key, this.value(wireValue, depth));
      } catch (error) {
        throw faultAt(error, segment(key, index));
      }
    });
  }

  text(wire: unknown, depth: number): string {
    const text = this.value(wire, depth);
    if (typeof text !== 'string') throw illFormed('a string', text);
    return text;
  }

  index(wire: unknown, end: number, depth: number): number {
    const index = this.value(wire, depth);
    if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < end) return index;
    throw illFormed(`a whole number below ${end}`, index);
  }

  bytes(wire: unknown): Buffer {
    if (Buffer.isBuffer(wire)) return wire;
    if (wire instanceof Uint8Array) return Buffer.from(wire);
    const bytes = typeof wire === 'string' ? fromBase64(wire) : undefined;
    if (!bytes) throw illFormed('bytes or base64', wire);
    return bytes;
  }

  private array(array: readonly unknown[], depth: number, announce?: Announce): readonly unknown[] {
    checkDepth(depth + 1, this.settings.limits);
    let copy = announce?.(array.slice());
    for (let index = 0; index < array.length; index++) {
      const wire = array[index];
      if (typeof wire !== 'object') continue;
      try {
        const item = this.value(wire, depth + 1);
        if (item === wire) continue;
        copy ??= array.slice();
        copy[index] = item;
      } catch (error) {
        throw faultAt(error, index);
      }
    }
    return copy ?? array;
  }

  private record(record: PlainObject, depth: number, announce?: Announce): PlainObject {
    checkDepth(depth + 1, this.settings.limits);
    // Some parsers make objects without a prototype; one that was sent so comes as a tag.
    let copy = announce || !(record instanceof Object) ? (announce ?? unannounced)({ ...record }) : undefined;
    for (const key in record) {
      const wire = record[key];
      if (typeof wire !== 'object' || !hasOwn.call(record, key)) continue;
      try {
        const field = this.value(wire, depth + 1);
        if (field === wire) continue;
        copy ??= { ...record };
        setOwn(copy, key, field);
      } catch (error) {
        throw faultAt(error, key);
      }
    }
    return copy ?? record;
  }

  tag(tag: Tag, depth: number, announce?: Announce): unknown {
    const name: unknown = tag.$rt;
    if (name === 'array') return this.array(this.list(tag), depth, announce);
    checkDepth(depth + 1, this.settings.limits);
    if (name === 'ref') {
      if (!this.entries) throw malformed('a reference stands outside a graph');
      if (announce) throw malformed('an entry of the graph is only a reference');
      return this.entry(this.index(payloadOf(tag), this.table.length, depth + 1), depth);
    }
    const reader = READERS.get(name as string);
    if (!reader) throw malformed(`expected a known tag, found ${describe(name)}`);
    return reader(payloadOf(tag), this, depth + 1, announce ?? unannounced);
  }

  /** Entries are read when first referred to, so the order in which a format keeps keys does not matter. */
  private entry(index: number, depth: number): unknown {
    this.entries ??= new Map();
    const { entries } = this;
    const announce: Announce = (container) => {
      entries.set(index, container);
      return container;
    };
    if (!entries.has(index)) {
      entries.set(index, UNBUILT);
      announce(this.value(this.table[index], depth, announce));
    }
    if (entries.get(index) === UNBUILT) throw malformed('a cycle passes through a value that cannot hold one');
    return entries.get(index);
  }
}

function payloadOf(tag: Tag): unknown {
  for (const key in tag) {
    if (key !== TAG_KEY && key !== 'v' && hasOwn.call(tag, key)) {
      throw malformed(`expected only "$rt" and "v" in a tag, found ${quote(key)}`);
    }
  }
  return tag.v;
}

function unboxed(boxes: unknown = []): unknown[] {
  if (!Array.isArray(boxes)) throw illFormed('an array', boxes);
  return boxes.map((box) => {
    if (!isPlainObject(box) || Object.keys(box).join() !== 'v') throw illFormed('an object with only "v"', box);
    return box.v;
  });
}

export function rollIn(wire: unknown, settings: Settings): unknown {
  if (typeof wire !== 'object' || wire === null) return wire;
  try {
    return new RollIn(settings).root(wire);
  } catch (error) {
    throw asFault(error);
  }
}
