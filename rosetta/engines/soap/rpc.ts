import type { Limits } from '../../options.js';
import { expandedName } from '../../xml/names.js';
import type { XmlReader } from '../../xml/reader.js';
import type { XmlWriter } from '../../xml/writer.js';
import { SOAP_ENCODINGS } from '../xml/encoded/encodings.js';
import { LinkedReader } from '../xml/encoded/linked-reader.js';
import type { Links } from '../xml/encoded/links.js';
import { isEncodingStyle } from '../xml/encoded/marks.js';
import { elementLimits } from '../xml/encoded/native.js';
import { EncodedWriter } from '../xml/encoded/write.js';
import { ROSETTA_NAMESPACE } from '../xml/escapes.js';
import type { BodyContext } from './envelope.js';
import type { SoapVersion } from './versions.js';

const WRAPPER = 'payload';

/** SOAP 1.2 names the accessor that holds the return value in this one. */
const RESULT = expandedName('http://www.w3.org/2003/05/soap-rpc', 'result');

/** PHP and Axis take the body element for an operation and its children for the values, so a value needs a wrapper. */
export function writeRpcBody(writer: XmlWriter, tree: unknown, version: SoapVersion, limits: Limits): void {
  const encoding = SOAP_ENCODINGS[version.name];
  writer.start(ROSETTA_NAMESPACE, WRAPPER);
  writer.attribute(version.namespace, 'encodingStyle', encoding.namespace);
  new EncodedWriter(writer, encoding, elementLimits(limits)).root('value', tree);
  writer.end();
}

/**
 * The names of an RPC reply and of its return value mean nothing, so a reply with one value is that value.
 * Every other body element keeps its name.
 */
export function readRpcBody(reader: XmlReader, { isEncoded }: BodyContext, links: Links, limits: Limits): unknown {
  const { namespace, name } = reader;
  const isReply = (namespace === ROSETTA_NAMESPACE && name === WRAPPER) || (isEncoded && name.endsWith('Response'));
  const encoded = new LinkedReader(reader, limits, links, isEncoded);
  if (!isReply || !reader.attributes.every(isEncodingStyle)) return encoded.named();
  const accessors = encoded.accessors();
  const names = Object.keys(accessors).filter((accessor) => accessor !== RESULT);
  return names.length === 1 ? accessors[names[0]] : { [expandedName(namespace, name)]: accessors };
}
