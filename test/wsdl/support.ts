import { join } from 'node:path';
import { asPublicError } from '../../rosetta/codec.js';
import { settingsFrom } from '../../rosetta/options.js';
import { openXml } from '../../rosetta/xml/reader.js';
import { XmlWriter } from '../../rosetta/xml/writer.js';
import { bodyBinding } from '../../schemas/wsdl/messages.js';
import { loadSchema, type Wsdl } from '../../src/index.js';
import { folderWith } from '../support/project.js';

export const ENVELOPE = 'http://schemas.xmlsoap.org/soap/envelope/';
export const NAMESPACES = `xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:enc12="http://www.w3.org/2003/05/soap-encoding"
  xmlns:apache="http://xml.apache.org/xml-soap" xmlns:t="urn:test"`;

export const definitions = (content: string, namespace = 'urn:test') =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/" ${NAMESPACES}
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/"
    targetNamespace="${namespace}">${content}</definitions>`;

/** Each operation is the parts of its request, and those of its reply unless it is one-way. */
export function wsdlText(
  operations: Record<string, string[]>,
  { types = '', schemas = '', style = 'document', use = 'literal' } = {},
) {
  const each = (write) =>
    Object.entries(operations)
      .map(([name, messages]) => write(name, messages))
      .join('\n');
  const sides = (messages, write) => messages.map((parts, index) => write(['input', 'output'][index], parts)).join('');
  return definitions(`
    <types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">${types}</xs:schema>${schemas}</types>
    ${each((name, messages) => sides(messages, (side, parts) => `<message name="${name}-${side}">${parts}</message>`))}
    <portType name="Test">
      ${each((name, messages) => `<operation name="${name}">${sides(messages, (side) => `<${side} message="t:${name}-${side}"/>`)}</operation>`)}
    </portType>
    <binding name="Soap" type="t:Test"><soap:binding style="${style}"/>
      ${each((name, messages) => `<operation name="${name}">${sides(messages, (side) => `<${side}><soap:body use="${use}"/></${side}>`)}</operation>`)}
    </binding>
    <service name="Tests"><port name="Main" binding="t:Soap"><soap:address location="http://127.0.0.1:1/"/></port></service>`);
}

export const loadText = (text: string, options = {}, others = {}) =>
  loadSchema(join(folderWith({ 'test.wsdl': text, ...others }), 'test.wsdl'), options) as Promise<Wsdl>;

export const typed = (name: string, type: string) => `<part name="${name}" type="${type}"/>`;
export const element = (name: string) => `<part name="${name}" element="t:${name}"/>`;
export const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
export const wrapper = (name: string, content: string) =>
  `<xs:element name="${name}"><xs:complexType>${sequence(content)}</xs:complexType></xs:element>`;

export function publicly<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw asPublicError(error);
  }
}

/** One direction of an operation, between values and the text of envelopes. */
export function messagesOf(wsdl: Wsdl, operation: string, direction: 'input' | 'output' = 'input', options = {}) {
  const settings = settingsFrom(options);
  const binding = bodyBinding(wsdl.signatures.get(operation), direction, settings);
  const decode = (xml, prepare = (_reader) => {}) =>
    publicly(() => {
      const reader = openXml(xml, settings);
      prepare(reader);
      reader.nextTag();
      for (reader.nextTag(); reader.name === 'Header'; reader.nextTag()) reader.skipTo(2);
      const value = binding.read(reader);
      reader.finish();
      return value;
    });
  const encode = (value, prepare = (_writer) => {}) =>
    publicly(() => {
      const writer = new XmlWriter();
      prepare(writer);
      writer.start(ENVELOPE, 'Envelope', 's');
      writer.start(ENVELOPE, 'Body');
      binding.write(writer, value);
      writer.end();
      writer.end();
      return writer.toString();
    });
  return {
    encode,
    decode,
    /** The Body's content. */
    write: (value) => /<s:Body>(.*)<\/s:Body>/s.exec(encode(value))?.[1] ?? '',
    read: (content: string, prepare?) =>
      decode(`<s:Envelope xmlns:s="${ENVELOPE}" ${NAMESPACES}><s:Body>${content}</s:Body></s:Envelope>`, prepare),
  };
}
