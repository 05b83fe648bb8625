import type { Description } from './divisions.js';
import { type Entry, parseEntry } from './entries.js';
import { Sentence, schemaError } from './token.js';

const [RENAMES, INDEPENDENT, CONDITION] = [66, 77, 88];

/** One record's entries, nested by their levels under a group of no level. */
function nest({ sentences }: Description): Entry[] {
  const top: Entry[] = [];
  const open: Entry[] = [];
  const names = new Set<string | undefined>();
  for (const sentence of sentences) {
    const entry = parseEntry(new Sentence(sentence));
    const { at, level, name, values, renames } = entry;
    if ((level === RENAMES) !== (renames !== undefined)) throw schemaError(at, 'level 66 and RENAMES go together');
    if (renames) {
      // It is another name for bytes that are in the value already.
      const unknown = renames.find((each) => !names.has(each.split(' ')[0].toUpperCase()));
      if (unknown) throw schemaError(at, `the record has no ${unknown} to rename`);
      open.push(entry);
    } else if (level === CONDITION) {
      const owner = open.at(-1);
      if (!owner || !name || !values || entry.picture) {
        throw schemaError(at, 'a level 88 follows an item, and has only a name and a VALUE');
      }
      owner.conditions.push({ name, ranges: values });
    } else {
      if (values && values.length > 1)
        throw schemaError(at, 'only a level 88 has several values; is a period missing?');
      while ((open.at(-1)?.level ?? 0) >= level) open.pop();
      const parent = open.at(-1);
      if (top[0]?.level === INDEPENDENT) throw schemaError(at, 'a level 77 cannot have items under it');
      if (parent?.picture) {
        throw schemaError(at, `${parent.name ?? 'FILLER'} has a picture, so it cannot have items under it`);
      }
      (parent?.children ?? top).push(entry);
      open.push(entry);
      names.add(name?.toUpperCase());
    }
  }
  return top;
}

/** The group that is the payload. `fallbackName` is for one that the source does not name. */
export function recordOf(descriptions: readonly Description[], fallbackName: string): Entry {
  const top = descriptions.flatMap(nest);
  const [first] = top;
  const group = (name: string, children: Entry[]): Entry => ({
    at: first.at,
    level: 0,
    name,
    children,
    conditions: [],
  });
  const [{ name, file }] = descriptions;
  if (descriptions.length > 1) {
    const redefines = { ...first.at, text: first.name ?? 'FILLER' };
    return group(file as string, [first, ...top.slice(1).map((entry) => ({ ...entry, redefines }))]);
  }
  if (name === undefined) return group(fallbackName, top);
  // A record that redefines another is a whole record all the same.
  const record = { ...first, redefines: undefined };
  const isGroup = record.children.length > 0 && !record.occurs;
  return isGroup ? { ...record, name: record.name ?? fallbackName } : group(record.name ?? fallbackName, [record]);
}
