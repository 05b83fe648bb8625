import {
  APACHE_NAMESPACE,
  isEncodingNamespace,
  SOAP_ENCODINGS,
} from '../../../rosetta/engines/xml/encoded/encodings.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { BUILT_IN_TYPES } from '../../xsd/components/built-in-types.js';
import { parseXml } from '../../xsd/sources/parse.js';
import { XML_NAMESPACE_SCHEMA } from '../../xsd/sources/xml-namespace.js';
import type { LocatedSchema } from '../sources.js';

/** Ours are used even where a WSDL brings its own. */
export const isBuiltInNamespace = (namespace: string): boolean =>
  isEncodingNamespace(namespace) || namespace === XSD_NAMESPACE;

const alias = (name: string, base: string, facets = ''): string =>
  `<simpleType name="${name}"><restriction base="${base}">${facets}</restriction></simpleType>`;
const sequence = (name: string, items: string, attributes = ''): string =>
  `<complexType name="${name}"><sequence>${items}</sequence>${attributes}</complexType>`;

const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const ITEMS = `<element name="item" nillable="true" ${MANY}/>`;

// The published schema makes complex types of the simple ones, only to give them the id and href that the reader knows.
const ENCODING = [
  ...[...BUILT_IN_TYPES.keys()].filter((name) => !/^any.*Type$|^NOTATION$/.test(name)).map((name) => alias(name, name)),
  alias('base64', 'base64Binary'),
  ...['arrayType', 'itemType', 'arraySize', 'offset', 'position', 'root'].map(
    (name) => `<attribute name="${name}" type="string"/>`,
  ),
  ...['commonAttributes', 'arrayAttributes'].map((name) => `<attributeGroup name="${name}"/>`),
  sequence('Array', ITEMS, '<attribute ref="own:arrayType"/>'),
  sequence('Struct', `<any ${MANY}/>`),
].join('');

const CONTENT_TYPE = '<attribute name="contentType" type="string"/>';
const withContentType = (base: string): string =>
  `<complexType name="${base}"><simpleContent><extension base="${base}"><attribute ref="own:contentType"/></extension></simpleContent></complexType>`;
const XMIME = CONTENT_TYPE + withContentType('base64Binary') + withContentType('hexBinary');

/** What toolkits refer to without defining it. */
const DEFINITIONS: Readonly<Record<string, string>> = {
  [SOAP_ENCODINGS['1.1'].namespace]: ENCODING,
  [SOAP_ENCODINGS['1.2'].namespace]: ENCODING,
  [APACHE_NAMESPACE]:
    sequence('mapItem', '<element name="key" nillable="true"/><element name="value" nillable="true"/>') +
    sequence('Map', `<element name="item" type="own:mapItem" ${MANY}/>`) +
    sequence('Vector', ITEMS) +
    ['Document', 'Element'].map((name) => sequence(name, '<any/>')).join(''),
  'http://microsoft.com/wsdl/types/':
    alias('guid', 'string', '<pattern value="[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"/>') +
    alias('char', 'unsignedShort'),
  'http://www.w3.org/2005/05/xmlmime': XMIME,
  'http://www.w3.org/2004/11/xmlmime': XMIME,
  'http://ws-i.org/profiles/basic/1.1/xsd': alias('swaRef', 'anyURI'),
};

export function builtInSchemas(): LocatedSchema[] {
  const texts = Object.entries(DEFINITIONS).map(([namespace, definitions]) => [
    namespace,
    `<schema xmlns="${XSD_NAMESPACE}" xmlns:own="${namespace}" targetNamespace="${namespace}">${definitions}</schema>`,
  ]);
  return [...texts, [XML_NAMESPACE, XML_NAMESPACE_SCHEMA]].map(([namespace, text]) => ({
    file: namespace,
    xml: parseXml(text, namespace),
    namespace,
  }));
}
