import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import {
  type FieldLayout,
  type FieldType,
  type Layout,
  type MessageLayout,
  messageNamed,
} from '../../rosetta/engines/protobuf/layout/layout.js';
import { isInBoth, isSame, mapBoth, NONE, PROTOBUF, paired, transition, type Versions } from './changes.js';
import type { Comparison } from './comparison.js';

/** What changes in the bytes, where the values stay as they were. */
export function compareLayouts(comparison: Comparison, path: string): void {
  const layouts = mapBoth(comparison.models, layoutOf);
  const fingerprints = mapBoth(layouts, ({ fingerprint }) => fingerprint?.toString(16).padStart(8, '0'));
  if (isInBoth(fingerprints) && !isSame(fingerprints)) {
    const advice = 'a lock file or pinned field numbers would keep it';
    comparison.report(path, `${transition('Protobuf layout fingerprint', fingerprints)}; ${advice}`, PROTOBUF);
    return;
  }
  const pending = new Map<string, Versions<string>>();
  const visit = (names: Versions<string>): unknown => pending.set(names.join(), names);
  visit(mapBoth(layouts, ({ root }) => root));
  for (const names of pending.values()) {
    compareMessages(
      comparison,
      mapBoth(layouts, (layout: Layout, side) => messageNamed(layout, names[side])),
      visit,
    );
  }
}

type Visit = (names: Versions<string>) => void;

function compareMessages(comparison: Comparison, messages: Versions<MessageLayout>, visit: Visit): void {
  const { name } = messages[1];
  const shapes = mapBoth(messages, ({ shape }) => shape);
  if (!isSame(shapes)) {
    comparison.report(name, transition('Protobuf message', shapes), PROTOBUF);
    return;
  }
  const fields = mapBoth(messages, (message) => message.fields);
  const identities = mapBoth(fields, (all) => new Map(all.map((field) => [identityOf(field), field])));
  const hasMoved = (field: FieldLayout | undefined, to: 0 | 1): boolean =>
    field !== undefined && identities[to].has(identityOf(field));
  for (const [number, versions] of paired(fields, (field) => field.number)) {
    const [old, now] = versions;
    const isSameField = old && now && identityOf(old) === identityOf(now);
    if (old && !isSameField && hasMoved(old, 1)) {
      const moved = identities[1].get(identityOf(old)) as FieldLayout;
      comparison.report(
        `${name}.${moved.key ?? moved.name}`,
        transition('Protobuf field number', [number, moved.number]),
        PROTOBUF,
      );
    } else if (isInBoth(versions) && (isSameField || !hasMoved(now, 0))) {
      const path = `${name}.${versions[1].key ?? versions[1].name}`;
      // A field that keeps a number from its schema under another name has been reported as renamed.
      if (isSameField || versions.every((field) => field.key !== undefined && !field.positional))
        compareFields(comparison, path, versions, visit);
      else
        comparison.report(
          path,
          `takes the Protobuf field number ${number} of ${versions[0].key ?? versions[0].name}`,
          PROTOBUF,
        );
    }
  }
}

// The members of a union are named after types, and the names of types do not count.
const identityOf = ({ key, label, number, name }: FieldLayout): string | number =>
  key === undefined ? (label === 'oneof' ? number : `#${name}`) : `.${key}`;

function compareFields(comparison: Comparison, path: string, fields: Versions<FieldLayout>, visit: Visit): void {
  const forms = mapBoth(fields, (field) => formOf(field, typeName(field.type)));
  const [old, now] = mapBoth(fields, ({ type }) => type);
  if (!isSame(forms)) {
    const isReadAlike = isSame(
      mapBoth(fields, (field) => formOf({ ...field, label: labelOnWire(field) }, encodingOf(field.type))),
    );
    comparison.report(path, transition('Protobuf field', forms), isReadAlike ? NONE : PROTOBUF);
  }
  if (old.kind === 'message' && now.kind === 'message') visit([old.name, now.name]);
}

function formOf({ label, mapKey, delimited }: FieldLayout, type: string): string {
  if (label === 'map') return `map<${mapKey ?? 'string'}, ${type}>`;
  return [label === 'required' ? '' : label, delimited ? 'group' : type].join(' ').trim();
}

const typeName = (type: FieldType): string => (type.kind === 'message' ? 'message' : type.proto);

/** A message that is there is always written, while a scalar without presence is left out when it has its default. */
const labelOnWire = ({ label, type }: FieldLayout): FieldLayout['label'] =>
  label === 'required' && type.kind === 'message' ? 'optional' : label;

/** Integers of one encoding are written alike, and the bounds of the schema say which values there are. */
const encodingOf = (type: FieldType): string =>
  typeName(type)
    .replace(/^u?int\d+$/, 'varint')
    .replace(/^sint\d+$/, 'zigzag');
