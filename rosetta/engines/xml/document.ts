import type { Limits, Settings } from '../../options.js';
import type { Contract } from '../../typed/contract.js';
import { openXml, type XmlReader } from '../../xml/reader.js';
import { XmlWriter } from '../../xml/writer.js';
import type { XmlBinding } from './binding.js';
import { APACHE_NAMESPACE, SOAP_ENCODINGS } from './encoded/encodings.js';
import { ROSETTA_NAMESPACE } from './escapes.js';
import { bindNatural } from './natural/index.js';
import { bindVocabulary } from './vocabulary/index.js';

const PREFIXES = {
  [ROSETTA_NAMESPACE]: 'rt',
  [APACHE_NAMESPACE]: 'apache',
  ...Object.fromEntries(Object.values(SOAP_ENCODINGS).map(({ namespace, prefix }) => [namespace, prefix])),
};

export function bindingFor(contract: Contract, settings: Settings): XmlBinding {
  return contract.model.xml ? bindVocabulary(contract, settings) : bindNatural(contract, settings);
}

export function writeDocument({ pretty, prefixes }: Settings, writeRoot: (writer: XmlWriter) => void): Uint8Array {
  const writer = new XmlWriter({ pretty, prefixes });
  writer.preferPrefixes(PREFIXES);
  writeRoot(writer);
  return writer.toBytes();
}

/** `readRoot` goes from the root's start tag to its end tag. */
export function readDocument<Value>(
  input: Uint8Array | string,
  options: { readonly limits: Limits; readonly charset?: string },
  readRoot: (reader: XmlReader) => Value,
): Value {
  const reader = openXml(input, options);
  reader.nextTag();
  const value = readRoot(reader);
  reader.finish();
  return value;
}
