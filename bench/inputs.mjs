// Builders of large inputs and their schemas.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadSchema } from 'rosettatype';

export const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'];

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const joined = (count, make) => times(count, make).join('');

export async function schemaFrom(name, text) {
  const folder = mkdtempSync(join(tmpdir(), 'rosettatype-'));
  try {
    writeFileSync(join(folder, name), text);
    return await loadSchema(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const xsd = (body) =>
  schemaFrom('r.xsd', `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`);

export const complex = (content, constraints = '') =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType>${constraints}</xs:element>`;

export const simple = (base, facets = '') =>
  `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType></xs:element>`;
