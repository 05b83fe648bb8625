import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { RosettaError } from '../../rosetta/error.js';
import { resolveName } from '../../rosetta/model/resolve.js';
import { loadXsd } from '../../schemas/xsd/index.js';
import { parseXml } from '../../schemas/xsd/sources/parse.js';

/** The body starts on line 2. */
export const schema = (body, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}\n</xs:schema>`;

export const inNamespace = (namespace, body, attributes = '') =>
  schema(body, `targetNamespace="${namespace}" xmlns="${namespace}" ${attributes}`);

export const loadTexts = async (texts, options = {}) =>
  loadXsd(
    texts.map((text) => ({ file: 'test.xsd', xml: parseXml(text, 'test.xsd') })),
    options,
  );

export const load = (body, attributes = '', options = {}) => loadTexts([schema(body, attributes)], options);

/** Writes files into a folder that lasts for this test, and gives a function from name to path. */
export function folder(files) {
  const root = mkdtempSync(join(tmpdir(), 'xsd '));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return (name) => join(root, name);
}

export async function failure(loading) {
  const error = await loading.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(RosettaError);
  expect(error.code).toBe('schema');
  return error;
}

export const ref = (name) => ({ kind: 'ref', name });
export const fieldsOf = (model, key) => resolveName(model, key).fields;
export const namesOf = (model, key) => fieldsOf(model, key).map((field) => field.name);
export const fieldOf = (model, key, name) => fieldsOf(model, key).find((field) => field.name === name);

/** An element of a type that has no subtypes, so that its parent gets no `$types`. */
export const el = (name, attributes = '') => `<xs:element name="${name}" type="xs:date" ${attributes}/>`;
export const attr = (name, attributes = '') => `<xs:attribute name="${name}" ${attributes}/>`;
export const seq = (body, attributes = '') => `<xs:sequence ${attributes}>${body}</xs:sequence>`;
export const choice = (body, attributes = '') => `<xs:choice ${attributes}>${body}</xs:choice>`;
export const complex = (name, body = '', attributes = '') =>
  `<xs:complexType name="${name}" ${attributes}>${body}</xs:complexType>`;
export const derive = (how, base, body = '', content = 'complexContent') =>
  `<xs:${content}><xs:${how} base="${base}">${body}</xs:${how}></xs:${content}>`;
export const facet = (name, value) => `<xs:${name} value="${value}"/>`;
export const simple = (name, base, facets = '', attributes = '') =>
  `<xs:simpleType name="${name}" ${attributes}><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
export const MANY = 'minOccurs="0" maxOccurs="unbounded"';

/** A particle in the notation of a DTD. */
export function spell(particle) {
  const { min = 1, max = 1 } = particle;
  const bounds = min === 1 && max === 1 ? '' : `{${min},${max === 'unbounded' ? '' : max}}`;
  if (!particle.items) return (particle.element?.name ?? '*') + bounds;
  if (particle.items.length === 0) return particle.kind === 'choice' ? 'nothing' : 'empty';
  return `(${particle.items.map(spell).join({ sequence: ',', choice: '|', all: '&' }[particle.kind])})${bounds}`;
}
