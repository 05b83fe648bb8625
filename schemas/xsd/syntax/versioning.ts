import { XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import type { XmlNode } from '../../../rosetta/xml/tree.js';
import { BUILT_IN_TYPES } from '../components/built-in-types.js';
import { FACETS } from './grammar.js';
import { collapse, words } from './schema-node.js';

const VERSIONING_NAMESPACE = 'http://www.w3.org/2007/XMLSchema-versioning';

/** What XSD 1.1 added, so that a message can tell it from a misspelling. */
export const XSD_1_1 = {
  elements: ['assert', 'assertion', 'alternative', 'openContent', 'defaultOpenContent', 'override', 'explicitTimezone'],
  attributes: [
    'defaultAttributes',
    'defaultAttributesApply',
    'xpathDefaultNamespace',
    'inheritable',
    'notNamespace',
    'notQName',
    'element/targetNamespace',
    'attribute/targetNamespace',
    'unique/ref',
    'key/ref',
    'keyref/ref',
  ],
  types: ['anyAtomicType', 'dateTimeStamp', 'dayTimeDuration', 'yearMonthDuration', 'error'],
} as const satisfies Record<string, readonly string[]>;

export const isXsd11 = (category: keyof typeof XSD_1_1, name: string): boolean =>
  (XSD_1_1[category] as readonly string[]).includes(name);

export const needsXsd11 = (what: string): string =>
  `${what} is XSD 1.1, and only XSD 1.0 is supported; remove it, or mark its element with vc:minVersion="1.1"`;

/** Whether conditional inclusion keeps this element for a processor of XSD 1.0. */
export function appliesToXsd10(xml: XmlNode): boolean {
  return xml.attributes.every(
    ({ namespace, name, value }) => namespace !== VERSIONING_NAMESPACE || holds(xml, name, collapse(value)),
  );
}

function holds(xml: XmlNode, condition: string, value: string): boolean {
  if (condition === 'minVersion') return !(Number(value) > 1);
  if (condition === 'maxVersion') return !(Number(value) <= 1);
  const [, subject, wanted] = /^(type|facet)(Available|Unavailable)$/.exec(condition) ?? [];
  if (!subject) return true;
  const areAvailable = words(value).every((qname) => {
    const [name, prefix = ''] = qname.split(':').reverse();
    const isKnown = subject === 'type' ? BUILT_IN_TYPES.has(name) : FACETS.includes(name);
    return isKnown && xml.resolvePrefix(prefix) === XSD_NAMESPACE;
  });
  return areAvailable === (wanted === 'Available');
}
