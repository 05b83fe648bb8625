import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect, headers } from '@nats-io/transport-node';
import { expect, it } from 'vitest';
import { failureOf } from '../services/helpers.js';
import { selfSigned } from './support/certificate.js';
import { checkTls, commonTests, deadLettersOf, freshName, PATIENT, serviceOn } from './support/common.js';
import { nats, PASSWORD, USER } from './support/servers.js';

const server = await nats();
const settings = { claimAfter: 3000 };
const connectorFor = (queue: string) => ({ transport: 'nats', url: server.url, queue, ...settings });

async function connected(work) {
  const connection = await connect({ servers: `127.0.0.1:${server.port}`, user: USER, pass: PASSWORD });
  return work(connection).finally(() => connection.close());
}

commonTests({
  transport: 'nats',
  server,
  settings,
  subscribing: '$JS.API.CONSUMER.INFO',
  refusedPayload: 2 ** 20,
  inject(queue, body, contentType) {
    const given = headers();
    given.set('Content-Type', contentType);
    return connected((connection) => jetstream(connection).publish(queue, body, { headers: given }));
  },
});

it('uses a stream that is there, and tells the sender when it is full', async () => {
  const name = freshName();
  await connected(async (connection) =>
    (await jetstreamManager(connection)).streams.add({ name, subjects: [`${name}.*`], max_msgs: 1, discard: 'new' }),
  );
  const service = (await serviceOn(connectorFor(`${name}.orders`))).dispatcher('service');
  await service.send('any', 1);
  expect(await failureOf(service.send('any', 2))).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
});

it('tells the caller of a reply that is too large for the server', async () => {
  const app = await serviceOn(connectorFor(freshName()), { large: () => 'x'.repeat(2 ** 20) });
  expect(await failureOf(app.dispatcher('service').dispatch('large'))).toMatchObject({
    code: 'limit',
    delivery: 'handled',
  });
});

it('keeps a dead letter that has no room for its reason, and serves what is behind it', async () => {
  const connector = connectorFor(freshName());
  const group = { fail: () => Promise.reject(new Error('no '.repeat(200))), echo: (value) => value };
  const service = (await serviceOn(connector, group, { maxAttempts: 1, concurrency: 1 })).dispatcher('service');
  await service.send('fail', 'x'.repeat(2 ** 20 - 300), { id: 'large' });
  expect(await service.dispatch('echo', 1)).toBe(1);
  expect((await deadLettersOf(connector)).map(({ id, body }) => [id, body.length])).toEqual([['large', 2 ** 20 - 298]]);
});

it('reads our headers in any letter case', async () => {
  const queue = freshName();
  const seen = [];
  const group = { named: (_, { id }) => seen.push(id), other: () => seen.push('the default') };
  await serviceOn(connectorFor(queue), group, { defaultOperation: 'other' });
  const given = headers();
  given.set('Rt-Operation', 'named');
  given.set('Rt-Id', 'mine');
  await connected((connection) => jetstream(connection).publish(queue, '', { headers: given }));
  await expect.poll(() => seen, PATIENT).toEqual(['mine']);
});

it('speaks TLS', async () => {
  const certificate = selfSigned();
  await checkTls({ transport: 'nats', url: (await nats(certificate)).url, queue: 'secure' }, certificate.cert);
});
