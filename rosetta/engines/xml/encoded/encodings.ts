import { XSD_NAMESPACE } from '../../../xml/names.js';
import type { XmlWriter } from '../../../xml/writer.js';

/** Apache SOAP's Map, which PHP and Axis use for keys that are not names. */
export const APACHE_NAMESPACE = 'http://xml.apache.org/xml-soap';

export interface SoapEncoding {
  readonly namespace: string;
  readonly prefix: string;
  /** Gives an array's open start tag its item type and length. */
  describeArray(writer: XmlWriter, length: number): void;
}

export const SOAP_ENCODINGS: Readonly<Record<'1.1' | '1.2', SoapEncoding>> = {
  '1.1': {
    namespace: 'http://schemas.xmlsoap.org/soap/encoding/',
    prefix: 'SOAP-ENC',
    describeArray(writer, length) {
      writer.attribute(this.namespace, 'arrayType', `${writer.qualify(XSD_NAMESPACE, 'anyType')}[${length}]`);
    },
  },
  '1.2': {
    namespace: 'http://www.w3.org/2003/05/soap-encoding',
    prefix: 'enc',
    describeArray(writer, length) {
      writer.attribute(this.namespace, 'itemType', writer.qualify(XSD_NAMESPACE, 'anyType'));
      writer.attribute(this.namespace, 'arraySize', String(length));
    },
  },
};

export function isEncodingNamespace(namespace: string): boolean {
  return namespace === SOAP_ENCODINGS['1.1'].namespace || namespace === SOAP_ENCODINGS['1.2'].namespace;
}
