import { expect, it, onTestFinished } from 'vitest';
import { MemoryBroker } from '../queue/memory-broker.js';
import { failureOf, gate, PATIENTLY, run } from './helpers.js';

/** A broker whose one turn is taken by the first call, until the gate opens. */
async function busy(connector, broker = {}, more = {}) {
  const { open, opened } = gate();
  onTestFinished(open);
  const begun = [];
  const work = { execute: (input) => begun.push(input) && opened };
  const app = await run({
    drainTimeout: 20,
    operations: { group: { work } },
    services: { shop: { connector, broker: { operationGroup: 'group', concurrency: 1, ...broker } } },
    ...more,
  });
  const shop = app.dispatcher('shop');
  await shop.send('work', 'first');
  await expect.poll(() => begun, PATIENTLY).toEqual(['first']);
  return { app, shop, begun, open };
}

const DIRECT = { transport: 'direct' };
const HTTP = { transport: 'http', url: 'http://127.0.0.1:0' };
const nextTurn = () => new Promise(setImmediate);

it.each([DIRECT, HTTP])(
  'on $transport, no waiting call begins once stopping has run out of time',
  async (connector) => {
    const onStop = () => rig.open() ?? nextTurn();
    const rig = await busy(connector, {}, { hooks: { onStop } });
    await rig.shop.send('work', 'second');
    await rig.app.stop();
    expect(rig.begun).toEqual(['first']);
  },
);

it('on a queue, a message whose turn has not come goes back, even on its last attempt', async () => {
  const memory = new MemoryBroker();
  const connector = { transport: memory.transport, queue: 'q' };
  const onStop = () => rig.open() ?? nextTurn();
  const rig = await busy(connector, { prefetch: 2, maxAttempts: 1 }, { hooks: { onStop } });
  await rig.shop.send('work', 'second');
  await expect.poll(() => memory.messages('q'), PATIENTLY).toEqual([]);
  await rig.app.stop();
  expect(rig.begun).toEqual(['first']);
  expect(memory.messages('q').map(({ body }) => String(Buffer.from(body)))).toEqual(['"second"']);
  expect(memory.messages('q.dead')).toEqual([]);
});

it('a call whose caller has gone leaves the line', async () => {
  const { shop, begun, open } = await busy(DIRECT);
  const controller = new AbortController();
  const failure = failureOf(shop.dispatch('work', 'abandoned', { signal: controller.signal }));
  await nextTurn();
  controller.abort();
  await failure;
  open();
  await shop.dispatch('work', 'last');
  expect(begun).toEqual(['first', 'last']);
});

it('refuses a send as not sent when 10,000 wait in memory', async () => {
  const { shop } = await busy(DIRECT);
  for (let count = 0; count < 10_000; count++) await shop.send('work');
  expect(await failureOf(shop.send('work'))).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
});
