import type { PlainObject } from '../objects.js';
import type { Settings } from '../options.js';
import { giveUp } from '../shortcut/shortcut.js';
import type { TreeSink } from '../shortcut/tree-stream.js';
import type { NativeSupport } from './native.js';
import { refuseArrayExtras, refuseSymbolKeys } from './own-properties.js';
import { TREE_DEPTH, TREE_SIZE, TreeWalk } from './sharing.js';
import { TAG_KEY } from './tag.js';

const { hasOwnProperty: hasOwn } = Object.prototype;

/** A shortcut without a schema: writes arrays and plain objects as it walks them, and rolls out only the rest. */
export class StreamOut {
  private readonly others: TreeWalk;
  private readonly maxDepth: number;
  private readonly maxSize: number;

  constructor(
    private readonly sink: TreeSink,
    private readonly native: NativeSupport,
    settings: Settings,
  ) {
    this.others = new TreeWalk(native, settings);
    this.maxDepth = Math.min(TREE_DEPTH, settings.limits.maxDepth);
    this.maxSize = Math.min(TREE_SIZE, settings.limits.maxBytes);
  }

  value(value: unknown, depth: number): void {
    const { sink } = this;
    if (typeof value === 'string') sink.string(value);
    else if (typeof value === 'number' && this.native.number(value)) sink.number(value);
    else if (typeof value === 'boolean') sink.boolean(value);
    else if (typeof value === 'object' && value !== null) this.object(value, depth);
    else sink.value(this.others.value(value, depth));
    if (sink.offset > this.maxSize) giveUp();
  }

  private object(value: object, depth: number): void {
    if (depth >= this.maxDepth) giveUp();
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) this.record(value as PlainObject, depth + 1);
    else if (prototype === Array.prototype && Array.isArray(value)) this.array(value, depth + 1);
    else this.sink.value(this.others.value(value, depth));
  }

  private record(record: PlainObject, depth: number): void {
    const { sink } = this;
    refuseSymbolKeys(record);
    const start = sink.openObject();
    let count = 0;
    for (const key in record) {
      if (key === TAG_KEY || !hasOwn.call(record, key)) giveUp();
      sink.key(key);
      this.value(record[key], depth);
      count++;
    }
    sink.closeObject(start, count);
  }

  private array(array: unknown[], depth: number): void {
    const { length } = array;
    this.sink.openArray(length);
    for (let index = 0; index < length; index++) {
      const item = array[index];
      if (item === undefined && !(index in array)) giveUp();
      this.value(item, depth);
    }
    this.sink.closeArray();
    refuseArrayExtras(array);
  }
}
