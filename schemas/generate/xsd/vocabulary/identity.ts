import type { IdentityConstraint, IdentityPath, NameTest } from '../../../../rosetta/model/xml-notes.js';
import { splitExpandedName } from '../../../../rosetta/xml/names.js';
import { joined, type Phrase, type XsdNode, xs } from '../nodes.js';

export function identityNode({ kind, name, refer, selector, fields }: IdentityConstraint): XsdNode {
  return xs(
    kind,
    { name: splitExpandedName(name).name, refer: refer === undefined ? undefined : splitExpandedName(refer) },
    xs('selector', { xpath: xpath(selector) }),
    fields.map((field) => xs('field', { xpath: xpath(field) })),
  );
}

const xpath = (paths: readonly IdentityPath[]): Phrase => joined(paths.map(pathPhrase), '|');

function pathPhrase({ descendant, steps, attribute }: IdentityPath): Phrase {
  const parts: Phrase[] = [...steps.map(testPhrase), ...(attribute ? [['@', ...testPhrase(attribute)]] : [])];
  return [descendant ? './/' : '', ...(parts.length > 0 ? joined(parts, '/') : ['.'])];
}

const testPhrase = ({ namespace = '', name = '*' }: NameTest): Phrase => [{ namespace, name }];
