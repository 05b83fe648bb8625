import { createClient } from 'redis';
import { expect, it } from 'vitest';
import { selfSigned } from './support/certificate.js';
import { checkTls, commonTests, freshName, PATIENT, serviceOn } from './support/common.js';
import { redis } from './support/servers.js';

const server = await redis();
const settings = { claimAfter: 1500 };

async function command(...words) {
  const client = await createClient({ url: server.url }).connect();
  return client.sendCommand(words).finally(() => client.destroy());
}

commonTests({
  transport: 'redis',
  server,
  settings,
  subscribing: 'XGROUP',
  inject: (queue, body, contentType) =>
    command('XADD', queue, '*', 'body', Buffer.from(body), 'content-type', contentType),
});

it('leaves a slow but living consumer its message', async () => {
  const connector = { transport: 'redis', url: server.url, queue: freshName(), claimAfter: 4500 };
  let runs = 0;
  const slow = () => new Promise((resolve) => setTimeout(resolve, 12_000, ++runs));
  const [app] = [await serviceOn(connector, { slow }), await serviceOn(connector, { slow })];
  await app.dispatcher('service').dispatch('slow');
  expect(runs).toBe(1);
});

it.each(['queue', 'topic'])('does not let a %s grow with what has been served', async (kind) => {
  const name = freshName();
  let served = 0;
  const app = await serviceOn(
    { transport: 'redis', url: server.url, [kind]: name, ...settings },
    { take: () => served++ },
    { subscription: 'only' },
  );
  for (let count = 0; count < 20; count++) await app.dispatcher('service').send('take');
  await expect.poll(() => served, PATIENT).toBe(20);
  await expect.poll(() => command('XLEN', name), PATIENT).toBeLessThanOrEqual(1);
});

it('speaks TLS', async () => {
  const certificate = selfSigned();
  await checkTls({ transport: 'redis', url: (await redis(certificate)).url, queue: 'secure' }, certificate.cert);
});
