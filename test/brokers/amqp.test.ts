import { fileURLToPath } from 'node:url';
import { connect } from 'amqplib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Decimal } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { selfSigned } from './support/certificate.js';
import { checkTls, commonTests, freshName, PATIENT, serviceOn } from './support/common.js';
import { book, runPeer } from './support/orders.js';
import { rabbitMq } from './support/servers.js';

const certificate = selfSigned();
const server = await rabbitMq(certificate);
const connectorFor = (more: object) => ({ transport: 'amqp', url: server.url, ...more });
const senderOn = async (more: object) => (await serviceOn(connectorFor(more))).dispatcher('service');

async function onChannel(work) {
  const connection = await connect(server.url);
  try {
    const channel = await connection.createConfirmChannel();
    const result = await work(channel);
    await channel.waitForConfirms();
    return result;
  } finally {
    await connection.close();
  }
}

commonTests({
  transport: 'amqp',
  server,
  // The class and method of basic.consume.
  subscribing: Buffer.from([0, 60, 0, 20]),
  inject: (queue, body, contentType) =>
    onChannel((channel) => channel.sendToQueue(queue, Buffer.from(body), { contentType })),
});

describe('queues and exchanges', () => {
  it('are not made with declare: false, and an unroutable message is reported', async () => {
    const queue = freshName();
    const service = await senderOn({ queue, declare: false });
    expect(await failureOf(service.send('any'))).toMatchObject({
      code: 'not_found',
      delivery: 'not_sent',
      message: expect.stringContaining(queue),
    });
    await onChannel((channel) =>
      channel.assertQueue(queue, { arguments: { 'x-max-length': 1, 'x-overflow': 'reject-publish' } }),
    );
    await service.send('any');
    expect(await failureOf(service.send('any'))).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
    expect((await failureOf(serviceOn(connectorFor({ queue: freshName(), declare: false }), { book }))).code).toBe(
      'config',
    );
  });

  it('can be quorum queues, which a classic queue cannot pass for', async () => {
    const [quorum, classic] = [freshName(), freshName()];
    await serviceOn(connectorFor({ queue: quorum, queueType: 'quorum' }), { echo: (value) => value });
    expect(await (await senderOn({ queue: quorum })).dispatch('echo', 1)).toBe(1);
    await onChannel((channel) => channel.assertQueue(quorum, { arguments: { 'x-queue-type': 'quorum' } }));
    await onChannel((channel) => channel.assertQueue(classic));
    expect((await failureOf(serviceOn(connectorFor({ queue: classic, queueType: 'quorum' }), { book }))).code).toBe(
      'config',
    );
  });

  it("route by the operation's name", async () => {
    const topic = freshName();
    const seen = [];
    await serviceOn(
      connectorFor({ topic }),
      { paid: (n) => seen.push(n) },
      { subscription: 'payments', routingKey: 'paid' },
    );
    const service = await senderOn({ topic, mandatory: true });
    expect((await failureOf(service.send('shipped', 1))).code).toBe('not_found');
    await service.send('paid', 2);
    await expect.poll(() => seen, PATIENT).toEqual([2]);
  });

  it('are made again when one is deleted under its consumer', async () => {
    const queue = freshName();
    const app = await serviceOn(connectorFor({ queue }), { echo: (value) => value });
    await onChannel((channel) => channel.deleteQueue(queue));
    await expect.poll(() => app.dispatcher('service').dispatch('echo', 1), PATIENT).toBe(1);
  });
});

it('fails fast while the broker blocks publishers, and goes on consuming', async () => {
  const queue = freshName();
  const service = await senderOn({ queue });
  for (const n of [1, 2, 3]) await service.send('take', n);
  const watermark = (level: string) =>
    runPeer('/usr/lib/rabbitmq/bin/rabbitmqctl', ['set_vm_memory_high_watermark', level], server.env);
  await watermark('0');
  onTestFinished(() => watermark('0.4'));
  const attempt = () => service.send('take', 0, { timeout: 300 }).catch((error) => error);
  await expect
    .poll(attempt, PATIENT)
    .toMatchObject({ delivery: 'not_sent', message: expect.stringContaining('blocks publishers') });
  const seen = [];
  await serviceOn(connectorFor({ queue }), { take: (n) => n && seen.push(n) }, { concurrency: 1 });
  await expect.poll(() => seen, PATIENT).toEqual([1, 2, 3]);
  await watermark('0.4');
  await expect.poll(attempt, PATIENT).toBeUndefined();
});

it("gives a foreign sender's typed headers as text, at any concurrency", async () => {
  const queue = freshName();
  const seen = [];
  const broker = { defaultOperation: 'take', concurrency: 70_000 };
  await serviceOn(connectorFor({ queue }), { take: (_, { headers }) => seen.push(headers) }, broker);
  const decimal = (digits: number, places: number) => ({ '!': 'decimal', value: { digits: digits >>> 0, places } });
  const headers = { at: { '!': 'timestamp', value: 5 }, sum: decimal(1990, 2), debt: decimal(-5, 2), count: 7 };
  await onChannel((channel) => channel.sendToQueue(queue, Buffer.from('1'), { headers }));
  await expect.poll(() => seen, PATIENT).toEqual([{ at: '5', sum: '19.90', debt: '-0.05', count: '7' }]);
});

it('speaks TLS', () =>
  checkTls(
    { transport: 'amqp', url: server.urlAt(server.tlsPort).replace('amqp', 'amqps'), queue: 'secure' },
    certificate.cert,
  ));

describe("Python's pika", () => {
  const pika = (role: string, queue: string) =>
    runPeer(process.env.PYTHON ?? '/usr/bin/python3', [
      fileURLToPath(new URL('support/peer.py', import.meta.url)),
      role,
      server.url,
      queue,
    ]);

  it('calls our service', async () => {
    const queue = freshName();
    await serviceOn(connectorFor({ queue }), { book });
    expect(JSON.parse(await pika('call', queue))).toEqual({
      correlation: 'c-1',
      body: { id: '9007199254740994', total: '19.90', payee: 'Zoë of tenant 7' },
    });
  });

  it('answers our call', async () => {
    const queue = freshName();
    const app = await run({
      operations: { group: { book } },
      services: { service: { connector: connectorFor({ queue }), dispatcher: { contract: 'group' } } },
    });
    const [reply] = await Promise.all([
      app.dispatcher('service').dispatch('book', { id: 2n ** 53n, total: '19.90', payee: 'Zoë' }),
      pika('serve', queue),
    ]);
    expect(reply).toStrictEqual({ id: 2n ** 53n + 1n, total: new Decimal('39.80'), payee: 'Zoë via book' });
  });
});
