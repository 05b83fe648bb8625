import type { ValueConstraint } from '../../../rosetta/model/xml-notes.js';
import { known } from '../collections.js';
import {
  childOf,
  declaredName,
  isTrue,
  referencedName,
  ruledOut,
  type SchemaNode,
  schemaError,
} from '../syntax/schema-node.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE } from './built-in-types.js';
import { mayBeTextAlone } from './complex-types.js';
import type { Components, Element, TypeDefinition } from './component.js';
import { type Definitions, inDependencyOrder, isBuiltInType } from './definitions.js';
import { descentOf } from './derivation.js';
import { readIdentityConstraints } from './identity.js';
import { describeType, type TypeTable } from './type-table.js';

export function buildElements(table: TypeTable): Pick<Components, 'elements' | 'globalElements' | 'brokenElements'> {
  const { definitions } = table;
  const identity = readIdentityConstraints(definitions);
  const brokenElements = findBroken(definitions);
  const elements = new Map<SchemaNode, Element>();
  const headOf = (node: SchemaNode): SchemaNode | undefined =>
    definitions.find('element', node, node.attributes.substitutionGroup);

  for (const node of inDependencyOrder(definitions.all('element'), (member) => [headOf(member)])) {
    if (brokenElements.has(node)) continue;
    const headNode = headOf(node);
    if (headNode && brokenElements.has(headNode)) throw known(brokenElements, headNode)();
    const head = headNode && known(elements, headNode);
    const type = ownType(node, table) ?? head?.type ?? ANY_TYPE;
    if (head) checkSubstitution(node, type, head);
    elements.set(node, {
      ...declaredName(node),
      ...valueConstraint(node, type, table),
      node,
      type,
      head,
      nillable: isTrue(node.attributes.nillable),
      abstract: isTrue(node.attributes.abstract),
      block: [...ruledOut(node, 'block'), ...(type.variety === 'complex' ? type.block : [])],
      identity: identity.get(node),
    });
  }
  const globalElements = definitions.globals('element').map((node) => elements.get(node) ?? unusable(node));
  return { elements, globalElements, brokenElements };
}

/**
 * XSD lets a reference dangle until a document needs it. We allow that for the type of a global element that nothing
 * else uses, and that leaves the schema with other elements to offer. Anywhere else it is an error at once.
 */
function findBroken(definitions: Definitions): Components['brokenElements'] {
  const broken = new Map<SchemaNode, () => Error>();
  const globals = definitions.globals('element');
  for (const node of globals) {
    const { type, substitutionGroup: head } = node.attributes;
    if (type && !isBuiltInType(referencedName(node, type)) && !definitions.find('type', node, type)) {
      const error = (): Error => definitions.undefinedError('type', node, type);
      const joinsGroup = definitions.find('element', node, head) !== undefined;
      const { namespace } = referencedName(node, type);
      if (joinsGroup || namespace !== node.scope.namespace || definitions.isIncomplete(namespace)) throw error();
      broken.set(node, error);
    } else if (head && !definitions.find('element', node, head)) {
      throw definitions.undefinedError('element', node, head);
    }
  }
  if (broken.size > 0 && broken.size === globals.length) throw known(broken, globals[0])();
  return broken;
}

/** As an abstract element it is valid nowhere, not even under a lax wildcard. */
function unusable(node: SchemaNode): Element {
  return { ...declaredName(node), node, type: ANY_TYPE, nillable: false, abstract: true, block: [] };
}

function ownType(node: SchemaNode, table: TypeTable): TypeDefinition | undefined {
  const inline = childOf(node, 'simpleType', 'complexType');
  if (inline) return table.definedBy(inline);
  return node.attributes.type ? table.named(node, node.attributes.type) : undefined;
}

function checkSubstitution(node: SchemaNode, type: TypeDefinition, head: Element): void {
  const descent = descentOf(type, head.type);
  if (!descent) {
    throw schemaError(
      node,
      `to stand for ${head.name}, this element needs ${describeType(head.type)} or one derived from it`,
    );
  }
  const refused = descent.derivations.find((derivation) => ruledOut(head.node, 'final').includes(derivation));
  if (refused) throw schemaError(node, `${head.name} is final for ${refused}, so this element may not stand for it`);
}

function valueConstraint(node: SchemaNode, type: TypeDefinition, table: TypeTable): ValueConstraint {
  if (node.attributes.default === undefined && node.attributes.fixed === undefined) return {};
  const text = type.variety === 'simple' ? type : (type.text ?? (mayBeTextAlone(type) && ANY_SIMPLE_TYPE));
  if (!text)
    throw schemaError(
      node,
      `a default or fixed value needs a type that may hold text alone, unlike ${describeType(type)}`,
    );
  return table.values.constraintOf(node, text);
}
