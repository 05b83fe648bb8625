import { describe, expect, test } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { failedCall } from '../../transports/errors.js';
import type { QueueMessage } from '../../transports/queue/index.js';
import { fails, failureOf, gate, type Setup, startJobs, until } from './helpers.js';
import { MemoryBroker } from './memory-broker.js';

describe.each([
  { counts: true, canDelay: true },
  { counts: true, canDelay: false },
  { counts: false, canDelay: true },
  { counts: false, canDelay: false },
])('on a broker with %j', (features) => {
  async function rig(setup: Setup = {}, memory = new MemoryBroker(features)) {
    const started = await startJobs({ transport: memory.transport, queue: 'q' }, { broker: {}, ...setup });
    const deadLetter = async () => {
      await until(() => expect(memory.messages('q.dead')).toHaveLength(1));
      return memory.messages('q.dead')[0];
    };
    const expectNothingLeft = async () => {
      await started.app.stop();
      expect([...memory.messages('q'), ...memory.messages('q.dead')]).toEqual([]);
    };
    return { ...started, memory, deadLetter, expectNothingLeft };
  }

  test('the body is the bare payload, and all else is in headers', async () => {
    const { jobs, memory } = await rig({ broker: undefined });
    await jobs.send('work', { a: 1 }, { id: 'one', headers: { tenant: 'é' } });
    const [{ body, ...fields }] = memory.messages('q');
    expect(String(Buffer.from(body))).toBe('{"a":1}');
    expect(fields).toEqual({
      id: 'one',
      contentType: expect.stringContaining('application/json'),
      headers: { tenant: 'é', 'rt-id': 'one', 'rt-operation': 'work' },
    });
  });

  test('a foreign request is served, and answered by its own message id', async () => {
    const { memory, runs } = await rig({ broker: { defaultOperation: 'work' } });
    const reply = new Promise<QueueMessage>((resolve) => memory.replyQueues.set('theirs', resolve));
    memory.put('q', { body: Buffer.from('[7]'), id: 'ID:1', replyTo: 'theirs', headers: { Tenant: 'x' } });
    expect(await reply).toMatchObject({ correlationId: 'ID:1' });
    expect(String(Buffer.from((await reply).body))).toBe('[7]');
    expect(runs).toEqual([{ input: [7], id: 'ID:1', attempt: 1, headers: { tenant: 'x' } }]);
  });

  test('a foreign caller is told of a fault at once, and its request is kept', async () => {
    const { memory, runs, deadLetter } = await rig({ broker: { defaultOperation: 'work' }, execute: fails('no') });
    const reply = new Promise<QueueMessage>((resolve) => memory.replyQueues.set('theirs', resolve));
    memory.put('q', { body: Buffer.from('1'), correlationId: 'c', replyTo: 'theirs', headers: {} });
    expect(await reply).toMatchObject({ correlationId: 'c', contentType: 'application/problem+json' });
    await deadLetter();
    expect(runs).toHaveLength(1);
  });

  test('a failing message is retried, and then dead-lettered with its bytes and the reason', async () => {
    const { jobs, runs, log, deadLetter } = await rig({ broker: { maxAttempts: 3 }, execute: fails('no\nfunds') });
    await jobs.send('work', 'secret', { id: 'one' });
    const { body, headers } = await deadLetter();
    expect(runs.map(({ id, attempt }) => `${id} ${attempt}`)).toEqual(['one 1', 'one 2', 'one 3']);
    expect(String(Buffer.from(body))).toBe('"secret"');
    expect(headers).toMatchObject({ 'rt-dead-attempts': '3', 'rt-dead-code': 'fault', 'rt-dead-reason': 'no funds' });
    expect(log.join()).not.toContain('secret');
  });

  test('a retry waits, but does not hold up stopping', async () => {
    const { app, jobs, runs } = await rig({ broker: { retryDelay: 600_000 }, execute: fails('no') });
    await jobs.send('work', 1);
    await until(() => expect(runs).toHaveLength(1));
    await failureOf(jobs.dispatch('work', 2));
    await app.stop();
    expect(runs.map(({ input }) => input)).toEqual([1, 2]);
  });

  test('an operation that calls its input invalid is not retried', async () => {
    const execute = () => Promise.reject(new RosettaError('invalid', 'no such account'));
    const { jobs, runs, deadLetter } = await rig({ execute });
    await jobs.send('work', 1);
    expect((await deadLetter()).headers['rt-dead-code']).toBe('invalid');
    expect(runs).toHaveLength(1);
  });

  test('a waiting caller gets the fault of the first attempt, and that is the end of it', async () => {
    const { jobs, runs, expectNothingLeft } = await rig({ execute: fails('no funds') });
    const error = await failureOf(jobs.dispatch('work', 1));
    expect(error).toMatchObject({ code: 'fault', delivery: 'handled', reason: 'no funds' });
    await expectNothingLeft();
    expect(runs).toHaveLength(1);
  });

  test.each(['timed out', 'aborted', 'been cut off'])('the request of a caller that has %s is retried', async (how) => {
    const caller = await rig({ broker: undefined });
    const abort = new AbortController();
    const options = { id: 'one', signal: abort.signal, timeout: how === 'timed out' ? 50 : 600_000 };
    const failed = failureOf(caller.jobs.dispatch('work', 1, options));
    await until(() => expect(caller.memory.messages('q')).toHaveLength(1));
    if (how === 'aborted') abort.abort();
    if (how === 'been cut off') caller.memory.cut();
    await failed;
    const { runs, deadLetter } = await rig({ broker: { maxAttempts: 3 }, execute: fails('no') }, caller.memory);
    expect((await deadLetter()).headers['rt-id']).toBe('one');
    expect(runs.map(({ attempt }) => attempt)).toEqual([1, 2, 3]);
  });

  test('a refused message is dead-lettered at once, and its caller is told', async () => {
    const { jobs, deadLetter } = await rig();
    expect(await failureOf(jobs.dispatch('nothing', 1))).toMatchObject({ code: 'not_found', delivery: 'handled' });
    expect((await deadLetter()).headers).toMatchObject({ 'rt-dead-code': 'not_found', 'rt-dead-attempts': '1' });
  });

  test('a message that keeps ending its consumer is dead-lettered, and its neighbours are not', async () => {
    const { jobs, memory } = await rig({ broker: undefined });
    for (const input of ['a', 'poison', 'b', 'c']) await jobs.send('work', input, { id: input });
    const finished = new Set();
    const execute = async (input: string, { signal }: { signal: AbortSignal }) => {
      await new Promise((resolve) => setTimeout(resolve, input === 'poison' ? 5 : 20));
      if (signal.aborted) return;
      if (input === 'poison') memory.cut();
      else finished.add(input);
    };
    const { deadLetter } = await rig({ broker: { maxAttempts: 2 }, execute }, memory);
    await until(() => expect([...finished].sort()).toEqual(['a', 'b', 'c']));
    expect((await deadLetter()).headers).toMatchObject({
      'rt-id': 'poison',
      'rt-dead-reason': expect.stringContaining('crashing its consumer'),
    });
  });

  test('a message is acknowledged only after its reply', async () => {
    const { jobs, memory, expectNothingLeft } = await rig();
    const steps: string[] = [];
    memory.hooks.reply = () => new Promise(setImmediate).then(() => steps.push('reply'));
    memory.hooks.ack = () => steps.push('ack');
    await jobs.dispatch('work', 1);
    await expectNothingLeft();
    expect(steps).toEqual(['reply', 'ack']);
  });

  test('a reply that cannot be delivered does not repeat the operation', async () => {
    const { memory, runs, log, expectNothingLeft } = await rig();
    memory.put('q', { body: Buffer.from('1'), replyTo: 'gone', headers: { 'rt-operation': 'work' } });
    await until(() => expect(log.join()).toContain('a reply could not be delivered'));
    await expectNothingLeft();
    expect(runs).toHaveLength(1);
  });

  test('a reply that always ends the link leads to a dead letter', async () => {
    const { memory, runs, deadLetter } = await rig({ broker: { maxAttempts: 2 } });
    memory.hooks.reply = () => memory.cut();
    memory.put('q', { body: Buffer.from('1'), replyTo: 'gone', headers: { 'rt-operation': 'work' } });
    await deadLetter();
    expect(runs).toHaveLength(3);
  });

  test('a failed acknowledgement ends the link, and the duplicate has the same id', async () => {
    const { jobs, memory, runs } = await rig();
    memory.times(1, 'ack', fails('broken pipe'));
    await jobs.send('work', 1, { id: 'one' });
    await until(() => expect(runs.map(({ id, attempt }) => `${id} ${attempt}`)).toEqual(['one 1', 'one 2']));
  });

  test('a dead letter that is refused is held until it can be stored', async () => {
    const { jobs, memory, runs, deadLetter } = await rig({ broker: { maxAttempts: 1 }, execute: fails('no') });
    memory.times(3, 'deadLetter', () => Promise.reject(failedCall('limit', 'not_sent', 'full')));
    await jobs.send('work', 1);
    await deadLetter();
    expect(runs).toHaveLength(1);
  });

  test('a slow consumer holds only as many messages as its concurrency', async () => {
    const slow = gate();
    const { jobs, memory, runs } = await rig({ broker: { concurrency: 3 }, execute: () => slow.opened });
    for (let n = 0; n < 10; n++) await jobs.send('work', n);
    await until(() => expect(runs).toHaveLength(3));
    expect(memory.messages('q')).toHaveLength(7);
    slow.open();
    await until(() => expect(runs).toHaveLength(10));
  });

  test("each of a topic's subscriptions gets a message, and retries it alone", async () => {
    const topic = { queue: undefined, topic: 't' };
    const good = await rig({ connector: topic, broker: { subscription: 'good' } });
    const broker = { subscription: 'bad', maxAttempts: 2 };
    const bad = await rig({ connector: topic, broker, execute: fails('no') }, good.memory);
    await good.jobs.send('work', 1);
    await until(() => expect(good.memory.messages('t.bad.dead')).toHaveLength(1));
    expect([good.runs.length, bad.runs.length]).toEqual([1, 2]);
    expect(await failureOf(good.jobs.dispatch('work', 1))).toMatchObject({ code: 'config', delivery: 'not_sent' });
  });
});

test.each([
  [
    '{"title":"Out of stock","detail":"no tea","status":409}',
    { reason: 'Out of stock: no tea', cause: { status: 409 } },
  ],
  ['not JSON', { reason: 'the reply is an error that gives no reason' }],
])("a foreign server's problem is a fault, and not a result: %s", async (body, expected) => {
  const memory = new MemoryBroker();
  const { jobs } = await startJobs({ transport: memory.transport, queue: 'q' });
  const failure = failureOf(jobs.dispatch('work'));
  await until(() => expect(memory.messages('q')).toHaveLength(1));
  const [{ replyTo, correlationId }] = memory.messages('q');
  const reply = { correlationId, contentType: 'application/problem+json', body: Buffer.from(body), headers: {} };
  memory.replyQueues.get(replyTo)(reply);
  expect(await failure).toMatchObject({ code: 'fault', delivery: 'handled', ...expected });
});
