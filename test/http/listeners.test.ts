import express from 'express';
import fastify from 'fastify';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HttpConnector } from '../../transports/http/connector.js';
import { serveHealth } from '../../transports/http/health.js';
import { failureOf, run } from '../services/helpers.js';
import { ANY_PORT, callerOf, foreignServer, PATIENTLY, post, serve, served, shopAt } from './helpers.js';

const textAt = async (url, body = '1') => (await post(url, body)).text();

test('services share a port by path, and the port stays until the last has gone', async () => {
  const first = await run(shopAt(`${ANY_PORT}/a`, {}, { who: () => 1 }));
  const { origin } = new URL(first.url('shop'));
  const second = await run(shopAt(`${origin}/a/b`, {}, { who: () => 2 }));
  expect([await textAt(`${origin}/a/who`), await textAt(`${origin}/a/b/who`)]).toEqual(['1', '2']);
  expect((await post(`${origin}/ab/who`)).status).toBe(404);
  await first.stop();
  expect(await textAt(`${origin}/a/b/who`)).toBe('2');
  expect(await failureOf((await callerOf(`${origin}/a`)).dispatch('who'))).toMatchObject({ delivery: 'not_sent' });
  await second.stop();
  await expect(post(`${origin}/a/b/who`)).rejects.toThrow();
});

test("one service's brokers share its URL, each behind its own settings", async () => {
  const broker = [{ operationGroup: 'open' }, { operationGroup: 'closed', authenticate: () => false }];
  const app = await run({
    operations: { open: { look: () => 1 }, closed: { touch: () => 2 } },
    services: { shop: { ...served(), broker } },
  });
  expect(await app.dispatcher('shop').dispatch('look')).toBe(1);
  expect(await failureOf(app.dispatcher('shop').dispatch('touch'))).toMatchObject({ code: 'denied' });
});

test('services with names of their own share a path, and are told apart by the body', async () => {
  const protocol = ({ name }) => ({
    methods: ['POST'],
    name,
    takesBody: ({ body }) => String(body) === name,
    serve: () => ({ status: 200, payload: { contentType: 'text/plain', body: Buffer.from(`from ${name}`) } }),
  });
  const transport = { connect: (...args) => new HttpConnector(...args, { protocol, dispatcher: () => ({}) }) };
  const named = (url, name) => run(shopAt(url, { connector: { transport }, broker: { name } }));
  const url = (await named(`${ANY_PORT}/rpc`, 'a')).url('shop');
  await named(url, 'b');
  expect([await textAt(url, 'a'), await textAt(url, 'b')]).toEqual(['from a', 'from b']);
  await expect(named(url, 'a')).rejects.toThrow('already has the path /rpc and the name a');
});

test('a taken route or port, and settings that cannot work, are config errors', async () => {
  const { url, shop } = await serve();
  const cases = [
    [url, {}, 'another service already has the path /'],
    [(await foreignServer(() => {})).url, {}, 'EADDRINUSE'],
    ['ftp://ada:secret@127.0.0.1/', {}, 'found "ftp://127.0.0.1/"'],
    ['https://127.0.0.1:0', {}, 'needs tls'],
    ['https://127.0.0.1:0', { broker: { tls: { cert: 'missing.pem', key: 'missing.pem' } } }, 'tls.cert is neither'],
    [ANY_PORT, { dispatcher: { tls: {} } }, 'https://'],
    [ANY_PORT, { dispatcher: { headers: { 'content-length': '1' } } }, 'cannot be set'],
    [ANY_PORT, { broker: { acceptList: ['nearby'] } }, 'expected an IP address'],
    [ANY_PORT, { broker: { maxBody: 1 } }, 'maxBody'],
  ];
  for (const [at, settings, message] of cases) {
    const error = await failureOf(run(shopAt(at, settings)));
    expect(error).toMatchObject({ code: 'config', message: expect.stringContaining(message) });
  }
  expect(await shop.dispatch('echo', 1)).toBe(1);
});

test('reloads keep the free port and fail no call', async () => {
  const version = (number) => shopAt(ANY_PORT, { format: number % 2 ? 'xml' : 'json' }, { version: () => number });
  const app = await run(version(0));
  const url = app.url('shop');
  const seen = new Set();
  const keepCalling = async (dispatcher) => {
    while (!seen.has(6)) seen.add(await dispatcher.dispatch('version'));
  };
  const outside = await callerOf(url);
  const callers = Promise.all([outside, outside, app.dispatcher('shop'), app.dispatcher('shop')].map(keepCalling));
  for (let number = 1; number <= 6; number++) {
    await app.reload(version(number));
    await vi.waitFor(() => expect(seen).toContain(number), PATIENTLY);
  }
  await callers;
  expect(app.url('shop')).toBe(url);
});

test('localhost works, and listen names another place than the URL', async () => {
  const local = await run(shopAt('http://localhost:0/x/'));
  expect(local.url('shop')).toMatch(/^http:\/\/localhost:[1-9]\d*\/x$/);
  expect(await local.dispatcher('shop').dispatch('echo', 1)).toBe(1);
  const port = Number(new URL(local.url('shop')).port);
  const proxied = await run(shopAt('https://localhost/y', { connector: { listen: { host: '127.0.0.1', port } } }));
  expect(proxied.url('shop')).toBe('https://localhost/y');
  expect(await textAt(`http://127.0.0.1:${port}/y/echo`)).toBe('1');
});

test('health and readiness share a port with a broker', async () => {
  const { url } = await serve();
  const state = { ready: false };
  const health = await serveHealth(url, () => state);
  const probe = async (name) => {
    const response = await fetch(`${health.url}/${name}`);
    return [response.status, await response.json()];
  };
  expect(await probe('healthz')).toEqual([200, { live: true }]);
  expect(await probe('readyz')).toEqual([503, { ready: false }]);
  state.ready = true;
  expect(await probe('readyz')).toEqual([200, { ready: true }]);
  await health.close();
  expect(await textAt(`${url}/echo`)).toBe('1');
  const alone = await run({ ...shopAt(), health: { url: `${ANY_PORT}/ops` } });
  expect((await fetch(`${alone.healthUrl}/readyz`)).status).toBe(200);
});

const mountable = (url?) => run(shopAt(ANY_PORT, { connector: { url, listen: false } }));
const ORDER = '{"id":"9007199254740993","quantity":1}';

test('the handler serves in node:http until the app stops', async () => {
  const app = await mountable();
  const { url } = await foreignServer(app.handler('shop'));
  expect(await textAt(`${url}/place`, ORDER)).toBe(ORDER);
  await app.stop();
  expect(await failureOf((await callerOf(url)).dispatch('echo'))).toMatchObject({ delivery: 'not_sent' });
});

test.each([undefined, 'http://127.0.0.1/api'])(
  'in Express, with the url %s, under a prefix and behind parsers',
  async (own) => {
    const handler = (await mountable(own)).handler('shop');
    const keepBytes = (request, _response, bytes) => Object.assign(request, { rawBody: bytes });
    const host = express()
      .use('/api', handler)
      .use('/raw', express.raw({ type: '*/*' }), handler)
      .use('/kept', express.json({ verify: keepBytes }), handler)
      .use('/parsed', express.json(), handler);
    const { url } = await foreignServer(host);
    for (const prefix of ['api', 'raw', 'kept']) expect(await textAt(`${url}/${prefix}/place`, ORDER)).toBe(ORDER);
    expect(await textAt(`${url}/parsed/place`, ORDER)).toContain('mount the handler before the parser');
  },
);

test('in Fastify', async () => {
  const handler = (await mountable('http://127.0.0.1/api')).handler('shop');
  const host = fastify({ forceCloseConnections: true });
  onTestFinished(() => host.close());
  host.post('/api/*', { onRequest: async (request, reply) => handler(request.raw, reply.hijack().raw) }, () => {});
  const url = await host.listen({ host: '127.0.0.1', port: 0 });
  expect(await textAt(`${url}/api/place`, ORDER)).toBe(ORDER);
  const inMsgpack = await run({
    services: { peer: { connector: { transport: 'http', url: `${url}/api` }, format: 'msgpack' } },
  });
  expect(await inMsgpack.dispatcher('peer').dispatch('echo', 1n)).toBe(1n);
});
