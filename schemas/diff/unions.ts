import { memberNames, withoutNull } from '../../rosetta/engines/xml/natural/layout.js';
import type { ProtoEnum } from '../../rosetta/model/proto-notes.js';
import type { Model, ResolvedType, TypeNode, UnionType } from '../../rosetta/model/types.js';
import { literalsOf } from '../../rosetta/typed/shapes.js';
import {
  ALL,
  except,
  type Formats,
  isInBoth,
  isSame,
  mapBoth,
  NONE,
  PROTOBUF,
  paired,
  TREES,
  type Versions,
  XML,
} from './changes.js';
import type { Comparison, Pair } from './comparison.js';
import { compareFacets, constrainAt } from './facets.js';

interface Member {
  /** Its element in XML, which says what it is without depending on its place. */
  readonly name: string;
  readonly index: number;
  readonly node: TypeNode;
}

/** A type that is no union counts as one with a single member. */
export function compareUnions(comparison: Comparison, path: string, types: Versions<ResolvedType>): void {
  const unions = mapBoth(
    types,
    (type): UnionType =>
      type.kind === 'union' ? type : { kind: 'union', members: [type], simple: type.kind === 'scalar' },
  );
  const isText = mapBoth(unions, ({ simple }) => simple === true);
  if (types[0].kind !== types[1].kind) {
    comparison.report(
      path,
      types[1].kind === 'union' ? 'now a union' : 'no longer a union',
      isText.every(Boolean) ? NONE : XML,
    );
  } else if (!isSame(isText)) comparison.report(path, 'the union has another form in XML', XML);
  const constrain = constrainAt(comparison, path);
  compareFacets(unions, constrain);
  const listed = mapBoth(unions, ({ facets }) => facets?.enumeration);
  constrain(
    'the list of values differs',
    listed,
    (writer, reader) => !reader || !!writer?.every((text) => reader.includes(text)),
  );

  const members = mapBoth(unions, (union, side) =>
    memberNames(comparison.models[side], union).map(
      (name, index): Member => ({ name, index, node: union.members[index] }),
    ),
  );
  const kept: { readonly indexes: Versions<number>; readonly pair: Pair }[] = [];
  for (const [name, versions] of paired(members, (member) => member.name)) {
    if (isInBoth(versions)) {
      const pair = comparison.descend(
        `${path}(${name})`,
        mapBoth(versions, ({ node }) => node),
      );
      kept.push({ indexes: mapBoth(versions, ({ index }) => index), pair });
    } else
      comparison.judge(path, `member ${name} ${versions[0] ? 'removed' : 'added'}`, versions, (writer) =>
        writer ? ALL : NONE,
      );
  }

  const hasMoved = kept.some(({ indexes }) => !isSame(indexes));
  if (hasMoved)
    comparison.report(path, 'members moved', comparison.models.every((model) => model.protoLock) ? NONE : PROTOBUF);
  const claimed: Formats = isText.some(Boolean) ? [...TREES, ...XML] : TREES;
  comparison.afterwards.push(() => {
    const hasEarlierChange = kept.slice(0, -1).some(({ pair }) => pair.hasChanged);
    if (!(hasMoved || hasEarlierChange)) return;
    if (!unions.some((union, side) => hasLookalikes(comparison.models[side], union))) return;
    comparison.report(
      path,
      'members that look alike have changed, so a value may be read as another member',
      claimed,
      true,
    );
  });
}

/** Whether one member may read what was written for another, and make another value of it. */
function hasLookalikes(model: Model, union: UnionType): boolean {
  const members = union.members.map((member) => withoutNull(model, member).type);
  const scalars = new Set(
    members.flatMap((type) =>
      type.kind === 'scalar' && (union.simple || type.scalar !== 'boolean') ? type.scalar : [],
    ),
  );
  const arrays = members.filter(({ kind }) => kind === 'list' || kind === 'tuple');
  const objects = members.filter(({ kind }) => kind === 'record' || kind === 'map' || kind === 'derived');
  const hasOpenMember = members.some(({ kind }) => kind === 'any' || kind === 'union' || kind === 'choice');
  if (members.length > 1 && (hasOpenMember || union.simple)) return true;
  return scalars.size > 1 || arrays.length > 1 || (objects.length > 1 && !isDiscriminated(model, objects));
}

function isDiscriminated(model: Model, objects: readonly ResolvedType[]): boolean {
  const tags = objects.map((type) =>
    (type.kind === 'record' ? type.fields : [])
      .filter((field) => !field.optional)
      .flatMap((field) => literalsOf(model, field)),
  );
  return tags[0].some(({ name }) => {
    const literals = tags.flatMap((own) => own.find((tag) => tag.name === name)?.literal ?? []);
    return new Set(literals).size === objects.length;
  });
}

/** Protobuf carries an enum's numbers, and every other format its names. */
export function compareEnums(comparison: Comparison, path: string, enums: Versions<ProtoEnum>): void {
  const names = mapBoth(enums, ({ values }) => new Set(values.map(({ name }) => name)));
  if (enums[0].open !== enums[1].open) {
    comparison.judge(path, `the enum is now ${enums[1].open ? 'open' : 'closed'}`, enums, (writer) =>
      writer.open ? ALL : NONE,
    );
  }
  for (const [number, values] of paired(
    mapBoth(enums, (type) => type.values),
    (value) => value.number,
  )) {
    const [old, now] = mapBoth(values, (value) => value?.name);
    if (old === now) continue;
    const hasMoved = (old !== undefined && names[1].has(old)) || (now !== undefined && names[0].has(now));
    const description =
      old && now
        ? `value ${number} renamed ${old} -> ${now}`
        : `value ${old ?? now} = ${number} ${old ? 'removed' : 'added'}`;
    const sides = mapBoth(values, (value, side) => ({ takesIt: value !== undefined || enums[side].open }));
    comparison.judge(path, description, sides, (writer, reader) => {
      if (!writer.takesIt) return NONE;
      return hasMoved || !reader.takesIt ? ALL : except(ALL, PROTOBUF);
    });
  }
}
