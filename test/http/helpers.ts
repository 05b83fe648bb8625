import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createRawServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { operation, Type } from '../../src/index.js';
import { run } from '../services/helpers.js';

export const ANY_PORT = 'http://127.0.0.1:0';

const Order = Type.Object({ id: Type.Int64(), quantity: Type.Integer({ minimum: 1, maximum: 99 }) });

export const shop = {
  echo: (value) => value,
  nothing: () => {},
  place: operation({ input: Order, output: Order, execute: (order) => order }),
  inspect: (_input, { id, headers, principal, deadline }) => ({ id, headers, principal, deadline }),
};

export const served = (url = ANY_PORT, { connector = {}, broker = {}, ...rest } = {}) => ({
  connector: { transport: 'http', url, ...connector },
  broker: { operationGroup: 'shop', ...broker },
  ...rest,
});

export const shopAt = (url = ANY_PORT, settings = {}, operations = {}) => ({
  operations: { shop: { ...shop, ...operations } },
  services: { shop: served(url, settings) },
});

export async function serve(settings = {}, operations = {}) {
  const app = await run(shopAt(ANY_PORT, settings, operations));
  return { app, url: app.url('shop'), shop: app.dispatcher('shop') };
}

/** A dispatcher in an app of its own. */
export async function callerOf(url: string, dispatcher = {}, rest = {}) {
  const app = await run({ services: { peer: { connector: { transport: 'http', url }, dispatcher } }, ...rest });
  return app.dispatcher('peer');
}

export const post = (url: string, body?, headers = {}) =>
  fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });

export async function listening(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { server, sockets, url: `http://127.0.0.1:${server.address().port}` };
}

export const foreignServer = (handler) => listening(createServer(handler));

export const rawServer = (onSocket) => listening(createRawServer(onSocket));

/** A socket to one of our servers, which stays writable after the server has closed its side. */
export async function rawClient(url: string) {
  const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), allowHalfOpen: true });
  const client = { socket, received: '' };
  socket.on('error', () => {}).on('data', (chunk) => (client.received += chunk));
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return client;
}

export const rawPost = (path: string, body = '1', length = body.length) =>
  `POST ${path} HTTP/1.1\r\nhost: test\r\ncontent-type: application/json\r\ncontent-length: ${length}\r\n\r\n${body}`;

export const PATIENTLY = { timeout: 30_000 };
