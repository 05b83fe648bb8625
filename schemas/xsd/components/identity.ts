import type { IdentityConstraint } from '../../../rosetta/model/xml-notes.js';
import { compact, entryOf } from '../collections.js';
import { declaredName, nameKey, placeOf, referencedName, type SchemaNode, schemaError } from '../syntax/schema-node.js';
import type { Definitions } from './definitions.js';
import { readPaths } from './identity-paths.js';

const KINDS = ['unique', 'key', 'keyref'] as const;

/** The identity constraints of each element declaration that has some. */
export function readIdentityConstraints(definitions: Definitions): Map<SchemaNode | undefined, IdentityConstraint[]> {
  const byName = new Map<string, SchemaNode>();
  const byElement = new Map<SchemaNode | undefined, IdentityConstraint[]>();
  for (const kind of KINDS) {
    for (const node of definitions.all(kind)) {
      const name = nameKey(declaredName(node));
      const earlier = entryOf(byName, name, () => node);
      if (earlier !== node) {
        throw schemaError(
          node,
          `the identity constraint ${name} is already defined at ${placeOf(earlier)}; rename one of the two`,
        );
      }
      const [selector, ...fields] = node.children.map(readPaths);
      const refer = kind === 'keyref' ? referredKey(node, byName) : undefined;
      entryOf(byElement, node.parent, () => []).push(compact({ kind, name, refer, selector, fields }));
    }
  }
  return byElement;
}

function referredKey(keyref: SchemaNode, byName: ReadonlyMap<string, SchemaNode>): string {
  const name = nameKey(referencedName(keyref, keyref.attributes.refer ?? ''));
  const key = byName.get(name);
  if (!key || key.kind === 'keyref')
    throw schemaError(keyref, `there is no xs:key or xs:unique named ${name} to refer to`);
  const [wanted, given] = [key.children.length - 1, keyref.children.length - 1];
  if (wanted !== given) throw schemaError(keyref, `expected as many fields as ${name} has (${wanted}), found ${given}`);
  return name;
}
