import { quote } from '../../../rosetta/fault.js';
import type { IdentityPath, NameTest } from '../../../rosetta/model/xml-notes.js';
import { isNCName } from '../../../rosetta/xml/names.js';
import { compact } from '../collections.js';
import { namespaceOfPrefix, type SchemaNode, schemaError } from '../syntax/schema-node.js';

/** Parses the XPath of an xs:selector or xs:field into its alternatives. */
export function readPaths(node: SchemaNode): IdentityPath[] {
  const xpath = (node.attributes.xpath ?? '').replace(/ ?(\/\/|::|[/|@]) ?/g, '$1');
  return xpath.split('|').map((alternative) => readPath(node, alternative));
}

function readPath(node: SchemaNode, text: string): IdentityPath {
  const descendant = text.startsWith('.//');
  const steps = text.slice(descendant ? 3 : 0).split('/');
  const attribute = node.kind === 'field' ? /^(?:@|attribute::)(.*)/.exec(steps.at(-1) ?? '')?.[1] : undefined;
  if (attribute !== undefined) steps.pop();
  return compact({
    descendant,
    steps: steps.filter((step) => step !== '.').map((step) => readNameTest(node, step.replace(/^child::/, ''))),
    attribute: attribute === undefined ? undefined : readNameTest(node, attribute),
  });
}

function readNameTest(node: SchemaNode, text: string): NameTest {
  if (text === '*') return {};
  const [name, prefix, extra] = text.split(':').reverse();
  if (extra !== undefined || !(name === '*' || isNCName(name)) || !(prefix === undefined || isNCName(prefix))) {
    const example = node.kind === 'field' ? 'a/b or a/@c' : 'a/b or .//c';
    throw schemaError(
      node,
      `expected a path such as ${example} in xs:${node.kind}, found ${quote(node.attributes.xpath ?? '')}`,
    );
  }
  // The default namespace does not apply in XPath 1.0.
  const namespace = prefix === undefined ? '' : namespaceOfPrefix(node, prefix);
  return name === '*' ? { namespace } : { namespace, name };
}
