import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { codec, operation, RosettaError, Type } from '../../src/index.js';
import { failureOf, gate, recordingLogger, run } from '../services/helpers.js';
import { callerOf, foreignServer, PATIENTLY, post, rawClient, rawPost, serve, shop, shopAt } from './helpers.js';

test.each(['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'])(
  'a %s request is answered in kind',
  async (format) => {
    const { url } = await serve();
    const wire = codec(format, shop.place.input);
    const order = { id: 2n ** 60n, quantity: 2 };
    const response = await post(`${url}/place`, wire.encode(order), { 'content-type': wire.contentType });
    expect(response.headers.get('content-type')).toBe(wire.contentType);
    expect(wire.decode(await response.arrayBuffer())).toEqual(order);
  },
);

test('errors are problem details with a fitting status', async () => {
  const { url } = await serve(
    {},
    {
      crash: () => Promise.reject(new Error('no stock')),
      forbid: () => Promise.reject(new RosettaError('denied', 'not yours')),
      wrong: operation({ output: Type.String(), execute: () => 1 }),
    },
  );
  const cases = [
    [post(`${url}/place`, '{'), 400, { code: 'malformed' }],
    [post(`${url}/echo`, '1', { 'rt-timeout': 'soon' }), 400, { code: 'malformed' }],
    [post(`${url}/echo`, '1', { 'rt-id': 'a b' }), 400, { code: 'malformed' }],
    [post(`${url}/echo`, '1', { 'rt-headers': 'a=%ff' }), 400, { code: 'malformed' }],
    [post(`${url}/echo`, '1', { 'content-encoding': 'gzip' }), 400, { code: 'malformed' }],
    [post(`${url}/forbid`), 403, { code: 'denied', detail: 'not yours' }],
    [post(`${url}/%ff`), 404, { code: 'not_found' }],
    [fetch(`${url}/echo`), 405, { code: 'unsupported' }],
    [post(`${url}/echo`, '1', { 'content-type': 'image/png' }), 415, { code: 'unsupported' }],
    [post(`${url}/echo`, '1', { 'content-encoding': 'br' }), 415, { code: 'unsupported' }],
    [post(`${url}/place`, '{"id":1,"quantity":0}'), 422, { code: 'invalid', path: 'quantity' }],
    [post(`${url}/crash`), 500, { code: 'fault', detail: 'no stock' }],
    [post(`${url}/wrong`), 500, { code: 'invalid' }],
  ];
  for (const [pending, status, problem] of cases) {
    const response = await pending;
    expect([response.status, response.headers.get('content-type'), await response.json()]).toMatchObject([
      status,
      'application/problem+json',
      { ...problem, delivery: 'handled' },
    ]);
  }
});

test('an empty reply is 204, and the URL itself is the default operation', async () => {
  const { url } = await serve({ broker: { defaultOperation: 'echo' } });
  expect((await post(`${url}/nothing`)).status).toBe(204);
  expect(await (await post(url, '7')).text()).toBe('7');
});

test('any name of an operation fits in the URL', async () => {
  const names = ['a/b?c', '..', '100% größer'];
  const { shop } = await serve({}, Object.fromEntries(names.map((name) => [name, () => name])));
  expect(await Promise.all(names.map((name) => shop.dispatch(name)))).toEqual(names);
});

test('respond-async gets 202 once the input is valid, while the operation runs on', async () => {
  const { open, opened } = gate();
  const { url, shop } = await serve({}, { wait: () => opened });
  expect((await post(`${url}/wait`, '1', { prefer: 'wait=1, respond-async' })).status).toBe(202);
  expect((await post(`${url}/place`, '{}', { prefer: 'respond-async' })).status).toBe(422);
  await shop.send('wait');
  open();
});

test('the id, the remaining time and any headers cross unchanged', async () => {
  const { shop } = await serve();
  const headers = {
    plain: 'a, b',
    name: 'Zoë 日本+%41 😀',
    edge: ' x ',
    empty: '',
    host: 'h',
    'content-type': 't',
    constructor: 'c',
  };
  const before = Date.now();
  const seen = await shop.dispatch('inspect', undefined, { id: 'id-1', headers, timeout: 600_000 });
  expect(seen.id).toBe('id-1');
  expect(Object.entries(seen.headers).sort()).toEqual(Object.entries(headers).sort());
  expect(seen.deadline).toBeGreaterThanOrEqual(before + 600_000);
  expect(seen.deadline).toBeLessThanOrEqual(Date.now() + 600_000);
  const tooLong = await failureOf(shop.dispatch('inspect', undefined, { headers: { long: 'x'.repeat(70_000) } }));
  expect(tooLong).toMatchObject({ code: 'limit' });
});

test("a foreign caller's UTF-8 header is read as such", async () => {
  const { url } = await serve();
  const response = await post(`${url}/inspect`, undefined, { name: Buffer.from('Zoë').toString('latin1') });
  expect(await response.text()).toContain('"headers":{"name":"Zoë"}');
});

test('authenticate gives the principal, and credentials reach neither operations nor logs', async () => {
  const logger = recordingLogger();
  async function authenticate({ credentials, headers, address }) {
    if (credentials?.username === 'eve') throw new RosettaError('denied', 'suspended');
    if (credentials?.username === 'bug') throw new Error(`bad ${credentials.password}`);
    return credentials?.password === 'sé:cret' && { name: credentials.username, token: 'x-token' in headers, address };
  }
  const app = await run({ ...shopAt(undefined, { broker: { authenticate, secretHeaders: ['X-Token'] } }), logger });
  const url = app.url('shop');
  const as = async (username, password) => {
    const settings = { credentials: { username, password }, headers: { Cookie: 'a=cret', 'X-Token': 'cret' } };
    return (await callerOf(url, settings, { logger })).dispatch('inspect');
  };
  const { principal, headers } = await as('ada', 'sé:cret');
  expect({ principal, headers }).toEqual({
    principal: { name: 'ada', token: true, address: '127.0.0.1' },
    headers: {},
  });
  const byUrl = await callerOf(url.replace('//', '//bob:s%C3%A9%3Acret@'), {}, { logger });
  expect((await byUrl.dispatch('inspect')).principal.name).toBe('bob');
  expect(await failureOf(as('ada', 'no cret'))).toMatchObject({ code: 'denied', delivery: 'handled' });
  expect(await failureOf(as('eve', 'cret'))).toMatchObject({ code: 'denied', reason: 'suspended' });
  expect(await failureOf(as('bug', 'cret'))).toMatchObject({ reason: 'the credentials are missing or wrong' });
  const anonymous = await post(`${url}/inspect`);
  expect([anonymous.status, anonymous.headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Basic/)]);
  expect(logger.lines.length).toBeGreaterThan(3);
  expect(JSON.stringify(logger.lines)).not.toContain('cret');
});

test.each([
  [{ acceptList: ['127.0.0.0/8'] }, 200],
  [{ acceptList: ['127.0.0.2'] }, 403],
  [{ acceptList: ['127.*'], denyList: ['::ffff:127.0.0.1'] }, 403],
])('with %j a loopback caller gets %i', async (broker, status) => {
  const { url } = await serve({ broker });
  expect((await post(`${url}/echo`, '1')).status).toBe(status);
});

test('the server inflates and compresses, and its limit counts inflated bytes', async () => {
  const { url, shop } = await serve({ broker: { maxBodyBytes: 10_000 } });
  const text = (length) => JSON.stringify('x'.repeat(length - 2));
  const send = (length, accepted = 'gzip') =>
    post(`${url}/echo`, gzipSync(text(length)), { 'content-encoding': 'gzip', 'accept-encoding': accepted });
  const response = await send(10_000);
  expect([response.headers.get('content-encoding'), await response.text()]).toEqual(['gzip', text(10_000)]);
  expect((await send(10_000, 'gzip;q=0')).headers.has('content-encoding')).toBe(false);
  expect((await send(10_001)).status).toBe(413);
  expect(await failureOf(shop.dispatch('echo', 'x'.repeat(20e6)))).toMatchObject({
    code: 'limit',
    delivery: 'handled',
  });
  expect(await shop.dispatch('echo', 1)).toBe(1);
});

test('the client compresses and inflates, and its limit counts inflated bytes', async () => {
  const { url } = await foreignServer(async (request, response) => {
    const body = gunzipSync(Buffer.concat(await request.toArray()));
    response.writeHead(200, {
      'content-type': 'application/json',
      'content-encoding': request.headers['accept-encoding'],
    });
    response.end(gzipSync(body));
  });
  const peer = await callerOf(url, { gzip: true, maxBodyBytes: 5000 });
  expect(await peer.dispatch('echo', 'x'.repeat(4000))).toHaveLength(4000);
  expect(await failureOf(peer.dispatch('echo', 'x'.repeat(6000)))).toMatchObject({
    code: 'limit',
    delivery: 'handled',
  });
});

test('a body without a length is held to the limit too', async () => {
  const client = await rawClient((await serve({ broker: { maxBodyBytes: 4 } })).url);
  client.socket.write('POST /echo HTTP/1.1\r\nhost: test\r\ntransfer-encoding: chunked\r\n\r\n5\r\n12345\r\n');
  await vi.waitFor(() => expect(client.received).toMatch(/^HTTP\/1.1 413/), PATIENTLY);
});

test.each([
  ['says nothing', ''],
  ['stops in the headers', 'POST /echo HTTP/1.1\r\nhost'],
  ['stops in the body', rawPost('/echo', '1', 5)],
])('a caller that %s gets 408 and is cut off', async (_name, sent) => {
  const client = await rawClient((await serve({ broker: { requestTimeout: 200 } })).url);
  client.socket.write(sent);
  await vi.waitFor(() => expect(client.socket.readableEnded).toBe(true), PATIENTLY);
  expect(client.received).toMatch(/^HTTP\/1.1 408/);
});

test('a caller that does not read its reply cannot hold up stopping', async () => {
  const { open, opened } = gate();
  const large = () => {
    open();
    return 'x'.repeat(30e6);
  };
  const app = await run({ ...shopAt(undefined, { broker: { requestTimeout: 1000 } }, { large }), drainTimeout: 1e9 });
  const client = await rawClient(app.url('shop'));
  client.socket.pause().write(rawPost('/large'));
  await opened;
  await app.stop();
  expect(client.received).toBe('');
});
