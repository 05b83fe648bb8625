import { describe, expect, it } from 'vitest';
import { start } from '../../src/index.js';
import { direct, failing, failureOf, gate, PATIENTLY, run } from './helpers.js';

const noting = (events: string[], name: string) => ({
  setConfigurationAttributes: () => void events.push(`configure ${name}`),
  setComponents: () => void events.push(`set ${name}`),
  releaseComponents: () => void events.push(`release ${name}`),
  execute: () => name,
});

describe('starting and stopping', () => {
  it('runs each hook once, and releases in reverse order', async () => {
    const events = [];
    const app = await run({
      operations: { group: { a: noting(events, 'a'), b: noting(events, 'b') } },
      components: { pool: [noting(events, 'nested')] },
      services: { shop: direct('group') },
      hooks: { onStart: () => void events.push('start'), onStop: () => void events.push('stop') },
    });
    await Promise.all([app.stop(), app.stop()]);
    expect(events.join(', ')).toBe(
      'configure a, configure b, set nested, set a, set b, start, stop, release b, release a, release nested',
    );
    expect(app.health().ready).toBe(false);
  });

  it('releases what a failed start had opened', async () => {
    const events = [];
    const configuration = {
      log: { level: 'silent' },
      operations: { group: { a: noting(events, 'a') } },
      services: { shop: { connector: { transport: failing('', '', events) }, broker: { operationGroup: 'group' } } },
    };
    expect((await failureOf(start(configuration))).message).toBe('the service shop could not start: no port');
    expect(events).toEqual(['configure a', 'set a', 'close', 'release a']);
  });

  it('refuses new calls, but lets a running operation finish with calls of its own', async () => {
    const { open, opened } = gate();
    const outer = (_, { components }) => opened.then(() => components.dispatcher('shop').dispatch('inner'));
    const app = await run({
      operations: { group: { outer, inner: () => 'done' } },
      services: { shop: direct('group') },
    });
    const shop = app.dispatcher('shop');
    const [reply, stopped] = [shop.dispatch('outer'), app.stop()];
    await expect.poll(() => app.health().ready, PATIENTLY).toBe(false);
    expect(await failureOf(shop.dispatch('inner'))).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
    open();
    expect(await reply).toBe('done');
    await stopped;
  });

  it('gives up on an operation that outlasts drainTimeout, and aborts its signal', async () => {
    let signal: AbortSignal;
    const stuck = (_, context) => {
      signal = context.signal;
      return new Promise(() => {});
    };
    const app = await run({ drainTimeout: 20, operations: { group: { stuck } }, services: { shop: direct('group') } });
    const failure = failureOf(app.dispatcher('shop').dispatch('stuck'));
    await app.stop();
    expect(await failure).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
    expect(signal.aborted).toBe(true);
  });
});

describe('reload', () => {
  it('keeps what has not changed, and dispatchers follow it', async () => {
    const events = [];
    const [kept, old, fresh] = ['kept', 'old', 'fresh'].map((name) => noting(events, name));
    const configured = (b) => ({
      log: { level: 'silent' },
      operations: { group: { kept, b } },
      services: { shop: direct('group') },
    });
    const app = await run(configured(old));
    const shop = app.dispatcher('shop');
    events.length = 0;
    await app.reload(configured(fresh));
    expect(events).toEqual(['configure fresh', 'set fresh', 'release old']);
    expect(await shop.dispatch('b')).toBe('fresh');
  });

  it('leaves the old configuration running when the new one cannot start', async () => {
    const events = [];
    const operations = { group: { a: noting(events, 'a') } };
    const app = await run({ operations, services: { shop: direct('group') } });
    const shop = { connector: { transport: failing('', '') }, broker: { operationGroup: 'group' } };
    await failureOf(app.reload({ operations, services: { shop } }));
    expect(await app.dispatcher('shop').dispatch('a')).toBe('a');
    expect(events).not.toContain('release a');
  });
});

it('runs maintenance cycles one at a time, through failures', async () => {
  let [running, most, cycles] = [0, 0, 0];
  const sweep = async () => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 10));
    running--;
    if (++cycles === 1) throw new Error('once');
  };
  const maintenance = { interval: 1, service: 'shop', operation: 'sweep' };
  await run({ operations: { group: { sweep } }, services: { shop: direct('group') }, maintenance });
  await expect.poll(() => cycles, PATIENTLY).toBeGreaterThan(3);
  expect(most).toBe(1);
});

it('runs groups side by side, each with its own names', async () => {
  const group = (answer) => ({ operations: { group: { ask: () => answer } }, services: { shop: direct('group') } });
  const app = await run({ groups: { north: group('N'), south: group('S') } });
  expect(await app.group('south').dispatcher('shop').dispatch('ask')).toBe('S');
  expect(() => app.dispatcher('shop')).toThrow(/north, south/);
});

it('serves health and readiness', async () => {
  const app = await run({
    health: { url: 'http://127.0.0.1:0' },
    operations: { group: { a: () => 1 } },
    services: { shop: direct('group'), peer: { connector: { transport: failing('', '') } } },
  });
  const response = await fetch(new URL('readyz', app.healthUrl));
  expect(response.status).toBe(200);
  expect(await response.json()).toMatchObject({
    services: [
      { name: 'shop', ready: true },
      { name: 'peer', ready: false },
    ],
  });
});

it('a reload that could not start is not the one that is read again', async () => {
  const app = await run({ operations: { group: { a: () => 1 } }, services: { shop: direct('group') } });
  const broken = {
    log: { level: 'silent' },
    operations: { group: { a: { setComponents: () => Promise.reject(new Error('no')), execute() {} } } },
  };
  await failureOf(app.reload(broken));
  await app.reload();
  expect(await app.dispatcher('shop').dispatch('a')).toBe(1);
});

it('a maintenance cycle that outlasts a reload is not overlapped', async () => {
  const { open, opened } = gate();
  let cycles = 0;
  const hooks = { onMaintenance: () => ++cycles && opened };
  const app = await run({ drainTimeout: 1, maintenance: { interval: 1 }, hooks });
  await expect.poll(() => cycles, PATIENTLY).toBe(1);
  await app.reload();
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(cycles).toBe(1);
  open();
  await expect.poll(() => cycles, PATIENTLY).toBeGreaterThan(1);
});
