import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadSchema, type Wsdl } from '../../src/index.js';
import { folderWith } from '../support/project.js';
import { definitions, element, loadText, messagesOf, wsdlText } from './support.js';

const xsd = (content: string, namespace = 'targetNamespace="urn:test"') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${namespace}>${content}</xs:schema>`;
const PING = xsd('<xs:element name="ping" type="xs:int"/>');
const importing = (location: string) =>
  wsdlText(
    { ping: [element('ping')] },
    { schemas: `<xs:schema><xs:import namespace="urn:test" schemaLocation="${location}"/></xs:schema>` },
  );

async function serve(routes: Record<string, unknown>) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(response, request);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

const redirect = (location: string) => (response) => response.writeHead(302, { location }).end();

describe('from files', () => {
  it('follows imports of WSDLs and XSDs, in circles too, and keeps their text', async () => {
    const main = definitions('<import namespace="urn:test" location="parts/inner.xml"/><!-- Zoë -->', 'urn:outer');
    const folder = folderWith({
      'service.xml': Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${main}`, 'latin1'),
      'parts/inner.xml': importing('types.xsd').replace('<types>', '<import location="../service.xml"/><types>'),
      'parts/types.xsd': xsd('<xs:include schemaLocation="chameleon.xsd"/>'),
      'parts/chameleon.xsd': xsd(
        '<xs:element name="ping" type="N"/><xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType>',
        '',
      ),
    });
    const wsdl = (await loadSchema(join(folder, 'service.xml'))) as Wsdl;
    expect(messagesOf(wsdl, 'ping').read('<t:ping>1</t:ping>')).toBe(1);
    expect(wsdl.documents.map(({ links }) => links)).toEqual([
      { 'parts/inner.xml': 1 },
      { 'types.xsd': 2, '../service.xml': 0 },
      { 'chameleon.xsd': 3 },
      {},
    ]);
    expect(wsdl.documents[0].text).toBe(`<?xml version="1.0" encoding="UTF-8"?>${main}`);
    expect(JSON.parse(JSON.stringify(wsdl.description))).toEqual(wsdl.description);
  });

  it('fetches nothing, but takes a missing schema from the list or the catalog', async () => {
    const { url, requests } = await serve({ '/ping.xsd': PING });
    const folder = folderWith({ 'a.wsdl': importing(`${url}/ping.xsd`), 'ping.xsd': PING });
    const [file, schema] = [join(folder, 'a.wsdl'), join(folder, 'ping.xsd')];
    expect(await loadSchema(file)).toMatchObject({ unusable: { ping: expect.stringContaining('was not fetched') } });
    expect(((await loadSchema([file, schema])) as Wsdl).unusable).toEqual({});
    expect(((await loadSchema(file, { catalog: { 'urn:test': schema } })) as Wsdl).unusable).toEqual({});
    expect(requests).toEqual([]);
  });

  it('says what a file is that is no usable WSDL', async () => {
    await expect(loadText('<description xmlns="http://www.w3.org/ns/wsdl"/>')).rejects.toThrow('WSDL 2.0');
    await expect(loadText(definitions(''))).rejects.toThrow('no SOAP binding');
    await expect(loadText('<definitions')).rejects.toMatchObject({ code: 'schema', line: 1 });
  });
});

describe('from a URL', () => {
  it('fetches imports of the same origin, after a redirect there and with its credentials', async () => {
    const guarded =
      (text) =>
      (response, { headers }) =>
        response.writeHead(headers.authorization === `Basic ${btoa('me:p@ss')}` ? 200 : 401).end(text);
    const { url } = await serve({
      '/a?wsdl': redirect('/v2/a?wsdl'),
      '/v2/a?wsdl': guarded(importing('a?xsd=1')),
      '/v2/a?xsd=1': guarded(PING),
    });
    expect((await loadSchema(`${url.replace('//', '//me:p%40ss@')}/a?wsdl`)).unusable).toEqual({});
    const refusal = await loadSchema(new URL(`${url.replace('//', '//me:secret@')}/a?wsdl`)).catch((error) => error);
    expect(refusal.message).toBe(`${url}/a?wsdl: cannot be fetched: the server answered HTTP 401`);
  });

  it('neither imports from, nor is redirected to, anywhere else', async () => {
    const other = await serve({ '/ping.xsd': PING });
    const local = join(folderWith({ 'ping.xsd': PING }), 'ping.xsd');
    const { url } = await serve({
      '/far?wsdl': importing(`${other.url}/ping.xsd`),
      '/file?wsdl': importing(pathToFileURL(local).href),
      '/hop?wsdl': importing('away?wsdl'),
      '/away?wsdl': redirect(`${other.url}/ping.xsd`),
    });
    for (const path of ['far', 'file', 'hop'])
      expect((await loadSchema(`${url}/${path}?wsdl`)).unusable).toHaveProperty('ping');
    await expect(loadSchema(`${url}/away?wsdl`)).rejects.toThrow('redirects to another origin');
    expect(other.requests).toEqual([]);
  });

  it('gives up on what is too slow, too large or goes in circles', async () => {
    const { url } = await serve({
      '/slow?wsdl': () => {},
      '/large?wsdl': Buffer.alloc(33 * 2 ** 20, ' '),
      '/loop?wsdl': redirect('/loop?wsdl'),
    });
    await expect(loadSchema(`${url}/slow?wsdl`, { timeout: 50 })).rejects.toThrow('no answer within 50 ms');
    await expect(loadSchema(`${url}/large?wsdl`)).rejects.toThrow('more than 33554432 bytes');
    await expect(loadSchema(`${url}/loop?wsdl`)).rejects.toThrow('redirects more than');
  });
});
