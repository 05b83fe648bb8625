import type { XmlNode } from '../../rosetta/xml/tree.js';
import { compact } from '../xsd/collections.js';
import { type BoundPort, type Definition, type Definitions, soapChildren } from './definitions.js';
import { attributeOf, childrenOf, descendantsOf, flaw, placedReason } from './nodes.js';
import type { DescribedOperation, Layout, Part, Root, SoapMessage } from './types.js';
import type { Later, Values } from './values.js';

const MIME_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/mime/';

/** What reading an operation draws on. */
export interface Context {
  readonly definitions: Definitions;
  readonly values: Values;
  /** Gives undefined, and a warning, where `work` meets a flaw. */
  tolerate<Value>(what: string, work: () => Value): Value | undefined;
}

type Direction = 'input' | 'output';

const nameOf = (node: XmlNode | undefined): string | undefined => attributeOf(node, 'name');
const useOf = (node: XmlNode | undefined): Layout['use'] =>
  attributeOf(node, 'use') === 'encoded' ? 'encoded' : 'literal';
const declaredAction = (node: XmlNode): string | undefined =>
  node.attributes.find(({ name }) => name === 'Action')?.value.trim();

/** Reads one operation of a binding. Its values' types are known only once the schemas have been compiled. */
export class OperationReader {
  private readonly name: string;
  private readonly portType: Definition;
  private readonly abstract: XmlNode;
  private readonly style: 'document' | 'rpc';
  private readonly soapAction: string;

  constructor(
    private readonly bound: XmlNode,
    private readonly port: BoundPort,
    private readonly context: Context,
  ) {
    const { binding } = port;
    const [soap] = soapChildren(bound, 'operation');
    const style = attributeOf(soap, 'style') ?? attributeOf(soapChildren(binding.xml, 'binding')[0], 'style');
    this.name = nameOf(bound) ?? '';
    this.style = style === 'rpc' ? 'rpc' : 'document';
    this.soapAction = attributeOf(soap, 'soapAction') ?? '';
    this.portType = context.definitions.get('portType', binding, 'type');
    this.abstract = this.findAbstract();
  }

  read(name: string, demands: ReadonlySet<string>): Later<DescribedOperation> {
    const { abstract, style, soapAction } = this;
    if (childrenOf(abstract, 'input').length === 0) throw flaw('it has no input, as it is the service that sends it');
    const input = this.message('input');
    const output = childrenOf(abstract, 'output').length > 0 ? this.message('output') : undefined;
    const faults = this.parts('fault', childrenOf(abstract, 'fault'), (fault) => this.fault(fault));
    const description = childrenOf(abstract, 'documentation')[0]?.text.trim().replace(/\s+/g, ' ') || undefined;
    return () => {
      const [request, reply] = [input(), output?.()];
      const soap = {
        port: this.port.port,
        style,
        soapAction,
        usesAddressing: demands.has('UsingAddressing') || demands.has('Addressing'),
        usesMtom: demands.has('OptimizedMimeSerialization') || demands.has('MTOM'),
        isOneWay: !reply,
        input: request.message,
        ...(reply && { output: reply.message }),
        faults: faults(),
      };
      return compact({ name, description, input: request.root, output: reply?.root, soap });
    };
  }

  /** Overloads are told apart by the names of their inputs, or else by their order. */
  private findAbstract(): XmlNode {
    const { bound, portType, name } = this;
    const namesakesIn = (parent: XmlNode | undefined): XmlNode[] =>
      childrenOf(parent, 'operation').filter((node) => nameOf(node) === name);
    const inputName = (node: XmlNode): string | undefined => nameOf(childrenOf(node, 'input')[0]);
    const overloads = namesakesIn(portType.xml);
    if (overloads.length === 0)
      throw flaw(placedReason(portType.file, portType.xml, `the portType ${portType.name} lacks it`));
    if (overloads.length === 1) return overloads[0];
    const named = overloads.filter((node) => inputName(node) === inputName(bound));
    return named.length === 1 ? named[0] : (overloads[namesakesIn(bound.parent).indexOf(bound)] ?? overloads[0]);
  }

  private messageOf(xml: XmlNode, file = this.portType.file): Definition {
    return this.context.definitions.get('message', { file, xml }, 'message');
  }

  private message(direction: Direction): Later<{ root: Root; message: SoapMessage<Root> }> {
    const { name, style, context } = this;
    const [abstract] = childrenOf(this.abstract, direction);
    const [bound] = childrenOf(this.bound, direction);
    const nested = bound ? descendantsOf(bound) : [];
    if (nested.some((node) => node.namespace === MIME_NAMESPACE && node.name === 'content')) {
      throw flaw('it has MIME parts (SOAP with Attachments), which are not supported; MTOM is');
    }
    const holders = [bound, ...nested];
    const [body] = holders.flatMap((node) => soapChildren(node, 'body'));
    const headerNodes = holders.flatMap((node) => soapChildren(node, 'header'));
    const message = this.messageOf(abstract);
    const parts = this.bodyParts(message, body, headerNodes);
    const wrapper = {
      namespace: attributeOf(body, 'namespace') ?? this.portType.namespace,
      name: direction === 'input' ? name : `${name}Response`,
    };
    const typeName = `${name}${direction === 'input' ? 'Input' : 'Output'}`;
    const value = context.values.body({ typeName, message, parts, use: useOf(body) }, style, wrapper);
    const headers = this.parts('header', headerNodes, (header) => this.header(header));
    const action =
      declaredAction(abstract) ?? ((direction === 'input' && this.soapAction) || this.defaultAction(abstract));
    const result = direction === 'output' && useOf(body) === 'encoded' ? this.resultAmong(parts) : undefined;
    return () => {
      const { root, ...layout } = value();
      return { root, message: compact({ ...layout, headers: headers(), action, result }) };
    };
  }

  private bodyParts(message: Definition, body: XmlNode | undefined, headers: readonly XmlNode[]): XmlNode[] {
    const listed = attributeOf(body, 'parts')?.split(/\s+/);
    const inHeaders = headers
      .filter((header) => this.context.definitions.find('message', header, 'message') === message)
      .map((header) => attributeOf(header, 'part'));
    const all = childrenOf(message.xml, 'part');
    const unknown = listed?.find((name) => name !== '' && !all.some((part) => nameOf(part) === name));
    if (unknown)
      throw flaw(placedReason(message.file, message.xml, `the message ${message.name} has no part ${unknown}`));
    return all.filter((part) => (listed ? listed.includes(nameOf(part) ?? '') : !inHeaders.includes(nameOf(part))));
  }

  /** The first part of a reply is its return value, unless it is one of the parameters. */
  private resultAmong([first]: readonly XmlNode[]): string | undefined {
    const name = attributeOf(first, 'type') === undefined ? undefined : nameOf(first);
    return attributeOf(this.abstract, 'parameterOrder')
      ?.split(/\s+/)
      .includes(name ?? '')
      ? undefined
      : name;
  }

  /** A header or a fault that is flawed is left out, since most calls do without it. */
  private parts(
    kind: string,
    nodes: readonly XmlNode[],
    read: (node: XmlNode) => Later<Part<Root>>,
  ): Later<Part<Root>[]> {
    const what = `a ${kind} of ${this.name} is left out`;
    const pending = nodes.flatMap((node) => this.context.tolerate(what, () => read(node)) ?? []);
    return () => pending.flatMap((part) => this.context.tolerate(what, part) ?? []);
  }

  private header(header: XmlNode): Later<Part<Root>> {
    const name = attributeOf(header, 'part') ?? '';
    const message = this.messageOf(header, this.port.binding.file);
    const parts = childrenOf(message.xml, 'part').filter((part) => nameOf(part) === name);
    return this.context.values.part(
      { typeName: name, message, parts, use: useOf(header) },
      name,
      attributeOf(header, 'namespace'),
    );
  }

  private fault(fault: XmlNode): Later<Part<Root>> {
    const message = this.messageOf(fault);
    const name = nameOf(fault) ?? message.name;
    const [soap] = soapChildren(
      childrenOf(this.bound, 'fault').find((node) => nameOf(node) === name),
      'fault',
    );
    const parts = childrenOf(message.xml, 'part');
    const part = this.context.values.part(
      { typeName: name, message, parts, use: useOf(soap) },
      name,
      attributeOf(soap, 'namespace'),
    );
    return () => ({ ...part(), action: declaredAction(fault) ?? this.actionOf(this.name, 'Fault', name) });
  }

  private defaultAction(message: XmlNode): string {
    const isOneWay = childrenOf(this.abstract, 'output').length === 0;
    const suffix = isOneWay ? '' : message.name === 'input' ? 'Request' : 'Response';
    return this.actionOf(nameOf(message) ?? this.name + suffix);
  }

  /** By the default pattern of WS-Addressing Metadata. */
  private actionOf(...names: string[]): string {
    const { namespace, name } = this.portType;
    return [namespace.replace(/\/$/, ''), name, ...names].join(namespace.startsWith('urn:') ? ':' : '/');
  }
}
