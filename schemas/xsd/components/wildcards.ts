import type { Wildcard } from '../../../rosetta/model/xml-notes.js';
import { compact } from '../collections.js';
import { type SchemaNode, words } from '../syntax/schema-node.js';

/** Reads xs:any or xs:anyAttribute. */
export function readWildcard({ attributes, scope }: SchemaNode): Wildcard {
  const { namespace = '##any', processContents = 'strict' } = attributes;
  const process = processContents as Wildcard['process'];
  if (namespace === '##any') return wildcard([], true, process);
  if (namespace === '##other') return wildcard([scope.namespace, ''], true, process);
  const spelt = (word: string): string =>
    word === '##targetNamespace' ? scope.namespace : word === '##local' ? '' : word;
  return wildcard(words(namespace).map(spelt), false, process);
}

function wildcard(namespaces: readonly string[], except: boolean | undefined, process: Wildcard['process']): Wildcard {
  return compact({ namespaces: [...new Set(namespaces)], except, process });
}

export const allows = ({ namespaces, except = false }: Wildcard, namespace: string): boolean =>
  namespaces.includes(namespace) !== except;

/** Both wildcards treat alike every namespace that neither lists, so only the listed ones need a decision. */
function combine(first: Wildcard, second: Wildcard, operator: (left: boolean, right: boolean) => boolean): Wildcard {
  const except = operator(first.except === true, second.except === true);
  const listed = [...first.namespaces, ...second.namespaces].filter(
    (namespace) => operator(allows(first, namespace), allows(second, namespace)) !== except,
  );
  return wildcard(listed, except, first.process);
}

/** Processed as the first is. */
export const unite = (first: Wildcard, second: Wildcard): Wildcard =>
  combine(first, second, (left, right) => left || right);

/** Processed as the first is. */
export const intersect = (first: Wildcard, second: Wildcard): Wildcard =>
  combine(first, second, (left, right) => left && right);

export function overlap(first: Wildcard, second: Wildcard): boolean {
  const common = intersect(first, second);
  return common.except === true || common.namespaces.length > 0;
}
