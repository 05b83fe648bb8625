import { SOAP_ENCODINGS } from '../../../rosetta/engines/xml/encoded/encodings.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { getOwn } from '../../../rosetta/objects.js';
import { expandedName, XSD_NAMESPACE } from '../../../rosetta/xml/names.js';
import { entryOf } from '../../xsd/collections.js';
import { BUILT_IN_TYPES } from '../../xsd/components/built-in-types.js';
import { nameIn, WSDL_NAMESPACE } from '../nodes.js';
import { type Draft, isXsdNamespace } from './draft.js';

export const REFERENCE_ATTRIBUTES = ['type', 'base', 'itemType', 'memberTypes', 'ref', 'substitutionGroup'];

const inXsd = (name: string): XmlName => ({ namespace: XSD_NAMESPACE, name });
const inEncoding = (name: string): XmlName => ({ namespace: SOAP_ENCODINGS['1.1'].namespace, name });

/** Names that drafts of XSD had, and that PHP's generators make up. */
const XSD_ALIASES: Readonly<Record<string, XmlName>> = {
  timeInstant: inXsd('dateTime'),
  datetime: inXsd('dateTime'),
  'ur-type': inXsd('anyType'),
  base64: inXsd('base64Binary'),
  array: inEncoding('Array'),
  Array: inEncoding('Array'),
  struct: inEncoding('Struct'),
};

export const spaceOf = ({ name }: Draft): string => (name.endsWith('Type') ? 'type' : name);

export const spaceReferredTo = (node: Draft, attribute: string): string =>
  attribute === 'ref' || attribute === 'substitutionGroup' ? node.name : 'type';

export function schemaOf(node: Draft): Draft {
  return node.parent ? schemaOf(node.parent) : node;
}

export const nameOf = (global: Draft): XmlName => ({
  namespace: schemaOf(global).get('targetNamespace') ?? '',
  name: global.get('name') ?? '',
});

export interface Target {
  readonly name: XmlName;
  /** Absent for one of XSD's own types. */
  readonly global?: Draft;
}

/** The global definitions of all the schemas, whether or not they import each other. */
export class Globals {
  private readonly byLocalName = new Map<string, Map<string, Draft>>();
  private readonly builtIn = new Set<Draft>();

  /** The namespaces of the WSDLs, which references are often put in by mistake. */
  constructor(private readonly wsdlNamespaces: readonly string[]) {}

  /** Of several with one name, the first counts. Returns whether this is that one. */
  add(global: Draft, isBuiltIn: boolean): boolean {
    const { namespace, name } = nameOf(global);
    const namesakes = entryOf(this.byLocalName, `${spaceOf(global)} ${name}`, () => new Map<string, Draft>());
    if (isBuiltIn) this.builtIn.add(global);
    return entryOf(namesakes, namespace, () => global) === global;
  }

  isBuiltIn(global: Draft): boolean {
    return this.builtIn.has(global);
  }

  hasType(localName: string): boolean {
    return this.byLocalName.has(`type ${localName}`);
  }

  /** What a QName refers to. Where it has plainly lost its prefix, that is the one definition of that local name. */
  find(space: string, node: Draft, qname: string): Target | undefined {
    const { namespace, name } = nameIn(node, qname);
    const exact = this.exactly(space, { namespace, name });
    if (exact) return exact;
    const alias = space === 'type' && isXsdNamespace(namespace) ? getOwn(XSD_ALIASES, name) : undefined;
    if (alias) return this.exactly(space, alias);
    const isLost = ['', WSDL_NAMESPACE, ...this.wsdlNamespaces].includes(namespace) || isXsdNamespace(namespace);
    const namesakes = [...(this.byLocalName.get(`${space} ${name}`)?.values() ?? [])].filter(
      (global) => !this.builtIn.has(global) && (isLost || nameOf(global).namespace === ''),
    );
    const local = namesakes.find((global) => nameOf(global).namespace === schemaOf(node).get('targetNamespace'));
    const global = local ?? (namesakes.length === 1 ? namesakes[0] : undefined);
    if (global) return { name: nameOf(global), global };
    return isLost ? this.exactly(space, inXsd(name)) : undefined;
  }

  private exactly(space: string, { namespace, name }: XmlName): Target | undefined {
    if (space === 'type' && isXsdNamespace(namespace) && BUILT_IN_TYPES.has(name)) return { name: inXsd(name) };
    const global = this.byLocalName.get(`${space} ${name}`)?.get(namespace);
    return global && { name: { namespace, name }, global };
  }
}

export const describeGlobal = (space: string, { namespace, name }: XmlName): string =>
  `the ${space} ${expandedName(namespace, name)}`;
