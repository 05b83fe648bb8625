import type { Field, TypeNode } from './types.js';

/** An element that the schema leaves open, as a wildcard matches it. */
export interface XmlElement {
  name: string;
  /** Absent when it has none. */
  namespace?: string;
  prefix?: string;
  /** By `local` or `{namespace}local`. */
  attributes?: Record<string, string>;
  children?: (string | XmlElement)[];
  /** The namespace declarations that its text and attribute values may rely on, by prefix. */
  namespaces?: Record<string, string>;
}

/** The content of an element of type xs:anyType, when it is more than text. */
export interface XmlContent extends Pick<XmlElement, 'attributes' | 'children' | 'namespaces'> {
  $type?: string;
  /** The text, when there are no child elements. */
  value?: string;
}

/** Keys in a model's `types`. */
export const ANY_ELEMENT = 'rt:XmlElement';
export const ANY_CONTENT = 'xs:anyType';
export const XML_CONTENT = 'rt:XmlContent';

const text: TypeNode = { kind: 'scalar', scalar: 'string' };
const optional = (name: string, type: TypeNode): Field => ({ name, type, optional: true });

const sharedFields: readonly Field[] = [
  optional('attributes', { kind: 'map', value: text }),
  optional('children', { kind: 'list', item: { kind: 'union', members: [text, { kind: 'ref', name: ANY_ELEMENT }] } }),
  optional('namespaces', { kind: 'map', value: text }),
];

/** Open content is described with ordinary nodes, so only the XML engine has to know what it is. */
export const GENERIC_XML_TYPES: Readonly<Record<string, TypeNode>> = {
  [ANY_ELEMENT]: {
    kind: 'record',
    fields: [{ name: 'name', type: text }, optional('namespace', text), optional('prefix', text), ...sharedFields],
  },
  [XML_CONTENT]: { kind: 'record', fields: [optional('$type', text), optional('value', text), ...sharedFields] },
  [ANY_CONTENT]: { kind: 'union', members: [text, { kind: 'ref', name: XML_CONTENT }] },
};
