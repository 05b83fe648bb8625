import { defineSchema } from '../../rosetta/model/schema.js';
import type { Model } from '../../rosetta/model/types.js';
import type { XmlVocabulary } from '../../rosetta/model/xml-notes.js';
import type { DescribedOperation, Part, Root, SoapMessage, Wsdl, WsdlDescription, WsdlSignature } from './types.js';

export const isWsdl = (value: unknown): value is Wsdl =>
  (value as Partial<Wsdl> | null | undefined)?.description?.operations !== undefined;

/** Makes a WSDL of its description. Generated code calls it. */
export function defineWsdl<Operations = Wsdl['operations']>(description: WsdlDescription): Wsdl<Operations> {
  const { targetNamespace, documents, ports, model, encodedTypes, encoding, unusable, warnings } = description;
  const service = { targetNamespace, documents, ports };

  // Codecs are cached by the table of types, so all these models share theirs.
  const modelOf = ({ type, element }: Root): Model =>
    element
      ? { root: type, types: model.types, xml: { ...(model.xml as XmlVocabulary), root: element } }
      : { root: type, types: encodedTypes };
  const partOf = (part: Part<Root>): Part => ({ ...part, model: modelOf(part.model) });
  const messageOf = (message: SoapMessage<Root>): SoapMessage => ({ ...message, headers: message.headers.map(partOf) });

  const signatureOf = ({ soap, input, output, ...names }: DescribedOperation): WsdlSignature => ({
    ...names,
    input: modelOf(input),
    output: output && modelOf(output),
    binding: {
      ...soap,
      kind: 'soap',
      service,
      encoding,
      input: messageOf(soap.input),
      output: soap.output && messageOf(soap.output),
      faults: soap.faults.map(partOf),
    },
  });

  const signatures = new Map(description.operations.map((operation) => [operation.name, signatureOf(operation)]));
  for (const [name, reason] of Object.entries(unusable)) {
    signatures.set(name, { name, binding: { kind: 'unusable', service, reason } });
  }
  return { ...defineSchema(model), ...service, signatures, unusable, warnings, description };
}
