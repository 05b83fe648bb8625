import { repeatedList } from '../../rosetta/engines/xml/natural/layout.js';
import { resolve } from '../../rosetta/model/resolve.js';
import type { Field, RecordType } from '../../rosetta/model/types.js';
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
  transition,
  type Versions,
  XML,
} from './changes.js';
import type { Comparison } from './comparison.js';
import { compareContent } from './content.js';
import { compareChildren, compareNames, compareValues, compareWildcards } from './declarations.js';
import { compareFacets, constrainAt } from './facets.js';

export function compareRecords(comparison: Comparison, path: string, records: Versions<RecordType>): void {
  const fields = mapBoth(records, (record) => record.fields.filter(({ xml }) => xml?.role !== 'types'));
  const byName = paired(fields, ({ name }) => name);
  const renamed = findRenamed(
    fields,
    byName.flatMap(([, versions]) => (isInBoth(versions) ? [] : versions)),
  );
  const renamedFields = new Set<Field | undefined>([...renamed].flat());
  for (const [name, versions] of byName) {
    if (isInBoth(versions)) compareField(comparison, `${path}.${name}`, versions);
    else if (!renamedFields.has(versions[0] ?? versions[1]))
      comparePresence(comparison, `${path}.${name}`, records, versions);
  }
  for (const [old, now] of renamed) {
    const isNumbered = old.proto?.number !== undefined && !records.some(({ rest }) => rest);
    comparison.report(`${path}.${now.name}`, `renamed from ${old.name}`, isNumbered ? except(ALL, PROTOBUF) : ALL);
    compareField(comparison, `${path}.${now.name}`, [old, now]);
  }
  compareOrder(
    comparison,
    path,
    records,
    new Set(byName.filter(([, versions]) => isInBoth(versions)).map(([name]) => name)),
  );
  compareRest(comparison, path, records);
  compareOneofs(comparison, path, records, renamed);
  compareFacets(records, constrainAt(comparison, path));
  compareChildren(comparison, path, records);
  compareContent(
    comparison,
    path,
    mapBoth(records, ({ content }) => content),
  );
}

/** A field that is gone and a new one count as one if they have the same Protobuf number, or else place and type. */
function findRenamed(fields: Versions<readonly Field[]>, unmatched: readonly (Field | undefined)[]): Map<Field, Field> {
  const candidates = new Set(unmatched);
  const marked = mapBoth(fields, (all) =>
    all.flatMap((field, index) => {
      if (!candidates.has(field)) return [];
      return {
        field,
        mark:
          field.proto?.number ??
          JSON.stringify([index, field.type], (key, value) => (key === 'doc' ? undefined : value)),
      };
    }),
  );
  return new Map(
    paired(marked, ({ mark }) => mark).flatMap(([, versions]) =>
      isInBoth(versions) ? [mapBoth(versions, ({ field }) => field)] : [],
    ),
  );
}

/** The formats that cannot read a record without this field. */
function needing({ optional, emptyWhenAbsent, defaultWhenAbsent, type }: Field): Formats {
  const mayBeEmpty = !('facets' in type && type.facets?.minLength);
  return optional || (emptyWhenAbsent && mayBeEmpty) || defaultWhenAbsent !== undefined ? NONE : ALL;
}

function comparePresence(
  comparison: Comparison,
  path: string,
  records: Versions<RecordType>,
  fields: Versions<Field | undefined>,
): void {
  const field = (fields[0] ?? fields[1]) as Field;
  const sides = mapBoth(records, (record, side) => ({ record, hasField: fields[side] !== undefined }));
  const description = `${needing(field) === ALL ? 'required' : 'optional'} field ${fields[0] ? 'removed' : 'added'}`;
  // The other version takes the name for one of its other properties.
  const isOpen = sides.some(
    ({ record, hasField }) =>
      !hasField && record.fields.some(({ xml }) => xml?.role === 'anyAttribute') && field.xml?.role === 'attribute',
  );
  if (isOpen || sides.some(({ record, hasField }) => !hasField && record.rest)) {
    comparison.report(path, `${description}, where the other version allows any`, ALL, true);
    return;
  }
  comparison.judge(path, description, sides, (writer, reader) => {
    if (!writer.hasField) return needing(field);
    const isSkippable = field.xml?.role !== 'text' && field.xml?.role !== 'nil';
    if (comparison.isTolerant && isSkippable) return NONE;
    return reader.record.fields.some(({ proto }) => proto?.unknown) ? except(ALL, PROTOBUF) : ALL;
  });
}

function compareField(comparison: Comparison, path: string, fields: Versions<Field>): void {
  const { models } = comparison;
  const roles = mapBoth(fields, ({ xml }) => (xml?.role === 'children' ? 'element' : xml?.role));
  if (isInBoth(roles) && !isSame(roles)) comparison.report(path, transition('in XML,', roles), XML);
  const [old, now] = mapBoth(fields, ({ xml }) => xml);
  if (old?.role === 'attribute' && now?.role === 'attribute') {
    compareNames(comparison, path, [old, now]);
    compareValues(comparison, path, [old, now], ALL);
  } else if (old?.role === 'anyAttribute' && now?.role === 'anyAttribute')
    compareWildcards(comparison, path, [old.wildcard, now.wildcard]);
  else if (
    !isSame(roles) &&
    [old, now].some((xml) => xml?.role === 'attribute' && (xml.fixed ?? xml.default) !== undefined)
  ) {
    comparison.report(path, 'the attribute has a default or fixed value', ALL, true);
  }
  if (old?.role === 'children' && now?.role === 'children' && !old.repeated !== !now.repeated) {
    compareRepetition(comparison, path, fields);
    return;
  }

  const optional = mapBoth(fields, (field) => field.optional === true);
  constrainAt(comparison, path)(optional[1] ? 'now optional' : 'now required', optional, (writer) => !writer);
  const defaults = mapBoth(fields, (field) => field.defaultWhenAbsent);
  if (isInBoth(defaults) && !isSame(defaults)) comparison.report(path, transition('default', defaults), ALL);
  const areLists = fields.every(({ type }, side) => resolve(models[side], type).kind === 'list');
  const repeats = mapBoth(fields, (field, side) => repeatedList(models[side], field) !== undefined);
  if (areLists && !models[1].xml && !isSame(repeats)) {
    comparison.report(path, `in XML, its items are ${repeats[1] ? 'no longer' : 'now'} wrapped in one element`, XML);
  }
  comparison.descend(
    path,
    mapBoth(fields, ({ type }) => type),
  );
}

/** An element that may now repeat, or no longer. The documents can stay the same, though the value is a list on one side. */
function compareRepetition(comparison: Comparison, path: string, fields: Versions<Field>): void {
  const counts = mapBoth(fields, ({ type, optional, emptyWhenAbsent }) => {
    if (!emptyWhenAbsent || type.kind !== 'list') return { item: type, min: optional ? 0 : 1, max: 1 };
    return { item: type.item, min: type.facets?.minLength ?? 0, max: type.facets?.maxLength ?? Infinity };
  });
  const description = counts[1].max > 1 ? 'now a list' : 'no longer a list';
  comparison.judge(path, description, counts, (writer, reader) =>
    writer.min >= reader.min && writer.max <= reader.max ? except(ALL, XML) : ALL,
  );
  comparison.descend(
    path,
    mapBoth(counts, ({ item }) => item),
  );
}

/** Only an XSD's sequence insists on an order. What it does to Protobuf's numbers shows in the layout. */
function compareOrder(
  comparison: Comparison,
  path: string,
  records: Versions<RecordType>,
  common: ReadonlySet<string>,
): void {
  const sides = mapBoth(records, ({ fields, content }) => ({
    order: fields.filter(({ name, xml }) => common.has(name) && xml?.role !== 'attribute').map(({ name }) => name),
    isFree: content === undefined || content.kind === 'all',
  }));
  const shared = new Set(sides[0].order.length < sides[1].order.length ? sides[0].order : sides[1].order);
  const isReordered = !isSame(mapBoth(sides, ({ order }) => order.filter((name) => shared.has(name))));
  if (!isReordered && (sides[0].isFree === sides[1].isFree || shared.size < 2)) return;
  const description = isReordered
    ? 'fields reordered'
    : `the order of elements is ${sides[1].isFree ? 'now' : 'no longer'} free`;
  comparison.judge(path, description, sides, (_, reader) => (reader.isFree ? NONE : XML));
}

function compareRest(comparison: Comparison, path: string, records: Versions<RecordType>): void {
  const rests = mapBoth(records, ({ rest }) => rest);
  if (isInBoth(rests)) comparison.descend(`${path}{}`, rests);
  else
    constrainAt(comparison, path)(
      `other properties ${rests[1] ? 'now' : 'no longer'} allowed`,
      rests,
      (writer) => !writer || comparison.isTolerant,
    );
}

function compareOneofs(
  comparison: Comparison,
  path: string,
  records: Versions<RecordType>,
  renamed: ReadonlyMap<Field, Field>,
): void {
  const newNames = new Map([...renamed].map(([old, now]) => [old.name, now.name]));
  const sides = mapBoth(records, ({ fields, oneofs = [] }) => {
    const current = (name: string): string => newNames.get(name) ?? name;
    const groups = oneofs.map((oneof) => oneof.fields.map(current));
    const groupOf = new Map<string, unknown>(fields.map(({ name }) => [current(name), name]));
    for (const group of groups) for (const name of group) groupOf.set(name, group);
    return { groups, groupOf };
  });
  const fits = mapBoth(sides, ({ groupOf }, side) =>
    sides[1 - side].groups.every(
      (group) => new Set(group.map((name) => groupOf.get(name)).filter((own) => own !== undefined)).size < 2,
    ),
  );
  if (!fits.every(Boolean))
    comparison.judge(path, 'fields moved into or out of a oneof', fits, (writerFits) => (writerFits ? NONE : ALL));
}
