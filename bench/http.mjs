// Calls a second over loopback, client and server in one process: our `http` transport against a bare node:http echo.
import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { operation, start } from 'rosettatype';
import { compareCalls } from './calls.mjs';
import { Order, order, size } from './small-order.mjs';

function readJson(message, done) {
  const chunks = [];
  message.on('data', (chunk) => chunks.push(chunk)).on('end', () => done(JSON.parse(Buffer.concat(chunks))));
}

const headersFor = (body) => ({ 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) });

async function bareEcho() {
  const server = createServer((incoming, response) =>
    readJson(incoming, (value) => {
      const body = JSON.stringify(value);
      response.writeHead(200, headersFor(body)).end(body);
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const agent = new Agent({ keepAlive: true });
  const call = () =>
    new Promise((resolve, reject) => {
      const body = JSON.stringify(order);
      const options = { host: '127.0.0.1', port, agent, method: 'POST', path: '/echo', headers: headersFor(body) };
      request(options, (response) => readJson(response, resolve))
        .on('error', reject)
        .end(body);
    });
  return { call, stop: () => server.close().closeAllConnections() };
}

async function ourEcho() {
  const app = await start({
    operations: { shop: { echo: operation({ input: Order, output: Order, execute: (value) => value }) } },
    services: {
      shop: { connector: { transport: 'http', url: 'http://127.0.0.1:0' }, broker: { operationGroup: 'shop' } },
    },
  });
  const shop = app.dispatcher('shop');
  return { call: () => shop.dispatch('echo', order), stop: () => app.stop() };
}

export async function compareHttp(row) {
  const labels = { work: 'http calls', against: 'node:http echo', size };
  await compareCalls(row, labels, await ourEcho(), await bareEcho());
}
