import { extname } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { Fault } from '../../rosetta/fault.js';
import type { BuiltInFormat } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import type { Settings } from '../../rosetta/options.js';
import { openXml } from '../../rosetta/xml/reader.js';

const BY_EXTENSION = new Map<string, BuiltInFormat>([
  ['.json', 'json'],
  ['.msgpack', 'msgpack'],
  ['.mpk', 'msgpack'],
  ['.protobuf', 'protobuf'],
  ['.pb', 'protobuf'],
  ['.binpb', 'protobuf'],
  ['.xml', 'xml'],
  ['.xmlrpc', 'xmlrpc'],
  ['.soap', 'soap'],
]);

const SOAP_ENVELOPES = ['http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope'];

/** The format that a file's name or its first character makes plain. Binary formats are never guessed from content. */
export function inferFormat(file: string, bytes: Buffer): BuiltInFormat {
  const format = BY_EXTENSION.get(extname(file).toLowerCase()) ?? formatByContent(bytes);
  if (format) return format;
  throw new RosettaError('config', 'cannot tell its format; name it with --from');
}

function formatByContent(bytes: Buffer): BuiltInFormat | undefined {
  // Without byte-order marks and zero bytes, the ASCII of every Unicode encoding looks the same.
  const head = bytes.toString('latin1', 0, 4096).replaceAll('\0', '');
  const start = head.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '').trimStart();
  if (/^<[?!\w\x80-\xff]/.test(start)) return 'xml';
  return /^(\{\s*["}]|\[\s*[-\d"{[\]tfn])/.test(start) ? 'json' : undefined;
}

/** Which of the formats that are XML a document is in, by its root element. */
export function xmlFlavour(bytes: Buffer, settings: Settings, model: Model | undefined): BuiltInFormat {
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
