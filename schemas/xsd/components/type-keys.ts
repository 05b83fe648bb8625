import { compareText, entryOf, groupBy } from '../collections.js';
import { declaredName, nameKey, type SchemaNode } from '../syntax/schema-node.js';
import type { Definitions } from './definitions.js';

/**
 * The keys of types in the model, none of which depends on the order of the files. A named type has its local name, or
 * `{namespace}local` when another shares that. An anonymous complex type has the path to its element, such as
 * `Order/line`, `/order/line` or `group(Lines)/line`; no name has a slash.
 */
export function keyTypes(definitions: Definitions): Map<SchemaNode, string> {
  const keys = new Map<SchemaNode, string>();
  const uses = new Map<string, number>();

  function keyAnonymous(node: SchemaNode, path: string): void {
    if (node.kind === 'complexType' && !keys.has(node)) {
      const use = entryOf(uses, path, () => 0) + 1;
      uses.set(path, use);
      keys.set(node, use === 1 ? path : `${path}#${use}`);
    }
    for (const child of node.children) {
      keyAnonymous(child, child.kind === 'element' ? `${path}/${child.attributes.name}` : path);
    }
  }

  for (const [node, name] of shortNames(definitions.globals('type'))) {
    keys.set(node, name);
    keyAnonymous(node, name);
  }
  for (const [node, name] of shortNames(definitions.globals('element'))) keyAnonymous(node, `/${name}`);
  for (const [node, name] of shortNames(definitions.globals('group'))) keyAnonymous(node, `group(${name})`);
  for (const node of [...definitions.all('complexType'), ...definitions.all('group')]) {
    if (definitions.isReplaced(node)) keyAnonymous(node, `redefined(${nameKey(declaredName(node))})`);
  }
  return keys;
}

function shortNames(nodes: readonly SchemaNode[]): [SchemaNode, string][] {
  return [...groupBy(nodes, (node) => declaredName(node).name)]
    .flatMap(([name, namesakes]) =>
      namesakes.map((node): [SchemaNode, string] => [node, namesakes.length > 1 ? nameKey(declaredName(node)) : name]),
    )
    .sort(([, left], [, right]) => compareText(left, right));
}
