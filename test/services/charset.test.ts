import { describe, expect, it } from 'vitest';
import { decode, encode, registerEngine } from '../../src/index.js';
import { failureOf, run } from './helpers.js';

const LATIN = { charset: 'ISO-8859-1' };
const order = { id: 'a1', payee: 'Zoë' };

registerEngine({
  name: 'own',
  contentType: 'text/x-own',
  text: true,
  serialize: (tree) => JSON.stringify(tree),
  parse: (text) => JSON.parse(text),
});

async function serving(format: string, options: object, transport = 'http') {
  const seen = [];
  const echo = (value) => seen.push(value) && value;
  const connector = { transport, url: 'http://127.0.0.1:0' };
  const shop = { connector, format, options, broker: { operationGroup: 'group' } };
  const app = await run({ operations: { group: { echo } }, services: { shop } });
  return { seen, url: app.url('shop') };
}

async function callerOf(url: string, format: string, options: object) {
  const app = await run({ services: { shop: { connector: { transport: 'http', url }, format, options } } });
  return app.dispatcher('shop');
}

const post = (url: string, contentType: string, body: Uint8Array) =>
  fetch(url, { method: 'POST', headers: { 'content-type': contentType }, body });

const inLatin = (format: string) =>
  Buffer.from(String(Buffer.from(encode(format, order))).replace(/^<\?xml[^>]*>/, ''), 'latin1');

it("a charset on both sides does not garble a user's own format", async () => {
  const { url, seen } = await serving('own', LATIN);
  expect(await (await callerOf(url, 'own', LATIN)).dispatch('echo', order)).toEqual(order);
  expect(seen).toEqual([order]);
});

describe('a charset on one side alone', () => {
  it.each(['json', 'xml', 'xmlrpc', 'soap', 'own'])("does not garble a caller's reply in %s", async (format) => {
    const { url } = await serving(format, {});
    expect(await (await callerOf(url, format, LATIN)).dispatch('echo', order)).toEqual(order);
  });

  it.each(['xml', 'xmlrpc', 'soap'])("does not garble a broker's request in %s", async (format) => {
    const { url, seen } = await serving(format, LATIN);
    await (await callerOf(url, format, {})).dispatch('echo', order);
    expect(seen).toEqual([order]);
  });

  it.each(['json', 'own'])('refuses text in %s that can be read in two ways', async (format) => {
    const { url, seen } = await serving(format, LATIN);
    const shop = await callerOf(url, format, {});
    expect(await failureOf(shop.dispatch('echo', order))).toMatchObject({ code: 'unsupported', path: 'payee' });
    expect(await shop.dispatch('echo', 'Zoe')).toBe('Zoe');
    expect(seen).toEqual(['Zoe']);
  });
});

describe('a foreign message whose content type has no charset', () => {
  it.each([
    ['json', 'application/json'],
    ['xml', 'application/xml'],
    ['xmlrpc', 'text/xml'],
    ['soap', 'text/xml'],
  ])("is read as %s in the service's", async (format, contentType) => {
    const { url, seen } = await serving(format, LATIN);
    const reply = await post(`${url}/echo`, contentType, inLatin(format));
    expect(seen).toEqual([order]);
    expect(decode(format, await reply.arrayBuffer())).toEqual(order);
  });

  it.each([
    [
      'xmlrpc',
      '<methodCall><methodName>shop.echo</methodName><params><param><value>Zoë</value></param></params></methodCall>',
    ],
    [
      'soap',
      '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><echo xmlns=""><value>Zoë</value></echo></Body></Envelope>',
    ],
  ])('is UTF-8 on the transport %s only if it says so and is', async (transport, document) => {
    const { url, seen } = await serving(transport, LATIN, transport);
    for (const encoding of ['utf8', 'latin1'] as const) {
      await post(url, 'text/xml', Buffer.from(`<?xml version='1.0' encoding='utf-8'?>${document}`, encoding));
    }
    expect(seen).toEqual(['Zoë', 'Zoë']);
  });
});
