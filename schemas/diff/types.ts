import { TEXT_TYPE } from '../../rosetta/engines/xml/natural/collections.js';
import { type ContentType, withoutNull } from '../../rosetta/engines/xml/natural/layout.js';
import { ANY_CONTENT } from '../../rosetta/model/generic-xml.js';
import type { ProtoEnum } from '../../rosetta/model/proto-notes.js';
import { resolveName } from '../../rosetta/model/resolve.js';
import type { ChoiceType, DerivedType, ResolvedType, TypeNode } from '../../rosetta/model/types.js';
import { ALL, isInBoth, isSame, mapBoth, NONE, paired, transition, type Versions, XML } from './changes.js';
import type { Comparison, Pair } from './comparison.js';
import { compareGlobals, compareNames } from './declarations.js';
import { compareFacets, constrainAt } from './facets.js';
import { compareRecords } from './records.js';
import { compareScalars } from './scalars.js';
import { compareEnums, compareUnions } from './unions.js';

/** Compares what belongs to the place, and leaves the types themselves for later. */
export function descend(comparison: Comparison, path: string, nodes: Versions<TypeNode>): Pair {
  const sides = mapBoth(nodes, (node, side) => withoutNull(comparison.models[side], node));
  const nullable = mapBoth(sides, ({ isNillable }) => isNillable);
  constrainAt(comparison, path)(nullable[1] ? 'now nullable' : 'no longer nullable', nullable, (writer) => !writer);
  const keys = mapBoth(nodes, (node) => (node.kind === 'nullable' ? node.type : node)).map((node) =>
    node.kind === 'ref' ? node.name : undefined,
  );
  if (keys.every((key) => key === ANY_CONTENT)) compareGlobals(comparison);
  const types = mapBoth(sides, ({ type }) => type);
  // A field whose simple type is swapped for another is easier to find by the field.
  const isOwnName =
    keys[1] !== undefined && !keys[1].startsWith('choice(') && (types[1].kind !== 'scalar' || keys[0] === keys[1]);
  const name = types[1].kind === 'derived' ? types[1].base : keys[1];
  return comparison.pair(isOwnName ? (name as string) : path, types);
}

const enumOf = (type: ResolvedType): ProtoEnum | undefined =>
  'protoForm' in type && type.protoForm?.form === 'enum' ? type.protoForm : undefined;

const kindOf = (type: ResolvedType): string => (type.kind === 'scalar' ? type.scalar : type.kind);

export function compareTypes(comparison: Comparison, { path, types }: Pair): void {
  const [old, now] = types as Versions<ContentType>;
  const enums = mapBoth(types, enumOf);
  if (isInBoth(enums)) compareEnums(comparison, path, enums);
  else if (old.kind === 'union' || now.kind === 'union') compareUnions(comparison, path, types);
  else if (
    types.every(({ kind }) => kind === 'record' || kind === 'derived') &&
    types.some(({ kind }) => kind === 'derived')
  ) {
    compareFamilies(comparison, path, types);
  } else if (old.kind !== now.kind) comparison.report(path, transition('type', mapBoth(types, kindOf)), ALL);
  else compareAlike(comparison, path, old, now);
}

function compareAlike(comparison: Comparison, path: string, old: ContentType, other: ContentType): void {
  const constrain = constrainAt(comparison, path);
  if (old.kind === 'scalar' && other.kind === 'scalar') compareScalars(comparison, path, [old, other]);
  else if (old.kind === 'record' && other.kind === 'record') compareRecords(comparison, path, [old, other]);
  else if (old.kind === 'choice' && other.kind === 'choice') compareChoices(comparison, path, [old, other]);
  else if (old.kind === 'list' && other.kind === 'list') {
    if (!old.simple !== !other.simple)
      comparison.report(path, `in XML, its items are ${other.simple ? 'now' : 'no longer'} one text`, ALL);
    compareFacets([old, other], constrain);
    constrain(
      'the list of values differs',
      [old.facets?.enumeration, other.facets?.enumeration],
      (_, reader) => !reader,
    );
    comparison.descend(`${path}[]`, [old.item, other.item]);
  } else if (old.kind === 'map' && other.kind === 'map') {
    compareFacets([old, other], constrain);
    comparison.descend(`${path}{key}`, [old.key ?? TEXT_TYPE, other.key ?? TEXT_TYPE]);
    comparison.descend(`${path}{}`, [old.value, other.value]);
  } else if (old.kind === 'tuple' && other.kind === 'tuple') {
    if (old.items.length !== other.items.length)
      comparison.report(path, transition('number of items', [old.items.length, other.items.length]), ALL);
    for (const [index, item] of old.items.slice(0, other.items.length).entries())
      comparison.descend(`${path}[${index}]`, [item, other.items[index]]);
  }
}

function compareChoices(comparison: Comparison, path: string, choices: Versions<ChoiceType>): void {
  const constrain = constrainAt(comparison, path);
  const mixed = mapBoth(choices, ({ text }) => text === true);
  constrain(`text ${mixed[1] ? 'now' : 'no longer'} allowed`, mixed, (writer) => !writer);
  for (const [name, versions] of paired(
    mapBoth(choices, ({ options }) => options),
    (option) => option.name,
  )) {
    if (isInBoth(versions))
      comparison.descend(
        `${path}.${name}`,
        mapBoth(versions, ({ type }) => type),
      );
    else
      constrain(`option ${name} ${versions[0] ? 'removed' : 'added'}`, mapBoth(versions, Boolean), (writer) => !writer);
  }
}

/** A record counts as a type without subtypes. The names of subtypes matter, as `$type` and xsi:type show them. */
function compareFamilies(comparison: Comparison, path: string, types: Versions<ResolvedType>): void {
  const { models } = comparison;
  const constrain = constrainAt(comparison, path);
  const families = mapBoth(types, (type): Partial<DerivedType> => (type.kind === 'derived' ? type : {}));
  const bases = mapBoth(families, ({ base }) => base);
  if (!isSame(bases)) comparison.report(path, transition('base of subtypes', bases), models[1].xml ? NONE : XML);
  const abstract = mapBoth(families, (family) => family.abstract === true);
  constrain(`${abstract[1] ? 'now' : 'no longer'} abstract`, abstract, (writer) => writer);
  if (!abstract.includes(true))
    comparison.pair(
      path,
      mapBoth(bases, (base, side) => (base === undefined ? types[side] : resolveName(models[side], base))),
    );
  for (const [name, versions] of paired(
    mapBoth(families, ({ subtypes = [] }) => subtypes),
    (key) => key,
  )) {
    if (!isInBoth(versions)) {
      constrain(`subtype ${name} ${versions[0] ? 'removed' : 'added'}`, versions, (writer) => writer === undefined);
      continue;
    }
    comparison.pair(
      name,
      mapBoth(models, (model) => resolveName(model, name)),
    );
    const names = mapBoth(models, ({ xml }) => xml?.namedTypes[name]);
    if (isInBoth(names)) compareNames(comparison, name, names);
  }
}
