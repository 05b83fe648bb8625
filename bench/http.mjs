// Calls a second over loopback, client and server in one process: our `http` transport against a bare node:http echo.
import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { operation, start, Type } from 'rosettatype';
import { median } from './measure.mjs';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const SLICE_MS = 150;
const WARM_UP_CALLS = 10_000;
const CONCURRENCIES = [1, 16, 64];

const Line = Type.Object({ sku: Type.String(), quantity: Type.Integer({ minimum: 1, maximum: 1000 }) });
const Order = Type.Object({
  id: Type.String(),
  customer: Type.String(),
  paid: Type.Boolean(),
  lines: Type.Array(Line),
});
const order = {
  id: 'order-20240117-0042',
  customer: 'Ada Lovelace',
  paid: true,
  lines: [1, 2, 3].map((quantity) => ({ sku: `SKU-000${quantity}`, quantity })),
};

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

async function callsPerSecond({ call }, concurrency, duration) {
  let calls = 0;
  const begin = performance.now();
  const caller = async () => {
    for (; performance.now() - begin < duration; calls++) await call();
  };
  await Promise.all(Array.from({ length: concurrency }, caller));
  return (calls * 1000) / (performance.now() - begin);
}

/** Measures in alternating slices, and prints a row for each concurrency. */
export async function compareHttp(row) {
  const [ours, bare] = [await ourEcho(), await bareEcho()];
  // By count and not by time, so that a busy machine does not measure code that has yet to be optimised.
  for (const { call } of [ours, bare]) {
    for (let calls = 0; calls < WARM_UP_CALLS; calls += 16) await Promise.all(Array.from({ length: 16 }, call));
  }
  for (const concurrency of CONCURRENCIES) {
    const rounds = [];
    while (rounds.length < ROUNDS) {
      rounds.push([
        await callsPerSecond(ours, concurrency, SLICE_MS),
        await callsPerSecond(bare, concurrency, SLICE_MS),
      ]);
    }
    const rates = [0, 1].map((side) => `${Math.round(median(rounds.map((round) => round[side])))}/s`);
    const ratio = median(rounds.map(([our, their]) => our / their));
    const size = `${JSON.stringify(order).length} B`;
    row(`http calls, ${concurrency} at a time`, 'node:http echo', size, ...rates, `${ratio.toFixed(2)}x`);
  }
  await ours.stop();
  bare.stop();
}
