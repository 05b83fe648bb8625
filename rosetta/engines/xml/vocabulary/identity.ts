import { describe, type Fault, invalid } from '../../../fault.js';
import type { IdentityConstraint, IdentityPath, NameTest, XmlName } from '../../../model/xml-notes.js';
import { splitExpandedName } from '../../../xml/names.js';
import type { IdentityNode, KeyedValue } from './identity-node.js';
import { type Place, type Reading, segmentsOf } from './reading.js';

/** Makes the element that the reader is on the current node. */
export function openNode(reading: Reading): IdentityNode {
  const { reader, node: parent } = reading;
  const frame = reading.currentFrame();
  const node: IdentityNode = {
    namespace: reader.namespace,
    name: reader.name,
    parent,
    segments: parent && frame ? segmentsOf(frame) : reading.place().path,
    offset: reader.offset,
    children: [],
    attributes: [],
    text: undefined,
    isNillable: false,
    tables: undefined,
  };
  parent?.children.push(node);
  reading.node = node;
  return node;
}

/** Checks the constraints that an element declares, once all of it has been read. */
export function closeNode(reading: Reading, node: IdentityNode, constraints: readonly IdentityConstraint[] = []): void {
  for (const constraint of constraints) {
    if (constraint.kind === 'keyref') continue;
    addKeys(node, constraint.name, checkUnique(reading, selectedBy(node, constraint), constraint, new Set()));
  }
  for (const constraint of constraints) if (constraint.kind === 'keyref') checkReferences(reading, node, constraint);
  if (!node.parent) return;
  for (const [name, keys] of node.tables ?? []) addKeys(node.parent, name, keys);
  node.tables = undefined;
}

export function addKeys(node: IdentityNode, name: string, keys: Set<string>): void {
  node.tables ??= new Map();
  const known = node.tables.get(name);
  if (!known) node.tables.set(name, keys);
  else for (const key of keys) known.add(key);
}

/** Adds the keys of these elements to those that the constraint has met. */
export function checkUnique(
  reading: Reading,
  nodes: Iterable<IdentityNode>,
  constraint: IdentityConstraint,
  keys: Set<string>,
): Set<string> {
  for (const { node, key, shown } of rows(reading, nodes, constraint)) {
    if (keys.has(key)) refuse(reading, node, `${shown()} is already used, and ${title(constraint)} wants it unique`);
    keys.add(key);
  }
  return keys;
}

function checkReferences(reading: Reading, scope: IdentityNode, constraint: IdentityConstraint): void {
  const keys = scope.tables?.get(constraint.refer ?? '');
  for (const { node, key, shown } of rows(reading, selectedBy(scope, constraint), constraint)) {
    if (!keys?.has(key)) reading.refuse(dangling(shown(), constraint), placeOf(node));
  }
}

export const dangling = (shown: string, constraint: IdentityConstraint): Fault =>
  invalid(`${shown} is not among the keys of ${splitExpandedName(constraint.refer ?? '').name} (${title(constraint)})`);

export const selectedBy = (scope: IdentityNode, { selector }: IdentityConstraint): Set<IdentityNode> =>
  new Set(selector.flatMap((path) => elementsAt(scope, path)));

interface Row {
  readonly node: IdentityNode;
  readonly key: string;
  shown(): string;
}

export function* rows(reading: Reading, nodes: Iterable<IdentityNode>, constraint: IdentityConstraint): Generator<Row> {
  for (const node of nodes) {
    const values = constraint.fields.map((paths) => fieldValue(node, paths, constraint.kind === 'key'));
    const complaint = values.find((value) => typeof value === 'string');
    if (complaint) refuse(reading, node, `a field of ${title(constraint)} ${complaint}`);
    const found = values.filter((value) => typeof value === 'object');
    if (found.length < values.length) continue;
    const shown = (): string => found.map(({ value }) => showValue(value)).join(', ');
    yield { node, key: JSON.stringify(found.map((value) => value.key)), shown };
  }
}

const showValue = (value: unknown): string => describe(typeof value === 'object' ? String(value) : value);

/** The field's value, undefined when it has none and needs none, or a complaint. */
function fieldValue(
  node: IdentityNode,
  paths: readonly IdentityPath[],
  isKey: boolean,
): KeyedValue | string | undefined {
  const matches = fieldMatches(node, paths);
  if (matches.size > 1) return 'has more than one value';
  const [match] = matches;
  if (!match) return isKey ? 'is missing' : undefined;
  if ('key' in match) return match;
  if (isKey && match.isNillable) return 'is a nillable element';
  return match.text === 'nil' ? undefined : (match.text ?? 'is an element without a simple value');
}

export function fieldMatches(node: IdentityNode, paths: readonly IdentityPath[]): Set<IdentityNode | KeyedValue> {
  return new Set(
    paths.flatMap((path): (IdentityNode | KeyedValue)[] => {
      const { attribute } = path;
      const elements = elementsAt(node, path);
      return attribute ? elements.flatMap((element) => element.attributes.filter(passes(attribute))) : elements;
    }),
  );
}

function elementsAt(from: IdentityNode, { descendant, steps }: IdentityPath): IdentityNode[] {
  let nodes = [from];
  // The loop visits what it appends.
  if (descendant) for (const node of nodes) for (const child of node.children) nodes.push(child);
  for (const step of steps) nodes = nodes.flatMap((node) => node.children.filter(passes(step)));
  return descendant ? nodes.sort((one, other) => one.offset - other.offset) : nodes;
}

function passes(test: NameTest): (name: XmlName) => boolean {
  return ({ namespace, name }) => (test.name ?? name) === name && (test.namespace ?? namespace) === namespace;
}

const title = ({ kind, name }: IdentityConstraint): string => `the ${kind} constraint ${splitExpandedName(name).name}`;

function refuse(reading: Reading, node: IdentityNode, reason: string): void {
  reading.refuse(invalid(reason), placeOf(node));
}

export function placeOf(node: IdentityNode): Place {
  return { path: [...(node.parent ? placeOf(node.parent).path : []), ...node.segments], offset: node.offset };
}
