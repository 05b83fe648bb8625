import {
  childOf,
  declaredName,
  nameKey,
  referencedName,
  type SchemaNode,
  schemaError,
  subtree,
} from '../syntax/schema-node.js';

/** The references within a redefinition that mean the definition that it replaces. */
export function selfReferences(redefinition: SchemaNode): SchemaNode[] {
  const { kind } = redefinition;
  const key = nameKey(declaredName(redefinition));
  const refersToSelf = (node: SchemaNode, qname: string | undefined): boolean =>
    qname !== undefined && nameKey(referencedName(node, qname)) === key;

  if (kind === 'group' || kind === 'attributeGroup') {
    const references = subtree(redefinition).filter(
      (node) => node.kind === kind && refersToSelf(node, node.attributes.ref),
    );
    if (references.length > 1) throw schemaError(references[1], `a redefined ${kind} may refer to itself only once`);
    return references;
  }
  const holder = childOf(redefinition, 'simpleContent', 'complexContent') ?? redefinition;
  const derivation = childOf(holder, 'restriction', 'extension');
  if (derivation && refersToSelf(derivation, derivation.attributes.base)) return [derivation];
  throw schemaError(redefinition, `a redefined type must derive from itself; make ${key} its base`);
}
