import { describe, expect, it, vi } from 'vitest';
import { RosettaError, Type } from '../../src/index.js';
import { BUILT_IN_OPERATIONS } from '../../src/operations/index.js';
import { direct, failureOf, gate, run } from '../services/helpers.js';

const steps = {
  double: (value) => value * 2,
  increment: (value) => value + 1,
  nothing: () => {},
  fail: () => Promise.reject(new Error('no funds')),
  strict: { input: Type.Object({ amount: Type.Int32() }), execute: () => 'accepted' },
};

/** Gives a function that calls a process. Its steps are operations of the group `all`, or of the service `main`. */
async function processOf(use: string, names: string[], more = {}, attributes = {}) {
  const operationList = use.startsWith('process') ? names : names.map((name) => `main:${name}`);
  const app = await run({
    operations: { all: { ...steps, ...more, process: { use, operationList, ...attributes } } },
    services: { main: direct('all') },
  });
  return (input, options?) => app.dispatcher('main').dispatch('process', input, options);
}

describe.each(['processList', 'serviceList'])('%s', (use) => {
  it('gives each step the input, and lists the results', async () => {
    const call = await processOf(use, ['double', 'nothing', 'increment']);
    expect(await call(5)).toEqual([10, undefined, 6]);
  });

  it("keeps one step's changes from the next", async () => {
    const call = await processOf(use, ['grow', 'grow'], { grow: (items) => items.push('x') });
    expect(await call([])).toEqual([1, 1]);
  });
});

describe.each(['processChain', 'serviceChain'])('%s', (use) => {
  it('gives each step the result before it', async () => {
    expect(await (await processOf(use, ['double', 'increment', 'double']))(5)).toBe(22);
  });

  it('ends at a step that gives nothing, but goes on after null', async () => {
    expect(await (await processOf(use, ['nothing', 'fail']))(5)).toBeUndefined();
    expect(await (await processOf(use, ['empty', 'increment'], { empty: () => null }))(5)).toBe(1);
  });
});

describe.each(['processList', 'processChain', 'serviceList', 'serviceChain'])('%s', (use) => {
  it('names the step that failed, and runs none after it', async () => {
    const after = vi.fn();
    const call = await processOf(use, ['double', 'fail', 'after'], { after: () => after() });
    const error = await failureOf(call(5));
    expect(error).toMatchObject({ code: 'fault', delivery: 'handled' });
    expect(error.message).toMatch(/^step 2 \((main:)?fail\) failed: no funds$/);
    expect(after).not.toHaveBeenCalled();
  });

  it("validates a step's input", async () => {
    const call = await processOf(use, ['strict']);
    expect((await failureOf(call({ amount: 'many' }))).message).toMatch(/(?=.*amount)(?=.*step 1)/);
  });

  it('passes headers on, and gives each step an id that a repeated call gives again', async () => {
    const seen = [];
    const look = (_, { id, headers }) => seen.push([id, headers.tenant]);
    const call = await processOf(use, ['look', 'look'], { look });
    for (const id of ['one', 'one', 'two']) await call(1, { id, headers: { tenant: 'north' } });
    expect(seen.slice(0, 2)).toEqual(seen.slice(2, 4));
    expect(new Set(seen.map(([id]) => id)).size).toBe(4);
    expect(new Set(seen.map(([, tenant]) => tenant))).toEqual(new Set(['north']));
  });

  it('begins no step once its caller has gone', async () => {
    const [begun, hold, after] = [gate(), gate(), vi.fn()];
    const slow = () => {
      begun.open();
      return hold.opened.then(() => 1);
    };
    const call = await processOf(use, ['slow', 'after'], { slow, after: () => after() });
    const controller = new AbortController();
    const failure = failureOf(call(1, { signal: controller.signal }));
    await begun.opened;
    controller.abort();
    await failure;
    hold.open();
    await new Promise(setImmediate);
    expect(after).not.toHaveBeenCalled();
  });

  it('ends in an error when it lists itself', async () => {
    const failure = failureOf(processOf(use, ['double', 'process']).then((call) => call(1)));
    expect((await failure).message).toMatch(/itself/);
  });

  it('runs many calls at once', async () => {
    const call = await processOf(use, ['double']);
    expect((await Promise.all([1, 2, 3].map((input) => call(input)))).flat()).toEqual([2, 4, 6]);
  });
});

it('finds a loop that goes through a service and back', async () => {
  const call = await processOf('processChain', ['out'], { out: { use: 'serviceList', operationList: 'main:process' } });
  expect((await failureOf(call(1))).message).toMatch(/step 1 \(out\).*step 1 \(main:process\).*itself/);
});

it('may use another process twice', async () => {
  const call = await processOf('processChain', ['both', 'both'], {
    both: { use: 'processChain', operationList: ' double , increment ' },
  });
  expect(await call(1)).toBe(7);
});

it("keeps the code, path and cause of a step's own error", async () => {
  const deny = () => Promise.reject(new RosettaError('denied', 'blocked', { path: 'iban', cause: { rule: 7 } }));
  const call = await processOf('processChain', ['deny'], { deny });
  expect(await failureOf(call(1))).toMatchObject({ code: 'denied', path: 'iban', cause: { rule: 7 } });
});

it.each([
  ['processList', { operationGroup: 'all' }, /operationList .* missing/],
  ['processChain', { operationList: 'a' }, /operationGroup .* missing/],
  ['processChain', { operationGroup: 'all', operationList: 'a,,b' }, /no empty entry/],
  ['serviceList', { operationList: [] }, /operationList must be an array/],
  ['serviceChain', { operationList: 'main:a, b' }, /service:operation, but found .*"b"/],
  ['asyncChain', { operationList: [':a'] }, /service:operation/],
])('%s does not start with %j', async (name, attributes, message) => {
  const operations = { all: { process: { use: class extends (BUILT_IN_OPERATIONS[name] as never) {}, attributes } } };
  await expect(run({ operations })).rejects.toMatchObject({ code: 'config', message: expect.stringMatching(message) });
});
