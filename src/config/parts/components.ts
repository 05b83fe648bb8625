import { isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import { type ComponentPlan, ComponentReference } from '../../services/plan.js';
import type { Entry } from '../entry.js';
import { type Link, sortLinked } from '../loops.js';
import { importReference, isModuleReference } from '../modules.js';
import { checked } from '../schema/check.js';
import { COMPONENT } from '../schema/common.js';

/** A group's components, each after those that it refers to. */
export async function readComponents(section: Entry): Promise<ComponentPlan[]> {
  const entries = section.members();
  const names = entries.map(({ name }) => name);
  const plans = new Map<string, ComponentPlan>();
  const links = new Map<string, Link[]>();
  for (const entry of entries) {
    const references: Entry[] = [];
    plans.set(entry.name, await readComponent(entry, references));
    const known = references.filter((reference) => reference.isOneOf(names, 'component'));
    links.set(
      entry.name,
      known.map((reference) => ({ to: reference.value as string, entry: reference })),
    );
  }
  return sortLinked(links, 'components refer to each other in a cycle').flatMap((name) => plans.get(name) ?? []);
}

async function readComponent(entry: Entry, references: Entry[]): Promise<ComponentPlan> {
  const { name } = entry;
  const keys = entry.members().map((member) => member.name);
  // A user's own object may well have a method named `use`.
  const isUse = entry.has('use') && keys.every((key) => key === 'use' || key === 'properties');
  if (!entry.place && !isUse && !isModuleReference(entry)) return { name, source: entry.value, properties: {} };

  const { use, properties = {} } = checked<{ use: unknown; properties: PlainObject }>(entry, COMPONENT);
  if (isPlainObject(entry.value) && entry.has('use') === entry.has('module') && !entry.origin?.isBroken) {
    entry.reject('expected either "module" or "use"');
  }
  const source = entry.has('module') ? await importReference(entry, [name, 'default']) : use;
  const members = Object.keys(properties).map((key) => [
    key,
    withReferences(entry.at('properties').at(key), references),
  ]);
  return { name, source, properties: Object.fromEntries(members) };
}

/** Replaces each `{ ref: NAME }`. A value without any stays the very same one. */
function withReferences(entry: Entry, references: Entry[], ancestors: readonly unknown[] = []): unknown {
  const { value } = entry;
  if (ancestors.includes(value)) return value;
  const children = Array.isArray(value) ? entry.items() : entry.members();
  const [first] = children;
  if (children.length === 1 && first.key === 'ref' && typeof first.value === 'string') {
    references.push(first);
    return new ComponentReference(first.value);
  }
  const values = children.map((child) => withReferences(child, references, [...ancestors, value]));
  if (values.every((replaced, index) => Object.is(replaced, children[index].value))) return value;
  return Array.isArray(value) ? values : Object.fromEntries(children.map(({ name }, index) => [name, values[index]]));
}
