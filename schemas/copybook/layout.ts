import { isVariable, Places } from '../../rosetta/engines/record/places.js';
import { Fault } from '../../rosetta/fault.js';
import {
  type Group,
  type Item,
  isNumber,
  type Leaf,
  type Member,
  type RecordLayout,
  type Table,
} from '../../rosetta/model/record-notes.js';
import type { Entry } from './entries.js';
import { initialOf } from './filler.js';
import { MAX_SIZE, storageOf } from './picture.js';
import { schemaError, type Token } from './token.js';

/** Gives the properties of one group their names: a second FILLER is `FILLER-2`. */
function namer(entries: readonly Entry[]): (wanted: string, isOwn?: boolean) => string {
  const declared = new Set(entries.map(({ name }) => name));
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return (wanted, isOwn = false) => {
    let name = wanted;
    while (taken.has(name) || (declared.has(name) && !(isOwn && name === wanted))) {
      counts.set(wanted, (counts.get(wanted) ?? 1) + 1);
      name = `${wanted}-${counts.get(wanted)}`;
    }
    taken.add(name);
    return name;
  };
}

/** The items of a group, with the clauses that they inherit. Those of a plain FILLER group are among them. */
function itemsOf({ children, usage, sign, isSynchronized }: Entry): Entry[] {
  return children.flatMap((child, index) => {
    const takesSign =
      !child.picture || (/^S/i.test(child.picture.text) && (child.usage ?? usage ?? 'display') === 'display');
    const item = { usage, isSynchronized, sign: takesSign ? sign : undefined, ...child };
    const isPlain = !item.name && !item.occurs && !item.redefines && !children[index + 1]?.redefines;
    return isPlain && item.children.length > 0 ? itemsOf(item) : [item];
  });
}

/** The boundary that SYNC puts an elementary item on, by IBM's rules. */
function alignmentOf(entry: Entry): number {
  if (!entry.isSynchronized) return 1;
  const { kind, size } = storageOf(entry);
  return kind === 'float' ? size : kind === 'binary' ? Math.min(size, 4) : 1;
}

const alignmentsIn = (entry: Entry): number[] =>
  entry.children.length > 0 ? itemsOf(entry).flatMap(alignmentsIn) : [alignmentOf(entry)];

const gapTo = (offset: number, alignment: number): number => (alignment - (offset % alignment)) % alignment;

const slack = (name: string, offset: number, size: number): Member => ({
  kind: 'filler',
  name,
  offset,
  size,
  isText: false,
  initial: 0,
});

/** Each item with those that redefine it. */
function areasOf(items: readonly Entry[]): Entry[][] {
  const areas: Entry[][] = [];
  for (const item of items) {
    const { redefines } = item;
    const area = areas.at(-1);
    const isTarget = ({ name = 'FILLER' }: Entry): boolean => name.toUpperCase() === redefines?.text.toUpperCase();
    if (!redefines) areas.push([item]);
    else if (area?.some(isTarget)) area.push(item);
    else throw schemaError(redefines, `${redefines.text} is not the item before this one at its level`);
  }
  return areas;
}

class LayoutBuilder {
  readonly counted = new Map<Table, Token>();

  constructor(private readonly localization: Token | undefined) {}

  group(entry: Entry, name: string, start: number): Group {
    if (entry.isJustified || entry.isBlankWhenZero) throw schemaError(entry.at, 'a group cannot be JUSTIFIED or BLANK');
    const items = itemsOf(entry);
    const nameFor = namer(items);
    const members: Member[] = [];
    let offset = start;
    const add = (member: Member): void => {
      members.push(member);
      offset += member.size;
      if (offset > MAX_SIZE) throw schemaError(entry.at, `${name} makes the record longer than ${MAX_SIZE} bytes`);
    };
    for (const area of areasOf(items)) {
      const [first] = area;
      const gap = gapTo(offset, alignmentsIn(first)[0]);
      if (gap > 0) add(slack(nameFor('SLACK'), offset, gap));
      const branches = area.map((item) => this.item(item, nameFor(item.name ?? 'FILLER', true), offset));
      if (area.length > 1) {
        const size = Math.max(...branches.map((branch) => branch.size));
        add({ kind: 'overlay', name: nameFor(`${branches[0].name}-UNUSED`), offset, size, branches });
      } else add(first.name ? branches[0] : asFiller(first, branches[0]));
    }
    // Every entry of a table must start as well aligned as its first.
    const gap = entry.occurs ? gapTo(offset - start, Math.max(...new Set(alignmentsIn(entry)))) : 0;
    if (gap > 0) add(slack(nameFor('SLACK'), offset, gap));
    return { kind: 'group', name, offset: start, size: offset - start, members };
  }

  private item(entry: Entry, name: string, offset: number): Item {
    const single = entry.children.length > 0 ? this.group(entry, name, offset) : this.leaf(entry, name, offset);
    if (!entry.occurs) return single;
    const table: Table = {
      kind: 'table',
      name,
      offset,
      size: single.size * entry.occurs.max,
      entry: single,
      ...entry.occurs,
    };
    if (table.counter) this.counted.set(table, entry.at);
    return table;
  }

  private leaf(entry: Entry, name: string, offset: number): Leaf {
    const { at, sign, conditions } = entry;
    const storage = storageOf(entry);
    if (sign && entry.picture && storage.kind !== 'zoned') throw schemaError(at, 'SIGN needs a plain DISPLAY number');
    if (storage.kind === 'edited' && this.localization) {
      throw schemaError(at, `an edited picture is not supported in a program with a ${this.localization.text} clause`);
    }
    const alignment = alignmentOf(entry);
    const moves = [...this.counted.keys()].some((table) => table.entry.size % alignment !== 0);
    if (offset % alignment !== 0 || moves) throw schemaError(at, `${name} cannot be aligned for SYNC where it is`);
    return { name, offset, ...storage, ...(conditions.length > 0 && { conditions }) };
  }
}

function asFiller(entry: Entry, item: Item): Member {
  const field = item.kind === 'table' && !item.counter ? item.entry : item;
  if (field.kind === 'group' || field.kind === 'table' || field.conditions) return item;
  const { name, offset, size } = item;
  const isText = (entry.usage ?? 'display') === 'display';
  return { kind: 'filler', name, offset, size, isText, initial: initialOf(entry, field) };
}

function checkCounter(table: Table, at: Token, places: Places): void {
  try {
    const field = places.field(table.counter as string, table);
    if (!isNumber(field) || field.scale > 0 || field.offset + field.size > table.offset) {
      throw schemaError(at, `${field.name} must be an integer that comes before ${table.name}`);
    }
    places.distance(table, field);
  } catch (error) {
    throw error instanceof Fault ? schemaError(at, `DEPENDING ON: ${error.reason}`) : error;
  }
}

export function layoutFrom(record: Entry, localization: Token | undefined): RecordLayout {
  const builder = new LayoutBuilder(localization);
  const layout = builder.group(record, record.name as string, 0);
  const places = new Places(layout);
  for (const [table, at] of builder.counted) checkCounter(table, at, places);
  return isVariable(layout) ? { ...layout, unused: namer(itemsOf(record))('UNUSED') } : layout;
}
