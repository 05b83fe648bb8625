import { escapeName, escapeText } from '../../../rosetta/engines/xml/escapes.js';
import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import { isXmlText } from '../../../rosetta/xml/names.js';
import { XmlWriter } from '../../../rosetta/xml/writer.js';
import type { Generated } from '../../../schemas/generate/generated.js';
import { writeSchema, type XsdNode } from '../../../schemas/generate/xsd/nodes.js';
import type { Signature } from '../../contract.js';
import { actionOf, DEFAULT_NAMESPACE, replyName, requestName } from '../operations/wrapping.js';
import { BINDING_NAMESPACES, WSDL_NAMESPACE } from './namespaces.js';
import { typesFor, type WrapperElement } from './types.js';

export interface WsdlOptions {
  /** The service's. */
  readonly name: string;
  readonly namespace: string | undefined;
  readonly address: string;
}

const HTTP_TRANSPORT = 'http://schemas.xmlsoap.org/soap/http';
const PORTS = [
  { suffix: 'Soap', prefix: 'soap', namespace: BINDING_NAMESPACES['1.1'] },
  { suffix: 'Soap12', prefix: 'soap12', namespace: BINDING_NAMESPACES['1.2'] },
];

/** A WSDL 1.1 in one document, with a port for each version of SOAP. */
export function generateWsdl(signatures: readonly Signature[], options: WsdlOptions): Generated {
  const { namespace = DEFAULT_NAMESPACE, address } = options;
  const service = escapeName(options.name);
  const wrappers = wrappersOf(signatures);
  const { schemas, omissions } = typesFor(wrappers, namespace);
  const writer = new XmlWriter({ pretty: true });

  function element(home: string, name: string, attributes: Record<string, string>, content?: () => void): void {
    writer.start(home, name, home === WSDL_NAMESPACE ? 'wsdl' : undefined);
    for (const [attribute, value] of Object.entries(attributes)) writer.attribute('', attribute, value);
    content?.();
    writer.end();
  }
  const wsdl = element.bind(undefined, WSDL_NAMESPACE);

  function writeOperation({ name, description }: Signature): void {
    wsdl('operation', { name: requestName(name) }, () => {
      if (description)
        writer.element(WSDL_NAMESPACE, 'documentation', isXmlText(description) ? description : escapeText(description));
      wsdl('input', { message: `tns:${requestName(name)}` });
      wsdl('output', { message: `tns:${replyName(name)}` });
    });
  }

  function writeBinding(binding: string): void {
    element(binding, 'binding', { style: 'document', transport: HTTP_TRANSPORT });
    for (const { name } of signatures) {
      wsdl('operation', { name: requestName(name) }, () => {
        element(binding, 'operation', { soapAction: actionOf(namespace, name), style: 'document' });
        for (const direction of ['input', 'output'])
          wsdl(direction, {}, () => element(binding, 'body', { use: 'literal' }));
      });
    }
  }

  wsdl('definitions', { name: service, targetNamespace: namespace }, () => {
    writer.declare('tns', namespace);
    for (const port of PORTS) writer.declare(port.prefix, port.namespace);
    wsdl('types', {}, () => {
      for (const schema of schemas) writeSchema(writer, schema, prefixesFor(schemas));
    });
    for (const { name } of wrappers)
      wsdl('message', { name }, () => wsdl('part', { name: 'parameters', element: `tns:${name}` }));
    wsdl('portType', { name: service }, () => signatures.forEach(writeOperation));
    for (const port of PORTS)
      wsdl('binding', { name: service + port.suffix, type: `tns:${service}` }, () => writeBinding(port.namespace));
    wsdl('service', { name: service }, () => {
      for (const port of PORTS) {
        const name = service + port.suffix;
        wsdl('port', { name, binding: `tns:${name}` }, () => element(port.namespace, 'address', { location: address }));
      }
    });
  });
  return { text: writer.toString(), omissions };
}

/**
 * None is the WSDL's own, so each schema declares all that it uses and can be cut out. Each stands for one namespace
 * throughout, since some tools keep a single table of prefixes.
 */
const prefixesFor = (schemas: readonly XsdNode[]): Record<string, string> =>
  Object.fromEntries(schemas.map(({ attributes }, index) => [attributes.targetNamespace ?? '', `s${index}`]));

function wrappersOf(signatures: readonly Signature[]): WrapperElement[] {
  const clash = signatures.find(({ name }) => signatures.some((other) => other.name === `${name}Response`));
  if (clash) {
    const reason = `the reply of ${quote(clash.name)} and the operation ${quote(`${clash.name}Response`)} would share an element`;
    throw new RosettaError('schema', `${reason}; rename one`);
  }
  return signatures.flatMap(({ name, input, output }) => [
    { name: requestName(name), model: input },
    { name: replyName(name), model: output },
  ]);
}
