import { Fault, unsupported } from '../fault.js';
import type { Settings } from '../options.js';
import type { NativeSupport } from './native.js';
import { lacking, RollOut } from './roll-out.js';
import { asFault, tagged } from './tag.js';

/** Every cycle passes this depth, and every explosion of shared references one of these sizes. Few other values do. */
export const TREE_DEPTH = 32;
export const TREE_SIZE = 2 ** 23;
export const TREE_OBJECTS = 2 ** 20;

/** Walking something smaller again costs about as much as remembering it. */
const REMEMBERED_SIZE = 256;

/** Takes the value for a tree, and so remembers nothing about the objects in it. */
export class TreeWalk extends RollOut {
  private objects = 0;

  protected object(value: object, depth: number): unknown {
    if (depth > TREE_DEPTH || this.size > TREE_SIZE || ++this.objects > TREE_OBJECTS) {
      throw new Fault('limit', 'this may not be a tree');
    }
    return this.contents(value, depth);
  }
}

interface Visit {
  readonly depth: number;
  /** Its place in the graph's table, once something refers to it. */
  index?: number;
  /** Unset while the walk is inside it. */
  wire?: unknown;
  size: number;
  /** A copy of something that leads to a cycle could unroll it, and give a list a second tail. */
  keepsIdentity?: boolean;
}

/** Moves the objects that close a cycle, and those in `shared`, to a table. Others that occur twice are copied. */
class GraphWalk extends RollOut {
  /** Objects that occur twice and must come back as one, but that this walk has written in place. */
  readonly repeated = new Set<object>();
  private readonly visits = new Map<object, Visit>();
  /** The first place is the root's. */
  private readonly table: unknown[] = [undefined];
  private referenceCount = 0;
  private sealedDepth = 0;

  constructor(
    native: NativeSupport,
    settings: Settings,
    private readonly shared?: ReadonlySet<object>,
  ) {
    super(native, settings);
  }

  root(value: unknown): unknown {
    this.table[0] = this.value(value, 0);
    this.checkSize();
    if (this.referenceCount === 0) return this.table[0];
    // The tag and its table stand around everything else.
    this.enter(this.deepest + 1);
    return tagged('graph', this.list(this.table, 1));
  }

  override sealed(value: unknown, depth: number): unknown {
    const outer = this.sealedDepth;
    this.sealedDepth = depth;
    const wire = this.value(value, depth);
    this.sealedDepth = outer;
    return wire;
  }

  protected object(value: object, depth: number): unknown {
    this.checkSize();
    const visit = this.visits.get(value);
    if (visit === undefined) return this.firstVisit(value, depth);
    if (visit.wire === undefined) {
      if (this.settings.plain) throw lacking('a cycle');
      if (visit.depth < this.sealedDepth) {
        throw unsupported('a cycle cannot pass through a class that has its own encode and decode');
      }
      return this.reference(visit, depth);
    }
    if (visit.index !== undefined) return this.reference(visit, depth);
    if (visit.keepsIdentity && !this.shared) {
      if (this.settings.plain) throw lacking('a shared reference');
      this.repeated.add(value);
      this.referenceCount++;
      return visit.wire;
    }
    // Further down, the same contents may pass the depth limit.
    if (depth > visit.depth) return this.firstVisit(value, depth);
    this.size += visit.size;
    return visit.wire;
  }

  private firstVisit(value: object, depth: number): unknown {
    const visit: Visit = { depth, size: 0 };
    const { size: sizeBefore, referenceCount } = this;
    this.visits.set(value, visit);
    visit.wire = this.contents(value, depth);
    visit.size = this.size - sizeBefore;
    visit.keepsIdentity = this.settings.references || this.referenceCount > referenceCount;
    if (depth === 0) return visit.wire;
    if (visit.index === undefined && !this.shared?.has(value)) {
      if (visit.size < REMEMBERED_SIZE && !visit.keepsIdentity) this.visits.delete(value);
      return visit.wire;
    }
    const reference = this.reference(visit, depth);
    this.table[visit.index as number] = visit.wire;
    return reference;
  }

  private reference(visit: Visit, depth: number): unknown {
    this.referenceCount++;
    visit.index ??= visit.depth === 0 ? 0 : this.table.push(undefined) - 1;
    this.enter(depth);
    return tagged('ref', this.value(visit.index, depth + 1));
  }
}

function walk(value: unknown, native: NativeSupport, settings: Settings): unknown {
  if (!settings.references) {
    try {
      return new TreeWalk(native, settings).value(value, 0);
    } catch (error) {
      if (asFault(error).code !== 'limit') throw error;
    }
  }
  const first = new GraphWalk(native, settings);
  const wire = first.root(value);
  // That an object is shared shows only after its first occurrence has been written in place.
  if (first.repeated.size === 0) return wire;
  return new GraphWalk(native, settings, first.repeated).root(value);
}

export function rollOut(value: unknown, native: NativeSupport, settings: Settings): unknown {
  try {
    return walk(value, native, settings);
  } catch (error) {
    throw asFault(error);
  }
}
