import { nameKey, referencedName, type SchemaNode, words } from './schema-node.js';

const REFERENCES = ['type', 'ref', 'base', 'itemType', 'memberTypes', 'substitutionGroup', 'refer'];

/** Whether two nodes say the same, whatever their prefixes, layout and annotations. */
export function isSameDefinition(left: SchemaNode, right: SchemaNode): boolean {
  return (
    left.kind === right.kind &&
    left.scope.namespace === right.scope.namespace &&
    left.children.length === right.children.length &&
    Object.keys({ ...left.attributes, ...right.attributes }).every(
      (name) => name === 'id' || meaningOf(left, name) === meaningOf(right, name),
    ) &&
    left.children.every((child, index) => isSameDefinition(child, right.children[index]))
  );
}

function meaningOf(node: SchemaNode, attribute: string): string | undefined {
  const text = node.attributes[attribute];
  if (!REFERENCES.includes(attribute)) return text;
  return words(text)
    .map((qname) => nameKey(referencedName(node, qname)))
    .join(' ');
}
