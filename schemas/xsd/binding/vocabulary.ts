import type { AttributeDeclaration } from '../../../rosetta/model/xml-notes.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { compact } from '../collections.js';
import type { Attribute, Components, TypeDefinition } from '../components/component.js';
import { typeNodeOf } from '../components/type-table.js';
import type { SchemaNode } from '../syntax/schema-node.js';

export function attributeDeclaration(attribute: Attribute): AttributeDeclaration {
  const { namespace, name, fixed } = attribute;
  return compact({ namespace, name, type: typeNodeOf(attribute.type), default: attribute.default, fixed });
}

/** By namespace. Where schemas use one prefix, such as `tns`, for several namespaces, the first keeps it. */
export function prefixesOf(schemas: readonly SchemaNode[]): Record<string, string> {
  const prefixes = new Map<string, string>();
  const taken = new Set(['', 'xml']);
  for (const { xml } of schemas) {
    for (const [prefix, namespace] of Object.entries(xml.declarations)) {
      if (taken.has(prefix) || prefixes.has(namespace)) continue;
      taken.add(prefix);
      prefixes.set(namespace, prefix);
    }
  }
  return Object.fromEntries(prefixes);
}

export function needsPrefixes({ types, elements, globalAttributes, schemas }: Components): boolean {
  const declarations = [...elements.values(), ...globalAttributes];
  const used = [...declarations.map(({ type }) => type), ...types.filter((type) => type.variety === 'complex')];
  if (used.some(holdsQName)) return true;
  const hasNamespaces = schemas.some(({ scope }) => !['', XML_NAMESPACE, XSD_NAMESPACE].includes(scope.namespace));
  return hasNamespaces && types.some((type) => type.name?.namespace === '');
}

function holdsQName(type: TypeDefinition): boolean {
  if (type.variety === 'simple') return type.holdsQName === true;
  return type.text?.holdsQName || [...type.attributes.values()].some((attribute) => holdsQName(attribute.type));
}
