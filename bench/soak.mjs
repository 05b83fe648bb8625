// node --expose-gc bench/soak.mjs [SECONDS]: good and bad calls over http, soap and amqp, while memory and handles are watched.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import amqp from 'amqplib';
import { operation, start } from 'rosettatype';
import { withRabbitMq } from './rabbitmq.mjs';
import { Order, order } from './small-order.mjs';

const SECONDS = Number(process.argv[2] ?? 300);
const SAMPLES = 10;
const CALLERS = 4;

const taking = (execute) => operation({ input: Order, output: Order, execute });
const shop = {
  echo: taking((value) => value),
  fail: taking(() => Promise.reject(new Error('the ledger is closed'))),
  slow: taking((value) => sleep(20, value)),
};

const callsOn = (service) => [
  ...Array(5).fill(async () => assert.deepEqual(await service.dispatch('echo', order), order)),
  () => service.send('echo', order),
  () => assert.rejects(service.dispatch('echo', { ...order, paid: 'yes' }), { code: 'invalid' }),
  () => assert.rejects(service.dispatch('fail', order), { code: 'fault' }),
  () => assert.rejects(service.dispatch('missing', order), { code: 'not_found' }),
  () => service.dispatch('slow', order, { timeout: 5 }).catch((error) => assert.equal(error.code, 'timeout')),
];

function badRequestsTo(url) {
  const { hostname, port } = new URL(url);
  const head = (length) =>
    `POST /echo HTTP/1.1\r\nhost: a\r\ncontent-type: text/xml\r\ncontent-length: ${length}\r\n\r\n`;
  const write = (bytes) => async () => {
    const socket = connect(port, hostname).on('error', () => {});
    await once(socket.end(bytes()).resume(), 'close').catch(() => {});
  };
  return [() => `${head(6)}<a></b`, () => `${head(99)}<cut`, () => head(2 ** 40), () => randomBytes(200)].map(write);
}

function sample(calls) {
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  const [heap, resident] = [heapUsed + external, rss].map((bytes) => Number((bytes / 1e6).toFixed(1)));
  return { calls, heap, resident, descriptors: readdirSync('/dev/fd').length };
}

await withRabbitMq(async (url) => {
  const broker = { operationGroup: 'shop' };
  const app = await start({
    log: { level: 'silent' },
    operations: { shop },
    services: {
      http: { connector: { transport: 'http', url: 'http://127.0.0.1:0' }, format: 'xml', broker },
      soap: { connector: { transport: 'soap', url: 'http://127.0.0.1:0' }, broker },
      amqp: { connector: { transport: 'amqp', url, queue: 'soak' }, format: 'protobuf', broker },
    },
  });
  const foreign = await amqp.connect(url);
  const channel = await foreign.createConfirmChannel();
  const garbage = () =>
    new Promise((resolve) =>
      channel.sendToQueue('soak', randomBytes(50), { headers: { 'rt-operation': 'echo' } }, resolve),
    );
  const kinds = [
    [...callsOn(app.dispatcher('http')), ...badRequestsTo(app.url('http'))],
    [...callsOn(app.dispatcher('soap')), ...badRequestsTo(app.url('soap'))],
    [...callsOn(app.dispatcher('amqp')), garbage],
  ];

  let calls = 0;
  const samples = [];
  while (samples.length < SAMPLES) {
    const end = Date.now() + (SECONDS * 1000) / SAMPLES;
    const caller = async (turns) => {
      for (let turn = 0; Date.now() < end; turn++, calls++) await turns[turn % turns.length]();
    };
    await Promise.all(kinds.flatMap((turns) => Array.from({ length: CALLERS }, () => caller(turns))));
    samples.push(sample(calls));
  }
  await Promise.all([app.stop(), foreign.close()]);
  console.log('Heap and resident memory in MB, and open file descriptors:');
  console.table(samples);
});
