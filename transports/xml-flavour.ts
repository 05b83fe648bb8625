import { Fault } from '../rosetta/fault.js';
import type { BuiltInFormat } from '../rosetta/formats.js';
import type { Model } from '../rosetta/model/types.js';
import type { Settings } from '../rosetta/options.js';
import { openXml } from '../rosetta/xml/reader.js';

const SOAP_ENVELOPES = ['http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope'];

/** Which of the formats that are XML a document is in, by its root element. */
export function xmlFlavour(bytes: Uint8Array, settings: Settings, model: Model | undefined): BuiltInFormat {
  try {
    const reader = openXml(bytes, settings);
    reader.nextTag();
    const { namespace, name } = reader;
    if (model?.xml?.elements.some((element) => element.name === name && element.namespace === namespace)) return 'xml';
    if (name === 'Envelope' && SOAP_ENVELOPES.includes(namespace)) return 'soap';
    if (namespace === '' && (name === 'methodResponse' || name === 'methodCall')) return 'xmlrpc';
  } catch (error) {
    // The decoder will meet the same fault, and report it.
    if (!(error instanceof Fault)) throw error;
  }
  return 'xml';
}
