import type { RosettaError } from '../../../rosetta/error.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { entryOf, groupBy } from '../collections.js';
import { stronglyConnected } from '../graph.js';
import { type DocumentSet, describeNamespace, HOW_TO_SUPPLY, type SchemaDocument } from '../sources/documents.js';
import { isSameDefinition } from '../syntax/same-definition.js';
import {
  childrenOf,
  declaredName,
  nameKey,
  placeOf,
  referencedName,
  type SchemaNode,
  schemaError,
  subtree,
} from '../syntax/schema-node.js';
import { isXsd11, needsXsd11 } from '../syntax/versioning.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import { selfReferences } from './redefine.js';

/** Names have to be unique only within one of these. */
export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup' | 'notation';

const spaceOf = ({ kind }: SchemaNode): SymbolSpace => (kind.endsWith('Type') ? 'type' : (kind as SymbolSpace));

export const isBuiltInType = ({ namespace, name }: XmlName): boolean =>
  namespace === XSD_NAMESPACE && BUILT_IN_TYPES.has(name);

/** The global definitions and declarations of all the documents, after xs:redefine, and the references among them. */
export class Definitions {
  private readonly spaces = new Map<SymbolSpace, Map<string, SchemaNode>>();
  /** From a redefinition's references to itself, to the definition that it replaces. */
  private readonly redirected = new Map<SchemaNode, SchemaNode>();
  private readonly replaced = new Set<SchemaNode>();
  private readonly documents: ReadonlyMap<SchemaNode | undefined, SchemaDocument>;
  private readonly missing: DocumentSet['missing'];
  private readonly byKind: ReadonlyMap<string, SchemaNode[]>;

  constructor({ documents, missing }: DocumentSet) {
    this.documents = new Map(documents.map((document) => [document.root, document]));
    this.missing = missing;
    for (const { root } of documents) {
      for (const node of root.children) if (node.attributes.name !== undefined) this.declare(node);
    }
    for (const { root } of stronglyConnected(documents, (document) => document.parts).flat()) {
      for (const redefine of childrenOf(root, 'redefine')) for (const node of redefine.children) this.redefine(node);
    }
    const inForce = [...this.spaces.values()].flatMap((space) => [...space.values()]);
    const nodes = [...inForce, ...this.replaced].flatMap((node) => subtree(node));
    this.byKind = groupBy(nodes, (node) => (node.attributes.ref === undefined ? node.kind : 'reference'));
  }

  globals(space: SymbolSpace): SchemaNode[] {
    return [...this.space(space).values()];
  }

  /** Every node of a kind that is not a mere reference: global, local and replaced ones. */
  all(kind: string): readonly SchemaNode[] {
    return this.byKind.get(kind) ?? [];
  }

  isReplaced(node: SchemaNode): boolean {
    return this.replaced.has(node);
  }

  /** What a QName in one of the node's attributes refers to. Built-in types are not found here. */
  find(space: SymbolSpace, node: SchemaNode, qname: string | undefined): SchemaNode | undefined {
    if (qname === undefined) return undefined;
    return this.redirected.get(node) ?? this.space(space).get(nameKey(referencedName(node, qname)));
  }

  /** What the node's `ref` attribute refers to. */
  target(node: SchemaNode): SchemaNode {
    const { ref = '' } = node.attributes;
    const found = this.find(spaceOf(node), node, ref);
    if (!found) throw this.undefinedError(spaceOf(node), node, ref);
    return found;
  }

  /** Whether an include or import of this namespace led nowhere. */
  isIncomplete(namespace: string): boolean {
    return this.missing.has(namespace);
  }

  undefinedError(space: SymbolSpace, node: SchemaNode, qname: string): RosettaError {
    const wanted = referencedName(node, qname);
    if (space === 'type' && wanted.namespace === XSD_NAMESPACE && isXsd11('types', wanted.name)) {
      return schemaError(node, needsXsd11(`the type ${qname}`));
    }
    const reason = `the ${space} ${nameKey(wanted)} is not defined; ${this.adviceOn(space, wanted)}`;
    return this.missing.get(wanted.namespace) ?? schemaError(node, reason);
  }

  private adviceOn(space: SymbolSpace, { namespace, name }: XmlName): string {
    const namesake = this.globals(space).find((node) => node.attributes.name === name);
    const isBuiltIn = space === 'type' && BUILT_IN_TYPES.has(name);
    const elsewhere = namesake?.scope.namespace ?? (isBuiltIn ? XSD_NAMESPACE : undefined);
    if (elsewhere !== undefined) return `there is one among ${describeNamespace(elsewhere)}, so check the prefix`;
    const isLoaded = [...this.documents.values()].some(({ root }) => root.scope.namespace === namespace);
    if (isLoaded || (space === 'type' && namespace === XSD_NAMESPACE)) {
      return 'check the spelling, or include the schema that defines it';
    }
    return `no schema for ${describeNamespace(namespace)} is loaded: ${HOW_TO_SUPPLY}`;
  }

  private space(space: SymbolSpace): Map<string, SchemaNode> {
    return entryOf(this.spaces, space, () => new Map());
  }

  private declare(node: SchemaNode): void {
    const name = declaredName(node);
    // The schema for schemas, which some vocabularies import, spells out the built-in types.
    if (spaceOf(node) === 'type' && isBuiltInType(name)) return;
    const earlier = entryOf(this.space(spaceOf(node)), nameKey(name), () => node);
    if (earlier === node || this.isSecondCopy(node, earlier)) return;
    const what = `the ${spaceOf(node)} ${nameKey(name)}`;
    throw schemaError(node, `${what} is already defined at ${placeOf(earlier)}; rename or remove one of the two`);
  }

  /** Sets of schemas often ship their own copies, or editions, of a namespace that they share. The first one counts. */
  private isSecondCopy(node: SchemaNode, earlier: SchemaNode): boolean {
    if (node.scope === earlier.scope) return false;
    const importedBy = this.documents.get(node.parent)?.importedBy;
    const isOtherImport = importedBy !== undefined && importedBy !== this.documents.get(earlier.parent)?.importedBy;
    return isOtherImport || isSameDefinition(node, earlier);
  }

  private redefine(node: SchemaNode): void {
    const space = this.space(spaceOf(node));
    const key = nameKey(declaredName(node));
    const original = space.get(key);
    if (original?.kind !== node.kind) {
      const location = node.parent?.attributes.schemaLocation;
      throw schemaError(node, `cannot redefine the ${node.kind} ${key}, because ${location} does not define it`);
    }
    if (original.parent && node.parent && isSameDefinition(original.parent, node.parent)) return;
    for (const reference of selfReferences(node)) this.redirected.set(reference, original);
    this.replaced.add(original);
    space.set(key, node);
  }
}

/** Orders definitions so that each comes after those that it is built from. */
export function inDependencyOrder(
  nodes: readonly SchemaNode[],
  dependenciesOf: (node: SchemaNode) => (SchemaNode | undefined)[],
): SchemaNode[] {
  const dependencies = new Map<SchemaNode, SchemaNode[]>();
  const sameKind = (node: SchemaNode): SchemaNode[] =>
    entryOf(dependencies, node, () =>
      dependenciesOf(node).filter((other): other is SchemaNode => other?.kind === node.kind),
    );

  return stronglyConnected(nodes, sameKind).map((cycle) => {
    const [first] = cycle;
    if (cycle.length === 1 && !sameKind(first).includes(first)) return first;
    const names = cycle.flatMap((node) => node.attributes.name ?? []);
    const chain = [...names.slice(0, 10), names[0]].join(' -> ');
    throw schemaError(first, `the ${first.kind} ${names[0]} is defined in terms of itself: ${chain}`);
  });
}
