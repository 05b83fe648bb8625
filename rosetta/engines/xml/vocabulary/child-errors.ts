import type { ContentState, Transition } from '../../../content/content-model.js';
import { describeWildcard, leavesOf, listAlternatives, sharesSlot } from '../../../content/particles.js';
import { invalid } from '../../../fault.js';
import type { LeafParticle, Particle } from '../../../model/xml-notes.js';
import { readGenericElement } from './generic-reader.js';
import type { Reading } from './reading.js';

const MAX_SKIPPED_CHILDREN = 8;

/** For each local name in a content model, the namespaces that it is declared in. */
export type DeclaredChildren = ReadonlyMap<string, readonly string[]>;

export function declaredChildren(content: Particle | undefined): DeclaredChildren {
  const declared = new Map<string, string[]>();
  for (const leaf of leavesOf(content)) {
    if (leaf.kind !== 'element') continue;
    const { name, namespace } = leaf.element;
    declared.set(name, [...(declared.get(name) ?? []), namespace]);
  }
  return declared;
}

// Thousands of unknown children can each meet the same thousands of alternatives.
const expectations = new WeakMap<object, string>();

function expectationAt<Slot>(state: ContentState<Slot>): string {
  let expectation = expectations.get(state);
  if (expectation === undefined) {
    const alternatives = [...state.expected().map(describeLeaf), ...(state.mayEnd ? ['the end tag'] : [])];
    expectation = `expected ${listAlternatives(alternatives)}`;
    expectations.set(state, expectation);
  }
  return expectation;
}

/**
 * Deals with a child that may not come here. If it would fit once some required children were there, those are
 * reported as missing and it is read after all. Otherwise it is reported, for the caller to pass over.
 */
export function refuseChild<Slot>(
  reading: Reading,
  state: ContentState<Slot>,
  declared: DeclaredChildren,
): Transition<Slot> | undefined {
  const { reader } = reading;
  const { namespace, name, offset } = reader;
  const namespaces = declared.get(name) ?? [];
  const isDeclared = namespaces.includes(namespace);

  const skipped: ContentState<Slot>[] = [];
  for (let at: typeof state | undefined = state; isDeclared && at && skipped.length < MAX_SKIPPED_CHILDREN; ) {
    skipped.push(at);
    at = at.skipRequired();
    const transition = at?.take(namespace, name);
    if (!transition) continue;
    for (const earlier of skipped) refuseMissing(reading, earlier, `<${name}>`);
    return transition;
  }

  const place = { ...reading.place(name), offset };
  const expectation = expectationAt(state);
  if (isDeclared) reading.refuse(invalid(`is out of place or repeated; ${expectation}`), place);
  else {
    const reason =
      namespaces.length > 0
        ? `is in ${describeNamespace(namespace)}; expected it in ${describeNamespace(namespaces[0])}`
        : `is not in the schema; ${expectation}`;
    reading.meetUnknown(reason, place, () => readGenericElement(reader));
  }
  return undefined;
}

export function refuseEnd<Slot>(reading: Reading, state: ContentState<Slot>): void {
  let at: typeof state | undefined = state;
  for (let count = 0; at && !at.mayEnd && count < MAX_SKIPPED_CHILDREN; count++) {
    refuseMissing(reading, at, 'the end tag');
    at = at.skipRequired();
  }
}

function refuseMissing<Slot>(reading: Reading, state: ContentState<Slot>, found: string): void {
  const required = state.required();
  const [first] = required;
  const isOneField = first && required.every((leaf) => sharesSlot(leaf, first));
  const reason = `expected ${listAlternatives(required.map(describeLeaf))}, found ${found}`;
  const place = isOneField ? reading.place(first.field) : reading.place();
  reading.refuse(invalid(isOneField ? `is required; ${reason}` : reason), { ...place, offset: reading.reader.offset });
}

export const describeNamespace = (namespace: string): string =>
  namespace ? `the namespace ${namespace}` : 'no namespace';

const describeLeaf = (leaf: LeafParticle): string =>
  leaf.kind === 'element' ? `<${leaf.element.name}>` : describeWildcard(leaf.wildcard);
