import type { Condition, Member, RecordLayout } from '../../rosetta/model/record-notes.js';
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
  if (lists[0].some(({ kind }) => kind === 'overlay')) compareConditions(comparison, path, lists);
}

const conditionsOf = (member: Member): readonly Condition[] => ('conditions' in member && member.conditions) || [];

/** Which of them choose a branch is an option of the codec, and not in the copybook. */
function compareConditions(comparison: Comparison, path: string, [olds, news]: Versions<Member[]>): void {
  for (const [index, old] of olds.entries()) {
    for (const { name, ranges } of conditionsOf(old)) {
      const now = conditionsOf(news[index]).find((condition) => condition.name === name);
      if (isSame([ranges, now?.ranges])) continue;
      const description = `level 88 ${name} of ${old.name} ${now ? 'has other values' : 'removed'}`;
      comparison.report(path, `${description}, and may choose a branch of a REDEFINES`, ['record'], true);
    }
  }
}
