import { isMismatch } from '../../../fault.js';
import type { XmlElement } from '../../../model/generic-xml.js';
import type { PrefixResolver, SimpleCodec } from '../../../simple/simple-codec.js';
import { isNCName } from '../../../xml/names.js';

// Untyped text may hold QNames, whose meaning would change if the declarations that they use were left behind.

const NAME_CHARACTER = /[\p{L}\p{N}\p{M}._\u00b7-]/u;

/** The declared prefixes that stand before a colon in a text, with their namespaces. */
export function prefixesMentioned(text: string, scope: PrefixResolver): [prefix: string, namespace: string][] {
  const found = new Map<string, string>();
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    let start = colon;
    while (start > 0 && NAME_CHARACTER.test(text[start - 1])) start--;
    const prefix = text.slice(start, colon);
    const namespace = prefix === '' || prefix === 'xml' || prefix === 'xmlns' ? undefined : scope.resolvePrefix(prefix);
    if (namespace) found.set(prefix, namespace);
  }
  return [...found];
}

/** The prefixes that a type resolves in reading a text, with their namespaces. A text that it refuses uses none. */
export function prefixesUsed(codec: SimpleCodec, text: string, scope: PrefixResolver): Map<string, string> {
  const used = new Map<string, string>();
  const resolvePrefix = (prefix: string): string | undefined => {
    const namespace = scope.resolvePrefix(prefix);
    if (namespace !== undefined) used.set(prefix, namespace);
    return namespace;
  };
  try {
    codec.parse(text, { resolvePrefix });
  } catch (error) {
    if (!isMismatch(error)) throw error;
    used.clear();
  }
  return used;
}

export function textsOf({ attributes = {}, children = [] }: Pick<XmlElement, 'attributes' | 'children'>): string[] {
  return [...Object.values(attributes), ...children.filter((child) => typeof child === 'string')];
}

/** Whether the default namespace could matter to an element that is not itself in it. */
export const mayUseDefaultNamespace = (element: XmlElement): boolean =>
  element.prefix !== undefined && textsOf(element).some((text) => isNCName(text.trim()));
