import { allowsNamespace, leavesOf } from '../../rosetta/content/particles.js';
import type { RecordType } from '../../rosetta/model/types.js';
import type {
  AttributeDeclaration,
  ElementDeclaration,
  IdentityConstraint,
  ValueConstraint,
  Wildcard,
  XmlName,
} from '../../rosetta/model/xml-notes.js';
import { expandedName, splitExpandedName } from '../../rosetta/xml/names.js';
import { groupBy } from '../xsd/collections.js';
import {
  ALL,
  type Formats,
  isInBoth,
  isSame,
  mapBoth,
  NONE,
  paired,
  transition,
  type Versions,
  XML,
} from './changes.js';
import type { Comparison } from './comparison.js';
import { slotOf } from './content.js';
import { constrainAt } from './facets.js';

const quoted = (text: string | undefined): string | undefined =>
  text === undefined ? undefined : JSON.stringify(text);

export function compareNames(comparison: Comparison, path: string, names: Versions<XmlName>): void {
  const locals = mapBoth(names, ({ name }) => name);
  if (!isSame(locals)) comparison.report(path, transition('XML name', locals), XML);
  const namespaces = mapBoth(names, ({ namespace }) => namespace || undefined);
  const description = transition('namespace', namespaces);
  // A new namespace is one change, though every element has it.
  if (!isSame(namespaces) && comparison.isFirst(description)) comparison.report(path, description, XML);
}

/** A default says what it means to leave a value out: an attribute in any format, and an element's text in XML. */
export function compareValues(
  comparison: Comparison,
  path: string,
  versions: Versions<ValueConstraint>,
  formats: Formats,
): void {
  const defaults = mapBoth(versions, (constraint) => quoted(constraint.default));
  if (!isSame(defaults)) comparison.report(path, transition('default', defaults), formats);
  const fixed = mapBoth(versions, (constraint) => quoted(constraint.fixed));
  constrainAt(comparison, path)(transition('fixed value', fixed), fixed, (_, reader) => reader === undefined);
}

/** All but the type and whether it is nillable, which the field that holds it says too. */
export function compareElements(comparison: Comparison, path: string, elements: Versions<ElementDeclaration>): void {
  compareNames(comparison, path, elements);
  compareValues(comparison, path, elements, XML);
  const constrain = constrainAt(comparison, path);
  const blocks = mapBoth(elements, ({ block }) => block?.join(' and '));
  constrain(transition('block of', blocks), blocks, (writer = '', reader = '') => writer.includes(reader));
  const constraints = mapBoth(elements, ({ identity = [] }) => identity);
  for (const [, versions] of paired(constraints, ruleOf)) {
    if (isInBoth(versions)) continue;
    const { kind, name } = (versions[0] ?? versions[1]) as IdentityConstraint;
    constrain(
      `${kind} ${splitExpandedName(name).name} ${versions[0] ? 'removed' : 'added'}`,
      versions,
      (writer) => writer !== undefined,
    );
  }

  function ruleOf({ kind, selector, fields, refer }: IdentityConstraint): string {
    return JSON.stringify([kind, selector, fields, refer]);
  }
}

const STRICTNESS = ['skip', 'lax', 'strict'];

export function compareWildcards(comparison: Comparison, path: string, wildcards: Versions<Wildcard>): void {
  const constrain = constrainAt(comparison, path);
  const show = ({ namespaces, except }: Wildcard): string => {
    const listed = namespaces
      .map((namespace) => namespace || 'none')
      .sort()
      .join(', ');
    return except ? (listed ? `all but ${listed}` : 'all') : listed;
  };
  if (!isSame(mapBoth(wildcards, show))) {
    constrain(transition('wildcard namespaces', mapBoth(wildcards, show)), wildcards, (writer, reader) =>
      writer.except
        ? reader.except === true && reader.namespaces.every((namespace) => !allowsNamespace(writer, namespace))
        : writer.namespaces.every((namespace) => allowsNamespace(reader, namespace)),
    );
  }
  const modes = mapBoth(wildcards, ({ process }) => process);
  constrain(
    transition('processContents', modes),
    modes,
    (writer, reader) => STRICTNESS.indexOf(writer) >= STRICTNESS.indexOf(reader),
  );
  if (!modes.includes('skip')) compareGlobals(comparison, wildcards);
}

/** Open content is checked against whichever global declarations it happens to match. */
export function compareGlobals(comparison: Comparison, wildcards?: Versions<Wildcard>): void {
  if (!comparison.isFirst(`globals ${JSON.stringify(wildcards)}`)) return;
  for (const kind of ['elements', 'attributes'] as const) {
    const globals = mapBoth(comparison.models, ({ xml }): readonly AttributeDeclaration[] => xml?.[kind] ?? []);
    for (const [name, versions] of paired(globals, (global) => expandedName(global.namespace, global.name))) {
      const { namespace, name: path } = splitExpandedName(name);
      const isReachable = !wildcards || wildcards.some((wildcard) => allowsNamespace(wildcard, namespace));
      if (!isReachable || !comparison.isFirst(`${kind} ${name}`)) continue;
      if (isInBoth(versions)) compareGlobal(comparison, `/${path}`, versions);
      else
        comparison.report(
          `/${path}`,
          `global ${name} ${versions[0] ? 'removed' : 'added'}, and open content may hold it`,
          ALL,
          true,
        );
    }
  }
}

function compareGlobal(comparison: Comparison, path: string, versions: Versions<ElementDeclaration>): void {
  compareElements(comparison, path, versions);
  const abstract = mapBoth(versions, (element) => element.abstract === true);
  constrainAt(comparison, path)(`${abstract[1] ? 'now' : 'no longer'} abstract`, abstract, (writer) => writer);
  comparison.descend(
    path,
    mapBoth(versions, ({ type, nillable }) => (nillable ? { kind: 'nullable', type } : type)),
  );
}

/** The declarations behind the fields that hold a record's children. */
export function compareChildren(comparison: Comparison, path: string, records: Versions<RecordType>): void {
  const leaves = mapBoth(records, ({ content }) => leavesOf(content));
  const wildcards = mapBoth(leaves, (all) => all.flatMap((leaf) => (leaf.kind === 'wildcard' ? [leaf.wildcard] : [])));
  for (const [slot, versions] of paired(
    mapBoth(leaves, (all) => groupBy(all, slotOf)),
    ([key]) => key,
  )) {
    const at = `${path}.${slot}`;
    const [old = [], now = []] = mapBoth(versions, (group) => group?.[1]);
    for (let index = 0; old.length > 0 && now.length > 0 && index < Math.max(old.length, now.length); index++) {
      const [one, other] = [old, now].map((group) => group[Math.min(index, group.length - 1)]);
      if (one.kind === 'element' && other.kind === 'element')
        compareElements(comparison, at, [one.element, other.element]);
      else if (one.kind === 'wildcard' && other.kind === 'wildcard')
        compareWildcards(comparison, at, [one.wildcard, other.wildcard]);
    }
    const [leaf] = [...old, ...now];
    const lacking = old.length === 0 ? 0 : now.length === 0 ? 1 : undefined;
    if (lacking === undefined || leaf.kind !== 'element') continue;
    if (wildcards[lacking].some((wildcard) => allowsNamespace(wildcard, leaf.element.namespace))) {
      comparison.judge(
        at,
        'a wildcard of the other version can hold an element of this name',
        [0, 1],
        (writer) => (writer === lacking ? ALL : NONE),
        true,
      );
    }
  }
}
