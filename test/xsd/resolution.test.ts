import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { loadXsd } from '../../schemas/xsd/index.js';
import { complex, el, failure, folder, inNamespace, load, namesOf, schema, seq } from './support.js';

const REMOTE = 'http://schemas.invalid/lib/b.xsd';
const library = inNamespace('urn:b', el('b'));
const importOf = (location) => `<xs:import namespace="urn:b" ${location ? `schemaLocation="${location}"` : ''}/>`;
const importing = (location) =>
  schema(importOf(location) + el('a') + complex('T', seq('<xs:element ref="b:b"/>')), 'xmlns:b="urn:b"');
const elementsOf = async (loading) => (await loading).xml.elements.map(({ name }) => name);
const catalogOf = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

describe('locations', () => {
  test.each(['my lib/ü.xsd', 'my%20lib/%C3%BC.xsd', '.\\my lib\\ü.xsd', 'file:my lib/ü.xsd'])(
    '%s',
    async (location) => {
      const path = folder({ 'a.xsd': importing(location), 'my lib/ü.xsd': library });
      expect(await elementsOf(loadXsd([path('a.xsd')]))).toEqual(['a', 'b']);
    },
  );

  test('may be file URLs, in a schema and in the list', async () => {
    const url = pathToFileURL(folder({ 'b.xsd': library })('b.xsd')).href;
    const path = folder({ 'a.xsd': importing(url) });
    expect(await elementsOf(loadXsd([pathToFileURL(path('a.xsd')).href]))).toEqual(['a', 'b']);
  });

  test.each([undefined, REMOTE, 'elsewhere.xsd'])(
    'such as %s are not needed for a listed namespace',
    async (location) => {
      const path = folder({ 'a.xsd': importing(location), 'b.xsd': library });
      expect(await elementsOf(loadXsd([path('a.xsd'), path('b.xsd')]))).toEqual(['a', 'b']);
    },
  );

  test('that lead nowhere say how to supply the schema', async () => {
    const path = folder({ 'a.xsd': importing(REMOTE) });
    const error = await failure(loadXsd([path('a.xsd')]));
    expect(error).toMatchObject({ file: path('a.xsd'), line: 2, column: 1 });
    expect(error.reason).toMatch(/urn:b: http:.*b.xsd was not fetched; add its file .* catalog .* resolver/);
    expect((await failure(loadXsd([path('gone.xsd')]))).message).toBe(`${path('gone.xsd')}: there is no such file`);
  });

  test('that lead nowhere pass when nothing is lacking, unless the schema only gathers others', async () => {
    expect(await elementsOf(load(importOf(REMOTE) + el('a')))).toEqual(['a']);
    const path = folder({
      'all.xsd': schema(`<xs:include schemaLocation="a.xsd"/>${importOf(REMOTE)}`),
      'a.xsd': schema(el('a')),
    });
    expect((await failure(loadXsd([path('all.xsd')]))).reason).toContain('cannot import');
  });

  test('are not needed for xml.xsd', async () => {
    const model = await load(
      `<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://schemas.invalid/xml.xsd"/>
       ${complex('T', '<xs:attributeGroup ref="xml:specialAttrs"/>')}`,
    );
    expect(namesOf(model, 'T')).toEqual(['base', 'lang', 'space', 'id']);
  });
});

describe('a catalog', () => {
  const loadWith = (entries) => {
    const path = folder({
      'a.xsd': importing(REMOTE),
      'etc/catalog.xml': catalogOf(entries),
      'etc/next.xml': catalogOf('<nextCatalog catalog="catalog.xml"/><uri name="urn:b" uri="../lib/b.xsd"/>'),
      'lib/b.xsd': library,
    });
    return loadXsd([path('a.xsd')], { catalog: path('etc/catalog.xml') });
  };

  test.each([
    `<uri name="${REMOTE}" uri="../lib/b.xsd"/>`,
    `<system systemId="${REMOTE}" uri="../lib/b.xsd"/>`,
    '<public publicId="urn:b" uri="../lib/b.xsd"/>',
    '<rewriteURI uriStartString="http://" rewritePrefix="no/"/><rewriteURI uriStartString="http://schemas.invalid/" rewritePrefix="../"/>',
    '<rewriteSystem systemIdStartString="http://schemas.invalid/lib/" rewritePrefix="../lib/"/>',
    '<uriSuffix uriSuffix="/b.xsd" uri="../lib/b.xsd"/>',
    '<systemSuffix systemIdSuffix="/b.xsd" uri="../lib/b.xsd"/>',
    '<group xml:base="../lib/"><uri name="urn:b" uri="b.xsd"/></group>',
    '<nextCatalog catalog="absent.xml"/><nextCatalog catalog="next.xml"/>',
    '<delegateURI uriStartString="urn:" catalog="next.xml"/>',
  ])('%s', async (entries) => {
    expect(await elementsOf(loadWith(entries))).toEqual(['a', 'b']);
  });

  test.each([
    ['<uri name="urn:b" uri="gone.xsd"/>', 'gone.xsd, but there is no such file'],
    ['<uri name="urn:b"/>', 'needs the attribute uri'],
    ['<url name="urn:b"/>', 'found url'],
  ])('%s is an error', async (entries, message) => {
    expect((await failure(loadWith(entries))).reason).toContain(message);
  });

  test.each(['urn:b', REMOTE])('may be an object with the key %s', async (key) => {
    const path = folder({ 'a.xsd': importing(REMOTE), 'b.xsd': library });
    expect(await elementsOf(loadXsd([path('a.xsd')], { catalog: { [key]: path('b.xsd') } }))).toEqual(['a', 'b']);
  });

  test('must exist and be a catalog', async () => {
    const path = folder({ 'a.xsd': library });
    expect((await failure(load('', '', { catalog: path('gone.xml') }))).reason).toContain('no such catalog');
    expect((await failure(load('', '', { catalog: path('a.xsd') }))).reason).toContain('expected an OASIS XML catalog');
  });
});

describe('a resolver', () => {
  test('is asked once for each schema that is not local', async () => {
    const part = 'http://schemas.invalid/part.xsd';
    const contents = {
      [REMOTE]: inNamespace('urn:b', '<xs:include schemaLocation="../part.xsd"/>'),
      [part]: Buffer.from(inNamespace('urn:b', `<xs:include schemaLocation="lib/b.xsd"/>${el('b')}`)),
    };
    const resolver = vi.fn(async (location) => contents[location]);
    const file = folder({ 'a.xsd': importing(REMOTE) })('a.xsd');
    expect(await elementsOf(loadXsd([file], { resolver }))).toEqual(['a', 'b']);
    expect(resolver.mock.calls).toEqual([
      [REMOTE, 'urn:b', file],
      [part, undefined, REMOTE],
    ]);
  });

  test('may supply a namespace that has no location', async () => {
    const file = folder({ 'a.xsd': importing(undefined) })('a.xsd');
    const resolver = (_, namespace) => (namespace === 'urn:b' ? library : undefined);
    expect(await elementsOf(loadXsd([file], { resolver }))).toEqual(['a', 'b']);
  });

  test('does not let a remote schema read local files', async () => {
    const local = pathToFileURL(folder({ 'b.xsd': library })('b.xsd')).href;
    const resolver = (location) => (location === REMOTE ? importing(local) : undefined);
    expect((await failure(loadXsd([REMOTE], { resolver }))).reason).toContain('cannot import');
  });

  test.each([
    [() => undefined, 'was not fetched'],
    [() => Promise.reject(new Error('offline')), 'offline'],
    [() => ({ status: 200 }), 'expected bytes, text or undefined'],
  ])('that fails is reported at the import', async (resolver, message) => {
    const error = await failure(loadXsd([folder({ 'a.xsd': importing(REMOTE) })('a.xsd')], { resolver }));
    expect(error).toMatchObject({ line: 2, reason: expect.stringContaining(message) });
  });
});

describe('a schema file', () => {
  const clean = schema(
    '<xs:element name="größe">\n<xs:annotation><xs:documentation>one\ntwo</xs:documentation></xs:annotation></xs:element>',
  );
  const utf16 = Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${clean}`, 'utf16le');

  test.each([
    ['a byte-order mark', `\uFEFF${clean}`],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['a Windows code page', Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${clean}`, 'latin1')],
    [
      'a DOCTYPE',
      `<!DOCTYPE xs:schema PUBLIC "-//W3C//DTD XMLSchema 200102//EN" "XMLSchema.dtd" [
        <!ENTITY name "größe"><!ENTITY % p "xs:">]>${clean.replace('größe', '&name;')}`,
    ],
  ])('may be saved with %s', async (_, content) => {
    const path = folder({ 'clean.xsd': clean, 'saved.xsd': content });
    expect(await loadXsd([path('saved.xsd')])).toEqual(await loadXsd([path('clean.xsd')]));
  });
});
