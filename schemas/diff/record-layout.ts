import type { Member, RecordLayout } from '../../rosetta/model/record-notes.js';
import { isSame, mapBoth, type Versions } from './changes.js';
import type { Comparison } from './comparison.js';

/** What does not decide which bytes a member has, or is compared by itself. */
const IGNORED = new Set(['members', 'entry', 'branches', 'conditions', 'initial']);

function partsOf(member: Member): readonly Member[] {
  if (member.kind === 'group') return member.members;
  if (member.kind === 'overlay') return member.branches;
  return member.kind === 'table' ? [member.entry] : [];
}

/** Parts come before their whole, so that the first difference is the cause and not a size that follows from it. */
const flattened = (member: Member): Member[] => [...partsOf(member).flatMap(flattened), member];

const storageOf = (member: Member | undefined): unknown =>
  Object.entries(member ?? {}).filter(([key]) => !IGNORED.has(key));

const describe = (member: Member | undefined): string =>
  member ? `${member.name} (${member.kind}, ${member.size} bytes at ${member.offset})` : 'nothing';

/** A record's bytes carry no names or lengths, so any change of layout breaks both sides. Only the first is reported. */
export function compareRecordLayouts(comparison: Comparison, path: string, layouts: Versions<RecordLayout>): void {
  const lists = mapBoth(layouts, flattened);
  for (let index = 0; lists.some((list) => index < list.length); index++) {
    const members = mapBoth(lists, (list) => list.at(index));
    if (isSame(mapBoth(members, storageOf))) continue;
    const [old, now] = mapBoth(members, describe);
    comparison.report(path, old === now ? `${now} is stored differently` : `${old} -> ${now}`, ['record']);
    return;
  }
}
