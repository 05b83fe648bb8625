import type { XmlNode } from '../../rosetta/xml/tree.js';
import { compact, entryOf } from '../xsd/collections.js';
import { HOW_TO_SUPPLY } from '../xsd/sources/documents.js';
import { attributeOf, childrenOf, flaw, nameIn, placedReason } from './nodes.js';
import type { Located, Sources } from './sources.js';
import type { SoapVersionName, WsdlPort } from './types.js';

const SOAP_NAMESPACES = new Map<string, SoapVersionName>([
  ['http://schemas.xmlsoap.org/wsdl/soap/', '1.1'],
  ['http://schemas.xmlsoap.org/wsdl/soap12/', '1.2'],
]);

export const soapChildren = (node: XmlNode | undefined, name: string): XmlNode[] =>
  node?.children.filter((child) => child.name === name && SOAP_NAMESPACES.has(child.namespace)) ?? [];

const inAnyNamespace = (node: XmlNode, local: string): string | undefined =>
  node.attributes.find(({ name }) => name === local)?.value;

export interface Definition extends Located {
  readonly name: string;
  readonly namespace: string;
}

export interface BoundPort {
  readonly port: WsdlPort;
  readonly binding: Definition;
}

type Kind = 'message' | 'portType' | 'binding';

/** The messages, port types, bindings and ports of a WSDL and its imports. */
export class Definitions {
  private readonly byLocalName = new Map<string, Definition[]>();
  private readonly all: Definition[];

  constructor(private readonly sources: Sources) {
    this.all = sources.definitions.flatMap(({ file, xml: root }) => {
      const namespace = attributeOf(root, 'targetNamespace') ?? '';
      return root.children.map((xml) => ({ file, xml, namespace, name: attributeOf(xml, 'name') ?? '' }));
    });
    for (const each of this.all) entryOf(this.byLocalName, `${each.xml.name} ${each.name}`, () => []).push(each);
  }

  /** What an attribute refers to. Prefixes are often wrong, so a local name that only one definition has is enough. */
  find(kind: Kind, node: XmlNode, attribute: string): Definition | undefined {
    const { namespace, name } = nameIn(node, attributeOf(node, attribute) ?? '');
    const namesakes = this.byLocalName.get(`${kind} ${name}`) ?? [];
    return (
      namesakes.find((each) => each.namespace === namespace) ?? (namesakes.length === 1 ? namesakes[0] : undefined)
    );
  }

  get(kind: Kind, from: Located, attribute: string): Definition {
    const found = this.find(kind, from.xml, attribute);
    if (found) return found;
    throw flaw(this.notDefined(kind, from, attribute));
  }

  /** The SOAP ports, and after them the SOAP bindings that have none. */
  ports(warn: (warning: string) => void): BoundPort[] {
    const ports = this.ofKind('service').flatMap((service) =>
      childrenOf(service.xml, 'port').flatMap((xml) => {
        const binding = this.find('binding', xml, 'binding');
        if (!binding) warn(this.notDefined('binding', { file: service.file, xml }, 'binding'));
        const address = attributeOf(soapChildren(xml, 'address')[0], 'location') || undefined;
        return binding ? bound(binding, { name: attributeOf(xml, 'name') ?? '', service: service.name, address }) : [];
      }),
    );
    const unused = this.ofKind('binding').filter((binding) => !ports.some((port) => port.binding === binding));
    return [...ports, ...unused.flatMap((binding) => bound(binding, { name: binding.name }))];
  }

  /** The local names of what a binding and its policies insist on in every alternative, such as `UsingAddressing`. */
  demandsOf(binding: XmlNode): ReadonlySet<string> {
    const policies = new Map(this.ofKind('Policy').map(({ xml }) => [`#${inAnyNamespace(xml, 'Id')}`, xml]));
    const known = new Map<XmlNode, ReadonlySet<string>>();
    function demands(node: XmlNode): ReadonlySet<string> {
      if (node.name === 'operation' || inAnyNamespace(node, 'Optional') === 'true') return new Set();
      const earlier = known.get(node);
      if (earlier) return earlier;
      // Policies may refer to each other in a circle.
      known.set(node, new Set());
      const policy = policies.get(inAnyNamespace(node, 'URI') ?? '');
      const parts = (policy ? [policy] : node.children).map(demands);
      const isDemanded = (name: string): boolean => node.name !== 'ExactlyOne' || parts.every((part) => part.has(name));
      const names = new Set([node.name, ...parts.flatMap((part) => [...part]).filter(isDemanded)]);
      known.set(node, names);
      return names;
    }
    return demands(binding);
  }

  private ofKind(kind: string): Definition[] {
    return this.all.filter(({ xml }) => xml.name === kind);
  }

  private notDefined(kind: Kind, { file, xml }: Located, attribute: string): string {
    const { namespace, name } = nameIn(xml, attributeOf(xml, attribute) ?? '');
    const missing = this.sources.missing.get(namespace);
    const reason = placedReason(file, xml, `the ${kind} ${name} is not defined`);
    return missing ? `${reason}, as ${missing}; ${HOW_TO_SUPPLY}` : reason;
  }
}

function bound(binding: Definition, port: Omit<WsdlPort, 'version'>): BoundPort[] {
  const version = SOAP_NAMESPACES.get(soapChildren(binding.xml, 'binding')[0]?.namespace);
  return version ? [{ binding, port: compact({ ...port, version }) }] : [];
}
