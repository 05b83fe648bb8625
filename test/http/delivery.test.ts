import { expect, test, vi } from 'vitest';
import { failureOf, gate, run } from '../services/helpers.js';
import { ANY_PORT, callerOf, foreignServer, PATIENTLY, rawClient, rawPost, rawServer, serve } from './helpers.js';

const OK = 'HTTP/1.1 200 OK\r\ncontent-type: application/json\r\nkeep-alive: timeout=60\r\ncontent-length: 1\r\n\r\n1';

const failureAt = async (url, settings = {}) => failureOf((await callerOf(url, settings)).dispatch('echo'));

/** Answers each request, whatever its connection, with the next of the replies. */
async function scripted(...replies) {
  const state = { requests: 0 };
  const { url } = await rawServer((socket) => socket.on('data', () => replies[state.requests++](socket)));
  return { url, state };
}
const answer = (socket) => socket.write(OK);
const hangUp = (socket) => socket.destroy();

test('a refused connection, and port 0 without a broker, are not_sent', async () => {
  const { app, url } = await serve();
  await app.stop();
  expect(await failureAt(url)).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
  expect(await failureAt(ANY_PORT)).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
});

test('a TLS handshake that fails or hangs is not_sent', async () => {
  const plain = (await serve()).url.replace('http', 'https');
  expect(await failureAt(plain)).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
  const silent = (await rawServer(() => {})).url.replace('http', 'https');
  expect(await failureAt(silent, { connectTimeout: 50 })).toMatchObject({ code: 'timeout', delivery: 'not_sent' });
});

test('once the request is out, a hang-up, nonsense or silence is unknown, and nothing is repeated', async () => {
  const { url, state } = await scripted(
    answer,
    hangUp,
    (socket) => socket.write('nonsense\r\n'),
    () => {},
  );
  const peer = await callerOf(url);
  await peer.dispatch('echo');
  expect(await failureOf(peer.dispatch('echo'))).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
  expect(await failureOf(peer.dispatch('echo'))).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
  const caller = new AbortController();
  const failure = failureOf(peer.dispatch('echo', undefined, { signal: caller.signal }));
  await vi.waitFor(() => expect(state.requests).toBe(4), PATIENTLY);
  caller.abort();
  expect(await failure).toMatchObject({ code: 'timeout', delivery: 'unknown' });
});

test('an idempotent call is repeated when a kept connection breaks', async () => {
  const { url } = await scripted(answer, hangUp, answer);
  const peer = await callerOf(url, { contract: 'api' }, { operations: { api: { read: { idempotent: true } } } });
  expect([await peer.dispatch('read'), await peer.dispatch('read')]).toEqual([1, 1]);
});

test('any call is repeated after the 408 of a server that was closing', async () => {
  const farewell = (socket) => socket.end('HTTP/1.1 408 Request Timeout\r\nconnection: close\r\n\r\n');
  const peer = await callerOf((await scripted(answer, farewell, answer)).url);
  expect([await peer.dispatch('pay'), await peer.dispatch('pay')]).toEqual([1, 1]);
});

test('a connection is kept, and one that the server has just closed is not used', async () => {
  const { url, sockets } = await rawServer((socket) => socket.on('data', () => answer(socket)));
  const peer = await callerOf(url);
  for (let call = 0; call < 5; call++) await peer.dispatch('pay');
  expect(sockets.size).toBe(1);
  for (let call = 0; call < 20; call++) {
    for (const socket of sockets) socket.destroy();
    expect(await peer.dispatch('pay')).toBe(1);
  }
});

test('our server says 408 before it closes an idle connection, and runs nothing that comes after', async () => {
  const pay = vi.fn(() => 1);
  const { app, url } = await serve({ broker: { idleTimeout: 20 } }, { pay });
  const client = await rawClient(url);
  client.socket.write(rawPost('/pay'));
  await vi.waitFor(() => expect(client.received).toMatch(/^HTTP\/1.1 200.*HTTP\/1.1 408.*not_sent/s), PATIENTLY);
  client.socket.end(rawPost('/pay'));
  await app.stop();
  expect(pay).toHaveBeenCalledOnce();
});

test('while a server stops, each call either succeeds or is not_sent and did not run', async () => {
  let runs = 0;
  let successes = 0;
  const { app, url } = await serve({}, { pay: () => ++runs });
  const peer = await callerOf(url);
  const callUntilFailure = async () => {
    for (; ; successes++) await peer.dispatch('pay');
  };
  const failures = Array.from({ length: 20 }, () => failureOf(callUntilFailure()));
  await vi.waitFor(() => expect(runs).toBeGreaterThan(100), PATIENTLY);
  await app.stop();
  expect(new Set((await Promise.all(failures)).map(({ delivery }) => delivery))).toEqual(new Set(['not_sent']));
  expect(runs).toBe(successes);
});

test('a request that outlasts the drain is cut off', async () => {
  const { open, opened } = gate();
  const forever = () => new Promise(open);
  const app = await run({
    operations: { shop: { forever } },
    services: { shop: { connector: { transport: 'http', url: ANY_PORT }, broker: { operationGroup: 'shop' } } },
    drainTimeout: 20,
  });
  const failure = failureOf((await callerOf(app.url('shop'))).dispatch('forever'));
  await opened;
  await app.stop();
  expect(await failure).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
});

test.each([
  [502, 'unavailable', 'unknown'],
  [200, 'unavailable', 'unknown'],
  [504, 'timeout', 'unknown'],
  [403, 'denied', 'handled'],
])('a web page with status %i is reported with an excerpt', async (status, code, delivery) => {
  const { url } = await foreignServer((_request, response) =>
    response
      .writeHead(status, { 'content-type': 'text/html' })
      .end(`<html><title>down</title></html>${'x'.repeat(1e5)}`),
  );
  const error = await failureAt(url);
  expect(error).toMatchObject({ code, delivery, cause: { status, contentType: 'text/html' } });
  expect(error.message).toContain(`HTTP ${status}, text/html; the body begins: <html><title>down</title></html>`);
  expect(error.message.length).toBeLessThan(300);
});

test('a problem with status 200 is not a result', async () => {
  const { url } = await foreignServer((_request, response) =>
    response.writeHead(200, { 'content-type': 'application/problem+json' }).end('{"title":"Out of stock"}'),
  );
  expect(await failureAt(url)).toMatchObject({ delivery: 'unknown', message: expect.stringContaining('Out of stock') });
});

test.each([
  ['content-length: 99', '12'],
  ['transfer-encoding: chunked', '2\r\n12\r\n'],
  ['transfer-encoding: chunked', '2\r\n12\r\nnonsense\r\n'],
])('a reply that is cut off is not taken for a shorter one (%s, %j)', async (framing, body) => {
  const { url } = await scripted((socket) =>
    socket.end(`HTTP/1.1 200 OK\r\ncontent-type: application/json\r\n${framing}\r\n\r\n${body}`),
  );
  expect(await failureAt(url)).toMatchObject({
    delivery: 'unknown',
    message: expect.stringContaining('the reply was cut off: HTTP 200, application/json'),
  });
});

test('a redirect is not followed', async () => {
  const paths = [];
  const { url } = await foreignServer((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { location: '/elsewhere' }).end();
  });
  expect((await failureAt(`${url}/api/?key=1`)).message).toMatch(/^redirects are not followed: HTTP 307/);
  expect(paths).toEqual(['/api/echo?key=1']);
});
