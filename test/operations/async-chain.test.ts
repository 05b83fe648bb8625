import { expect, it, vi } from 'vitest';
import { Decimal, operation, Type } from '../../src/index.js';
import { direct, failureOf, recordingLogger, run } from '../services/helpers.js';
import { folderWith } from '../support/project.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const chain = (operationList: string) => ({ use: 'asyncChain', operationList });

async function localChain(operationList: string, broker = { followChains: true }) {
  const [stored, logger] = [[], recordingLogger()];
  const all = {
    begin: chain(operationList),
    double: (value) => value * 2,
    nothing: () => {},
    store: (value, { headers }) => void stored.push([value, headers.tenant]),
  };
  const app = await run({ logger, operations: { all }, services: { main: direct('all', broker) } });
  return { app, stored, lines: logger.lines, main: app.dispatcher('main') };
}

it('passes each result to the next step, and gives its caller nothing', async () => {
  const { main, stored } = await localChain('main:double, main:double, main:store');
  expect(await main.dispatch('begin', 5, { headers: { tenant: 'north' } })).toBeUndefined();
  await eventually(() => expect(stored).toEqual([[20, 'north']]));
});

it("passes a result on as its step's schema gives it, and not one that breaks it", async () => {
  const [stored, logger] = [[], recordingLogger()];
  const output = Type.Object({ id: Type.Int64(), total: Type.Decimal() });
  const all = {
    begin: chain('main:price, main:store'),
    price: operation({ output, execute: (total) => ({ id: 7, total }) }),
    store: (value) => void stored.push(value),
  };
  const app = await run({ logger, operations: { all }, services: { main: direct('all', { followChains: true }) } });
  for (const total of ['19.90', 'much']) await app.dispatcher('main').dispatch('begin', total);
  await app.stop();
  expect(stored).toStrictEqual([{ id: 7n, total: new Decimal('19.90') }]);
  expect(logger.lines).toContainEqual(expect.objectContaining({ operation: 'price', code: 'invalid', path: 'total' }));
});

it('ends at a step that gives nothing', async () => {
  const { app, main, stored } = await localChain('main:nothing, main:store');
  await main.dispatch('begin', 5);
  await app.stop();
  expect(stored).toEqual([]);
});

it('is not followed by a broker without followChains', async () => {
  const { app, main, stored, lines } = await localChain('main:double, main:store', { followChains: false });
  await main.dispatch('begin', 5);
  await app.stop();
  expect(stored).toEqual([]);
  expect(lines).toContainEqual(
    expect.objectContaining({ level: 'warn', message: expect.stringMatching(/followChains/) }),
  );
});

it('is refused before its step runs, when it goes on to a service that is not configured', async () => {
  const { main, stored } = await localChain('main:store');
  const headers = { 'chain-steps': '[["elsewhere","store"]]' };
  expect(await failureOf(main.dispatch('store', 5, { headers }))).toMatchObject({ code: 'denied' });
  expect(stored).toEqual([]);
});

it('ends in an error when it lists itself', async () => {
  const { main, lines } = await localChain('main:double, main:begin');
  await main.dispatch('begin', 5);
  await eventually(() => expect(lines).toContainEqual(expect.objectContaining({ level: 'error', operation: 'begin' })));
});

it('survives a restart between its steps', async () => {
  const [directory, ran] = [folderWith(), []];
  const step = (name) => (value) => {
    ran.push([name, value]);
    return value + 1n;
  };
  const queue = (name, isServed) => ({
    connector: { transport: 'spool', directory, queue: name },
    ...(isServed ? { broker: { operationGroup: 'steps', followChains: true } } : { dispatcher: { contract: 'steps' } }),
  });
  const serving = (served: string) =>
    run({
      operations: {
        front: { begin: chain('a:first, b:second, c:third') },
        steps: { first: step('first'), second: step('second'), third: step('third') },
      },
      services: {
        front: direct('front'),
        ...Object.fromEntries(['a', 'b', 'c'].map((name) => [name, queue(name, name === served)])),
      },
    });
  for (const [index, served] of ['a', 'b', 'c'].entries()) {
    const app = await serving(served);
    if (index === 0) await app.dispatcher('front').dispatch('begin', 2n ** 60n);
    await eventually(() => expect(ran).toHaveLength(index + 1));
    await app.stop();
  }
  expect(ran).toEqual(['first', 'second', 'third'].map((name, index) => [name, 2n ** 60n + BigInt(index)]));
});
