import { extname } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import type { BuiltInFormat, Format } from '../../rosetta/formats.js';

const BY_EXTENSION = new Map<string, Format>([
  ['.json', 'json'],
  ['.msgpack', 'msgpack'],
  ['.mpk', 'msgpack'],
  ['.protobuf', 'protobuf'],
  ['.pb', 'protobuf'],
  ['.binpb', 'protobuf'],
  ['.xml', 'xml'],
  ['.xmlrpc', 'xmlrpc'],
  ['.soap', 'soap'],
  ['.record', 'record'],
]);

export const formatByExtension = (file: string): Format | undefined => BY_EXTENSION.get(extname(file).toLowerCase());

/** The format that a file's name or its first character makes plain. Binary formats are never guessed from content. */
export function inferFormat(file: string, bytes: Buffer): Format {
  const format = formatByExtension(file) ?? formatByContent(bytes);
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
