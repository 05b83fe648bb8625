import { compact } from '../collections.js';
import { childrenOf, ruledOut, type SchemaNode, schemaError, words } from '../syntax/schema-node.js';
import { ANY_SIMPLE_TYPE } from './built-in-types.js';
import type { SimpleDefinition } from './component.js';
import { inDependencyOrder } from './definitions.js';
import { applyFacets } from './facets.js';
import { checkNotFinal, describeType, type TypeTable, typeNodeOf } from './type-table.js';

const ANONYMOUS = { variety: 'simple', base: ANY_SIMPLE_TYPE, derivation: 'restriction', final: [] } as const;

export function buildSimpleTypes(table: TypeTable): void {
  const { definitions } = table;
  const dependenciesOf = ({ children: [derivation] }: SchemaNode): (SchemaNode | undefined)[] => {
    const { base, itemType, memberTypes } = derivation.attributes;
    const named = words(base ?? itemType ?? memberTypes).map((qname) => definitions.find('type', derivation, qname));
    return [...named, ...childrenOf(derivation, 'simpleType')];
  };

  for (const node of inDependencyOrder(definitions.all('simpleType'), dependenciesOf)) {
    const derived = derive(node.children[0], table);
    const name = table.nameOf(node);
    table.add(node, {
      ...derived,
      key: table.keyOf(node),
      name,
      final: name ? ruledOut(node, 'final') : [],
      type: compact({ ...derived.type, doc: node.doc }),
    });
  }
}

function derive(node: SchemaNode, table: TypeTable): SimpleDefinition {
  if (node.kind === 'union') return unionOf(node, table);
  const source = table.simpleOf(node, node.kind === 'list' ? 'itemType' : 'base') ?? ANY_SIMPLE_TYPE;
  checkNotFinal(node, source, node.kind);
  return node.kind === 'list' ? listOf(node, source) : restrictionOf(node, source, table);
}

/** The anonymous type that the facets among the node's children make of a base. */
export function restrictionOf(node: SchemaNode, base: SimpleDefinition, table: TypeTable): SimpleDefinition {
  const { members, holdsQName, holdsList, isLong } = base;
  return { ...ANONYMOUS, base, members, holdsQName, holdsList, isLong, type: applyFacets(node, base, table.values) };
}

function listOf(node: SchemaNode, item: SimpleDefinition): SimpleDefinition {
  if (item.holdsList)
    throw schemaError(node, `the items of a list may not be lists, as those of ${describeType(item)} are`);
  const type = { kind: 'list', item: typeNodeOf(item), simple: true } as const;
  return { ...ANONYMOUS, type, holdsQName: item.holdsQName, holdsList: true };
}

function unionOf(node: SchemaNode, table: TypeTable): SimpleDefinition {
  const members = [
    ...words(node.attributes.memberTypes).map((qname) => table.simpleNamed(node, qname)),
    ...node.children.map((child) => table.definedBy(child) as SimpleDefinition),
  ];
  if (members.length === 0) throw schemaError(node, 'xs:union needs at least one member type');
  for (const member of members) checkNotFinal(node, member, 'union');
  return {
    ...ANONYMOUS,
    type: { kind: 'union', members: members.map(typeNodeOf), simple: true },
    members,
    holdsQName: members.some((member) => member.holdsQName),
    holdsList: members.some((member) => member.holdsList),
  };
}
