import { rootName } from '../../rosetta/engines/xml/natural/layout.js';
import type { Model } from '../../rosetta/model/types.js';
import {
  ALL,
  type Change,
  type Formats,
  isInBoth,
  isSame,
  mapBoth,
  NONE,
  transition,
  WITH_RECORD,
  XML,
} from './changes.js';
import { Comparison } from './comparison.js';
import { compareElements } from './declarations.js';
import { compareLayouts } from './protobuf.js';
import { compareRecordLayouts } from './record-layout.js';
import { compareTypes, descend } from './types.js';

export type { Change } from './changes.js';

export interface DiffOptions {
  /** The formats that count. By default, all that both schemas have. */
  readonly formats?: Formats;
  /** Readers decode with `onUnknown`, so a field that they do not know does not break them. */
  readonly tolerant?: boolean;
}

export const isBreaking = (change: Change): boolean =>
  change.breaksOldWriters.length + change.breaksOldReaders.length > 0;

export const formatsOf = (old: Model, now: Model): Formats => (old.record && now.record ? WITH_RECORD : ALL);

/** The changes from one schema to another, in the order in which they are met from the root. */
export function diffModels(
  old: Model,
  now: Model,
  { formats = formatsOf(old, now), tolerant = false }: DiffOptions = {},
): Change[] {
  const comparison: Comparison = new Comparison([old, now], tolerant, (path, nodes) =>
    descend(comparison, path, nodes),
  );
  const path = now.xml?.root?.name ?? now.name ?? '(root)';
  compareRoots(comparison, path);
  comparison.descend(path, [old.root, now.root]);
  for (const pair of comparison.pairs) {
    comparison.current = pair;
    compareTypes(comparison, pair);
  }
  comparison.finish();
  if (formats.includes('protobuf')) compareLayouts(comparison, path);
  if (formats.includes('record') && old.record && now.record)
    compareRecordLayouts(comparison, path, [old.record, now.record]);

  const chosen = (broken: Formats): Formats => broken.filter((format) => formats.includes(format));
  const changes = comparison.changes.map((change) => ({
    ...change,
    breaksOldWriters: chosen(change.breaksOldWriters),
    breaksOldReaders: chosen(change.breaksOldReaders),
  }));
  return [...new Map(changes.map((change) => [JSON.stringify(change), change])).values()];
}

function compareRoots(comparison: Comparison, path: string): void {
  const { models } = comparison;
  const roots = mapBoth(models, ({ xml }) => xml?.root);
  if (isInBoth(roots)) compareElements(comparison, path, roots);
  if (!models[0].xml !== !models[1].xml) {
    const description = 'only one version is an XSD, which has its own XML and allows only the characters of XML';
    comparison.judge(path, description, models, (_, reader) => (reader.xml ? ALL : XML), true);
  } else if (!roots[0] !== !roots[1]) comparison.report(path, 'only one version has a single root element', XML);
  else if (models[0].name !== models[1].name) {
    comparison.judge(path, transition('root element', mapBoth(models, rootName)), models, (writer, reader) =>
      reader.name === undefined || rootName(writer) === rootName(reader) ? NONE : XML,
    );
  }
  if (!isSame(mapBoth(models, ({ rules }) => rules))) {
    comparison.judge(
      path,
      'JSON Schema keywords beyond the type model differ',
      models,
      (_, reader) => (reader.rules ? ALL : NONE),
      true,
    );
  }
}
