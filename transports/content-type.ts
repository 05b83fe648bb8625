import type { BuiltInFormat } from '../rosetta/formats.js';

/** What a Content-Type header says about a payload. */
export interface ContentType {
  /** Undefined for a media type that names none of the built-in formats. */
  readonly format: BuiltInFormat | 'record' | undefined;
  readonly charset: string | undefined;
}

// XML-RPC and SOAP 1.1 travel as text/xml too, and only the root element tells them from other XML.
const MEDIA_TYPES: readonly (readonly [RegExp, ContentType['format']])[] = [
  [/^application\/soap\+xml$/, 'soap'],
  [/[/+]xml$/, 'xml'],
  [/[/+]json$/, 'json'],
  [/\/(x-|vnd\.)?msgpack$/, 'msgpack'],
  [/\/(x-|vnd\.google\.)?protobuf$/, 'protobuf'],
  [/^application\/x-cobol-record$/, 'record'],
];

/** In the content type of a record that a little-endian machine has sent. */
export const LITTLE_ENDIAN = '; byte-order=little';

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

export function parseContentType(header: string): ContentType {
  const mediaType = header.split(';', 1)[0].trim().toLowerCase();
  const charset = [...header.matchAll(PARAMETER)].find(([, name]) => name.toLowerCase() === 'charset');
  return {
    format: MEDIA_TYPES.find(([pattern]) => pattern.test(mediaType))?.[1],
    charset: charset && (charset[2] ?? charset[3]),
  };
}
