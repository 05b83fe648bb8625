import { type Fault, gather, invalid, malformed, within } from '../../fault.js';
import type { Filler, Group, Item, Leaf, Member, Overlay, RecordLayout, Table } from '../../model/record-notes.js';
import type { PlainObject } from '../../objects.js';
import type { Settings } from '../../options.js';
import { branchChooser, compileRules, type Finder, type Test } from './branches.js';
import type { Dialect } from './dialect.js';
import { leafCodec, unnamedCodec } from './leaves.js';
import { atByte } from './offsets.js';
import { type Cursor, fieldPart, type Part, type Slot, slotOf, writeWithin } from './parts.js';
import { Places } from './places.js';

/** Compiles a layout's groups, tables and overlays into closures. */
export class Structure {
  private readonly places: Places;
  private readonly rules: Map<Member, Test[]>;
  /** Where each field was last met, for the tables and overlays that depend on it. */
  private readonly marks = new Map<Member, { start: number }>();
  /** The overlay whose unused bytes are left off. */
  private readonly unpadded: Member | undefined;

  constructor(
    layout: RecordLayout,
    private readonly dialect: Dialect,
    private readonly settings: Settings,
  ) {
    this.places = new Places(layout);
    this.rules = compileRules(settings.redefines, this.places, dialect);
    this.unpadded = settings.recordLength === 'shortest' ? lastOf(layout) : undefined;
  }

  part(node: Item | Filler): Part {
    if (node.kind === 'group') return this.group(node);
    if (node.kind === 'table') return this.table(node);
    const codec = node.kind === 'filler' ? unnamedCodec(node, this.dialect) : leafCodec(node, this.dialect);
    const mark = { start: 0 };
    this.marks.set(node, mark);
    return fieldPart(codec, node.size, mark);
  }

  /** The bytes from the cursor up to `end`, which no item covers. */
  unused(name: string, cursor: Cursor, end: number): Slot {
    const size = end - cursor.offset;
    return slotOf(name, fieldPart(unnamedCodec({ size, isText: false }, this.dialect), size));
  }

  private group({ members }: Group): Part {
    const slots = members.map((node) =>
      node.kind === 'overlay' ? this.overlay(node) : slotOf(node.name, this.part(node)),
    );
    const { allErrors } = this.settings;
    return {
      read(cursor) {
        const value: PlainObject = {};
        let faults: Fault | undefined;
        for (const slot of slots) {
          try {
            slot.read(cursor, value);
          } catch (error) {
            faults = gather(faults, error, allErrors);
          }
        }
        if (faults) throw faults;
        return value;
      },
      write(value, cursor) {
        for (const slot of slots) slot.write(value as PlainObject, cursor);
      },
    };
  }

  private table(table: Table): Part {
    const countOf = this.counter(table);
    const entry = this.part(table.entry);
    const { allErrors } = this.settings;
    return {
      read(cursor) {
        const entries: unknown[] = [];
        let faults: Fault | undefined;
        for (let index = 0, count = countOf(cursor); index < count; index++) {
          try {
            entries.push(entry.read(cursor));
          } catch (error) {
            faults = gather(faults, within(error, index), allErrors);
          }
        }
        if (faults) throw faults;
        return entries;
      },
      write(value, cursor) {
        const entries = value as unknown[];
        const count = countOf(cursor, false);
        if (entries.length !== count) {
          throw atByte(invalid(`has ${entries.length} entries, but ${table.counter} is ${count}`), cursor.offset);
        }
        for (let index = 0; index < count; index++) writeWithin(index, entry, entries[index], cursor);
      },
    };
  }

  private counter(table: Table): (cursor: Cursor, isReading?: boolean) => number {
    const { counter, min, max } = table;
    if (counter === undefined) return () => max;
    const field = this.places.field(counter, table);
    const find = this.finder(table, field);
    const { read } = leafCodec(field, this.dialect);
    return ({ bytes, offset }, isReading = true) => {
      const at = find(offset);
      let count: number | undefined;
      try {
        count = Number(read(bytes, at));
      } catch {
        // The field reports that itself. Here it only means that nothing further has a known place.
      }
      if (count !== undefined && (!isReading || (count >= min && count <= max))) return count;
      throw atByte(malformed(`has ${min} to ${max} entries, but ${counter} is ${count ?? 'no number'}`), at);
    };
  }

  private overlay(overlay: Overlay): Slot {
    const { branches, name, size } = overlay;
    const slots = new Map(branches.map((branch) => [branch, slotOf(branch.name, this.part(branch))]));
    const chooserAt = branchChooser(overlay, this.rules, (from, field) => this.finder(from, field));
    const endOf = (start: number, cursor: Cursor): number => (overlay === this.unpadded ? cursor.offset : start + size);
    return {
      read: (cursor, target) => {
        const start = cursor.offset;
        try {
          slots.get(placed(start, () => chooserAt(start)(cursor.bytes)))?.read(cursor, target);
        } catch (error) {
          cursor.offset = start + size;
          throw error;
        }
        const end = endOf(start, cursor);
        if (end > cursor.offset) this.unused(name, cursor, end).read(cursor, target);
      },
      write: (source, cursor) => {
        const start = cursor.offset;
        const branch = branches.find((each) => Object.hasOwn(source, each.name));
        if (!branch) throw atByte(invalid(`expected ${branches.map((each) => each.name).join(' or ')}`), start);
        cursor.checks.push(branchCheck(branch, chooserAt(start), cursor));
        slots.get(branch)?.write(source, cursor);
        const end = endOf(start, cursor);
        if (end > cursor.offset || Object.hasOwn(source, name)) this.unused(name, cursor, end).write(source, cursor);
      },
    };
  }

  private finder(from: Member, field: Leaf): Finder {
    const distance = this.places.distance(from, field);
    if (distance !== undefined) return (start) => start + distance;
    const mark = this.marks.get(field) as { start: number };
    return () => mark.start;
  }
}

const lastOf = (node: Member): Member => (node.kind === 'group' ? lastOf(node.members.at(-1) as Member) : node);

function placed<Result>(offset: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw atByte(error, offset);
  }
}

/** The receiver goes by the rules, so they must lead to the branch that was written. */
function branchCheck(branch: Item, choose: (bytes: Buffer) => Item, { bytes, offset, path }: Cursor): () => void {
  const segments = [...path, branch.name];
  return () => {
    try {
      const { name } = choose(bytes);
      if (name !== branch.name) throw invalid(`would be read as ${name}, since no redefines rule chooses it here`);
    } catch (error) {
      throw segments.reduceRight(within, atByte(error, offset));
    }
  };
}
