import { describe, expect, test } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { failedCall } from '../../transports/errors.js';
import { loadClient } from '../../transports/queue/index.js';
import { fails, failureOf, gate, type Setup, startJobs, until } from './helpers.js';
import { MemoryBroker, never } from './memory-broker.js';

const on = (memory: MemoryBroker, setup?: Setup) => startJobs({ transport: memory.transport, queue: 'q' }, setup);
const LONG = { timeout: 600_000 };

describe('reconnection', () => {
  test('a link cut again during resubscription ends with one consumer, and is not ready before', async () => {
    const memory = new MemoryBroker();
    const { app, jobs, runs } = await on(memory, { broker: {} });
    const restored = gate();
    let subscriptions = 0;
    memory.hooks.subscribed = () => (++subscriptions === 1 ? memory.cut() : restored.opened);
    memory.cut();
    expect(app.health().ready).toBe(false);
    await until(() => expect(subscriptions).toBe(2));
    expect(app.health().ready).toBe(false);
    restored.open();
    await until(() => expect(app.health().ready).toBe(true));
    await jobs.dispatch('work', 1);
    expect([memory.consumers.size, memory.links.size, runs.length]).toEqual([1, 1, 1]);
  });

  test('a subscription that is never confirmed is not repeated on the same link', async () => {
    const memory = new MemoryBroker();
    const { app } = await on(memory, { broker: {}, connector: { connectTimeout: 1000 } });
    memory.times(1, 'subscribed', never);
    memory.cut();
    await until(() => expect(app.health().ready).toBe(true));
    expect([memory.consumers.size, memory.links.size]).toEqual([1, 1]);
  });

  test('a subscription that is refused is tried again, and sending goes on meanwhile', async () => {
    const memory = new MemoryBroker();
    const { app, jobs, runs, log } = await on(memory, { broker: {} });
    memory.hooks.consume = () => Promise.reject(new RosettaError('denied', 'not yours'));
    memory.cut();
    await until(() => expect(log.join()).toContain('cannot consume'));
    await jobs.send('work', 1);
    expect(app.health().ready).toBe(false);
    memory.hooks.consume = undefined;
    await until(() => expect(runs).toHaveLength(1));
  });

  test('a connection that is made too late is closed', async () => {
    const memory = new MemoryBroker();
    const late = gate();
    memory.hooks.connect = () => late.opened;
    const { app, log } = await on(memory, { connector: { connectTimeout: 10 } });
    await until(() => expect(log.join()).toContain('connecting took more than 10 ms'));
    await app.stop();
    late.open();
    await new Promise(setImmediate);
    expect(memory.links.size).toBe(0);
  });
});

describe('delivery', () => {
  test('a link lost with a call pending is unknown, and the next call has a fresh reply queue', async () => {
    const memory = new MemoryBroker();
    const { app, jobs } = await on(memory);
    const pending = failureOf(jobs.dispatch('work', 1, LONG));
    await until(() => expect(memory.messages('q')).toHaveLength(1));
    memory.cut();
    expect(await pending).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
    await on(memory, { broker: {} });
    await until(() => expect(app.health().services[0].ready).toBe(true));
    expect(await jobs.dispatch('work', 2)).toBe(2);
    expect(memory.replyAddresses).toEqual(['replies-0', 'replies-1']);
  });

  test('a link lost before the confirm is unknown', async () => {
    const memory = new MemoryBroker();
    const { jobs } = await on(memory);
    memory.hooks.confirm = () => memory.cut();
    expect(await failureOf(jobs.send('work', 1, LONG))).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
  });

  test('a link lost while the reply queue is opened is not_sent', async () => {
    const memory = new MemoryBroker();
    const { jobs } = await on(memory);
    memory.hooks.replyQueue = () => memory.cut();
    expect(await failureOf(jobs.dispatch('work', 1, LONG))).toMatchObject({ delivery: 'not_sent' });
  });

  test("a broker's refusal is not_sent", async () => {
    const memory = new MemoryBroker();
    const { jobs } = await on(memory);
    memory.hooks.publish = () => Promise.reject(failedCall('limit', 'not_sent', 'the queue is full'));
    expect(await failureOf(jobs.send('work', 1))).toMatchObject({ code: 'limit', delivery: 'not_sent' });
  });

  test('a sender starts with its peer down, and its calls do not wait for later attempts to connect', async () => {
    const memory = new MemoryBroker();
    let attempts = 0;
    memory.hooks.connect = () => (++attempts === 1 ? fails('refused')() : never());
    const { jobs } = await on(memory, { connector: { connectTimeout: 600_000 } });
    await until(() => expect(attempts).toBe(2));
    const error = await failureOf(jobs.send('work', 1, LONG));
    expect(error).toMatchObject({ code: 'unavailable', delivery: 'not_sent' });
    expect(error.message).toMatch(/not connected to memory:.*refused/);
  });

  test('a request without a reply in time is queued, and is served later', async () => {
    const memory = new MemoryBroker();
    const { jobs } = await on(memory);
    const error = await failureOf(jobs.dispatch('work', 1, { id: 'late', timeout: 50 }));
    expect(error).toMatchObject({ code: 'timeout', delivery: 'queued' });
    const { runs } = await on(memory, { broker: {} });
    await until(() => expect(runs).toMatchObject([{ id: 'late', input: 1 }]));
  });

  test('a slow broker is given only maxUnconfirmed messages, and the rest are truly not_sent', async () => {
    const memory = new MemoryBroker();
    const { jobs } = await on(memory, { connector: { maxUnconfirmed: 2 } });
    const confirms = gate();
    memory.hooks.confirm = () => confirms.opened;
    const errors = await Promise.all([1, 2, 3, 4].map((n) => failureOf(jobs.send('work', n, { timeout: 50 }))));
    expect(errors.map(({ delivery }) => delivery)).toEqual(['unknown', 'unknown', 'not_sent', 'not_sent']);
    const waiting = jobs.send('work', 5);
    confirms.open();
    await waiting;
    expect(memory.messages('q').map(({ body }) => String(Buffer.from(body)))).toEqual(['1', '2', '5']);
  });

  test('calls with one id each get their own reply', async () => {
    const { jobs } = await on(new MemoryBroker(), { broker: {} });
    expect(await Promise.all([1, 2, 3].map((n) => jobs.dispatch('work', n, { id: 'same' })))).toEqual([1, 2, 3]);
  });
});

describe('starting', () => {
  test('a broker fails at once when it is not authorised', async () => {
    const memory = new MemoryBroker();
    memory.hooks.connect = () => Promise.reject(new RosettaError('denied', 'wrong password'));
    const error = await failureOf(on(memory, { broker: {}, connector: { connectTimeout: 600_000 } }));
    expect(error).toMatchObject({ code: 'denied', message: expect.stringContaining('wrong password') });
  });

  test('a broker waits for its peer, but only until connectTimeout', async () => {
    const memory = new MemoryBroker();
    memory.times(3, 'connect', fails('refused'));
    expect((await on(memory, { broker: {} })).app.health().ready).toBe(true);
    memory.hooks.connect = fails('refused');
    const error = await failureOf(on(memory, { broker: {}, connector: { connectTimeout: 50 } }));
    expect(error).toMatchObject({ code: 'unavailable', message: expect.stringContaining('refused') });
  });

  test.each([
    [{ connector: { topic: 't' } }, 'found both'],
    [{ broker: { topic: 't' } }, 'needs a subscription'],
    [{ broker: { deadLetterQueue: 'q' } }, 'its own deadLetterQueue'],
  ])('%j is a mistake', async (setup, text) => {
    const memory = new MemoryBroker();
    expect(await failureOf(on(memory, setup))).toMatchObject({
      code: 'config',
      message: expect.stringContaining(text),
    });
    await until(() => expect(memory.links.size).toBe(0));
  });

  test('credentials are in no error and no log', async () => {
    const memory = new MemoryBroker();
    const url = 'amqp://ann:p%40ss-one@127.0.0.1/?token=pass-three';
    memory.hooks.connect = fails(`no way to ${url} with p@ss-one or pass-two`);
    const { jobs, log } = await on(memory, { connector: { url, password: 'pass-two' } });
    const error = await failureOf(jobs.send('work', 1));
    for (const text of [`${error.stack} ${error.cause}`, log.join()]) {
      expect(text).toContain('no way to amqp://127.0.0.1');
      expect(text).not.toMatch(/ss-one|pass-two|pass-three/);
    }
  });

  test('a missing client library gives the command that installs it', async () => {
    const missing = Object.assign(new Error('Cannot find package'), { code: 'ERR_MODULE_NOT_FOUND' });
    const error = await failureOf(loadClient('amqplib', () => Promise.reject(missing)));
    expect(error).toMatchObject({ code: 'config', message: expect.stringContaining('npm install amqplib') });
  });
});

describe('stopping', () => {
  test('finishes what has begun, and leaves the rest in the queue', async () => {
    const memory = new MemoryBroker();
    const slow = gate();
    const { app, jobs, runs } = await on(memory, { broker: { concurrency: 2 }, execute: () => slow.opened });
    for (let n = 0; n < 5; n++) await jobs.send('work', n);
    await until(() => expect(runs).toHaveLength(2));
    const stopped = app.stop();
    await until(() => expect(memory.consumers.size).toBe(0));
    slow.open();
    await stopped;
    expect([runs.length, memory.messages('q').length, memory.links.size]).toEqual([2, 3, 0]);
  });

  test.each([true, false])('a broker that is replaced first empties its queue (backlog: %s)', async (hasBacklog) => {
    const memory = new MemoryBroker({ counts: true, canDelay: true, hasBacklog });
    const slow = gate();
    const { jobs, runs, reconfigure } = await on(memory, { broker: { concurrency: 1 }, execute: () => slow.opened });
    for (let n = 0; n < 20; n++) await jobs.send('work', n);
    const reloaded = reconfigure({ queue: 'other' });
    await until(() => expect(memory.consumers.size).toBe(2));
    slow.open();
    await reloaded;
    expect([runs.length, memory.messages('q').length]).toEqual([20, 0]);
  });

  test('a broker leaves its backlog to a successor on the same queue', async () => {
    const memory = new MemoryBroker();
    const [first, later] = [gate(), gate()];
    const execute = (n: number) => (n === 0 ? first : later).opened;
    const { jobs, reconfigure } = await on(memory, { broker: { concurrency: 1 }, execute });
    for (let n = 0; n < 5; n++) await jobs.send('work', n);
    const [old] = memory.consumers;
    const reloaded = reconfigure({ maxUnconfirmed: 7 });
    await until(() => expect(memory.consumers.has(old)).toBe(false));
    first.open();
    await reloaded;
    await until(() => expect(memory.messages('q')).toHaveLength(3));
    later.open();
  });
});
