import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { corpora } from '../support/project.js';

export const CORPUS = join(corpora, 'xmlrpc');

export const corpusFiles = () => readdirSync(CORPUS, { recursive: true }).filter((file) => file.endsWith('.xml'));

/** Documents that only the library they came from can read, and why. Python refuses them too. */
export const REFUSED = new Map([
  ['go-xmlrpc/response_array_mixed_missing_types.xml', /XML-RPC type, found <c>/],
  ['go-xmlrpc/response_struct_empty_values.xml', /integer.*found ""/],
  ['node-xmlrpc/customtype_call.xml', /<customType>/],
  ['node-xmlrpc/customtype_response.xml', /<customType>/],
  ['node-xmlrpc/customtype_extended_call.xml', /<extendedCustomType>/],
  ['node-xmlrpc/customtype_extended_response.xml', /<extendedCustomType>/],
]);
