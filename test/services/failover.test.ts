import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { operation, Type } from '../../src/index.js';
import { namesAt } from '../spool/helpers.js';
import { folderWith } from '../support/project.js';
import { direct, failing, failureOf, PATIENTLY, run } from './helpers.js';

const shop = {
  place: operation({ input: Type.Object({ n: Type.Int32() }), execute: ({ n }, { id }) => ({ n, id }) }),
  look: operation({ idempotent: true, execute: () => 'seen' }),
};
const broken = (code, delivery, dispatcher = {}, events?) => ({
  connector: { transport: failing(code, delivery, events) },
  dispatcher: { contract: 'shop', ...dispatcher },
});
const primaryOf = async (services) => (await run({ operations: { shop }, services })).dispatcher('primary');
const withBackup = (code, delivery, dispatcher = {}, events?) =>
  primaryOf({
    primary: broken(code, delivery, { failoverList: ['backup'], ...dispatcher }, events),
    backup: direct('shop'),
  });

describe('a call is repeated', () => {
  it('when it was not sent, with the same id', async () => {
    const events = [];
    const { id } = await (await withBackup('unavailable', 'not_sent', {}, events)).dispatch('place', { n: 1 });
    expect(events).toEqual([`call ${id}`]);
  });

  it('when its fate is unknown, only if it is idempotent', async () => {
    const primary = await withBackup('timeout', 'unknown');
    expect(await primary.dispatch('look')).toBe('seen');
    expect(await failureOf(primary.dispatch('place', { n: 1 }))).toMatchObject({
      code: 'timeout',
      delivery: 'unknown',
    });
  });

  it.each([
    ['fault', 'handled', ['fault']],
    ['timeout', 'unknown', ['unknown']],
    ['timeout', 'queued', ['any']],
  ])('after %s, %s only if failoverOn is %j', async (code, delivery, failoverOn) => {
    expect((await failureOf((await withBackup(code, delivery)).dispatch('place', { n: 1 }))).code).toBe(code);
    expect(await (await withBackup(code, delivery, { failoverOn })).dispatch('place', { n: 1 })).toMatchObject({
      n: 1,
    });
  });

  it('never when its payload is invalid', async () => {
    const events = [];
    const primary = await withBackup('invalid', 'handled', { failoverOn: ['any'], retries: 2 }, events);
    expect(await failureOf(primary.dispatch('place', { n: 'x' }))).toMatchObject({
      code: 'invalid',
      path: 'n',
      delivery: 'not_sent',
    });
    expect(await failureOf(primary.dispatch('place', { n: 1 }))).toMatchObject({
      code: 'invalid',
      delivery: 'handled',
    });
    expect(events).toHaveLength(1);
  });

  it('with the value as it was when the call was made', async () => {
    const order = { n: 1 };
    const reply = (await withBackup('unavailable', 'not_sent', { retries: 1, retryDelay: 1 })).dispatch('place', order);
    order.n = 2;
    expect(await reply).toMatchObject({ n: 1 });
  });
});

it("follows each service's own list, and the error lists every attempt", async () => {
  const primary = await primaryOf({
    primary: broken('timeout', 'unknown', { failoverList: ['second', 'fourth'], retries: 1, retryDelay: 1 }),
    second: broken('unavailable', 'not_sent', { failoverList: ['third', 'fourth'] }),
    third: broken('unavailable', 'not_sent'),
    fourth: broken('unavailable', 'not_sent'),
  });
  const error = await failureOf(primary.dispatch('look'));
  expect(error.attempts.map((attempt) => attempt.service)).toEqual(['primary', 'primary', 'second', 'third', 'fourth']);
  expect(error).toMatchObject({
    code: 'unavailable',
    delivery: 'unknown',
    message: expect.stringContaining('third (unavailable, not_sent)'),
  });
});

it('passes a dead primary by, and probes it again after the cooldown', async () => {
  const events = [];
  const primary = await withBackup(
    'unavailable',
    'not_sent',
    { circuitBreaker: { threshold: 2, cooldown: 60_000 } },
    events,
  );
  for (let call = 0; call < 6; call++) await primary.dispatch('look');
  expect(events).toHaveLength(2);
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 61_000);
  await Promise.all([primary.dispatch('look'), primary.dispatch('look')]);
  clock.mockRestore();
  expect(events).toHaveLength(3);
});

it("does not let an operation's own failed call pass for one that was not sent", async () => {
  let runs = 0;
  const relay = (_, { components }) => {
    runs++;
    return components.dispatcher('down').dispatch('look');
  };
  const app = await run({
    operations: { shop, relays: { relay } },
    services: { down: broken('unavailable', 'not_sent'), primary: direct('relays', {}, { retries: 3 }) },
  });
  expect(await failureOf(app.dispatcher('primary').dispatch('relay'))).toMatchObject({
    code: 'fault',
    delivery: 'handled',
  });
  expect(runs).toBe(1);
});

it('reports a call that fell over to an idle queue as queued, and serves it later', async () => {
  const connector = { transport: 'spool', directory: folderWith() };
  const primary = await primaryOf({
    primary: broken('unavailable', 'not_sent', { failoverList: ['later'] }),
    later: { connector, dispatcher: { contract: 'shop', timeout: 600_000 } },
  });
  // The deadline must pass after the disk has the message, however slow that is.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const failure = failureOf(primary.dispatch('place', { n: 7 }, { id: 'order-7' }));
  await expect.poll(() => namesAt(connector.directory, 'queues/default/ready'), PATIENTLY).toHaveLength(1);
  // A later message is not confirmed before an earlier one that is already in the folder.
  await primary.send('look');
  vi.advanceTimersByTime(600_000);
  vi.useRealTimers();
  expect(await failure).toMatchObject({ code: 'timeout', delivery: 'queued' });
  const served = [];
  const place = operation({
    ...shop.place,
    execute: (order, { id, signal }) => void served.push([order, id, signal.aborted]),
  });
  await run({
    operations: { shop: { place } },
    services: { later: { connector, broker: { operationGroup: 'shop' } } },
  });
  await expect.poll(() => served, PATIENTLY).toEqual([[{ n: 7 }, 'order-7', false]]);
});
