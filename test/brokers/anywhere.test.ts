import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Decimal } from '../../src/index.js';
import { direct, run } from '../services/helpers.js';
import { freePorts, HOST } from '../support/ports.js';
import { projectRoot, userProjectWith } from '../support/project.js';
import { PATIENT } from './support/common.js';
import { runPeer } from './support/orders.js';
import { activeMq, nats, rabbitMq, redis } from './support/servers.js';

const [amqp, jms] = [await rabbitMq(), await activeMq()];
const env = {
  AMQP_URL: amqp.url,
  JMS_URL: jms.url,
  NATS_URL: (await nats()).url,
  REDIS_URL: (await redis()).url,
  HTTP_URL: `http://${HOST}:${(await freePorts(1))[0]}`,
};
const cwd = userProjectWith();
cpSync(join(projectRoot, 'examples/anywhere'), cwd, { recursive: true });

it.each(['direct', 'http', 'spool', 'amqp', 'jms', 'nats', 'redis', 'failover'])(
  'the example runs unchanged with %s.yaml',
  async (name) => {
    expect(await runPeer(process.execPath, ['main.mjs', `${name}.yaml`], env, cwd)).toBe(
      'order 9007199254740993 for 19.90 placed at 2026-03-29T02:30:00.000001+02:00',
    );
  },
);

it('an asynchronous chain crosses from RabbitMQ to ActiveMQ', async () => {
  const stored = [];
  const served = (transport, { url }, format, operationGroup) => ({
    connector: { transport, url, queue: 'chain' },
    format,
    broker: { operationGroup, followChains: true },
  });
  const app = await run({
    operations: {
      front: { begin: { use: 'asyncChain', operationList: 'rabbit:price, active:store' } },
      pricing: { price: (order) => ({ ...order, total: new Decimal('19.90') }) },
      storing: { store: (order) => void stored.push(order) },
    },
    services: {
      front: direct('front'),
      rabbit: served('amqp', amqp, 'msgpack', 'pricing'),
      active: served('jms', jms, 'xml', 'storing'),
    },
  });
  await app.dispatcher('front').dispatch('begin', { id: 2n ** 60n });
  await expect.poll(() => stored, PATIENT).toStrictEqual([{ id: 2n ** 60n, total: new Decimal('19.90') }]);
});
