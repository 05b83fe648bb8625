import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { expectSame, FORMATS, failureOf } from './helpers.js';

function wrapped(times: number, wrap: (inner: unknown) => unknown, core: unknown = 1): unknown {
  return times === 0 ? core : wrap(wrapped(times - 1, wrap, core));
}

describe.each(FORMATS)('%s', (format) => {
  const doubling = wrapped(40, (inner) => [inner, inner]);

  it('copies an object that is referred to twice', () => {
    const shared = { id: 1 };
    const [first, second] = decode(format, encode(format, [shared, shared])) as object[];
    expect([first, second]).toEqual([shared, shared]);
    expect(first).not.toBe(second);
  });

  it('refuses copies that would pass the size limit, without making them', () => {
    expect(failureOf(() => encode(format, doubling)).code).toBe('limit');
    const wide = wrapped(8, (inner) => new Array(32).fill(inner));
    expect(failureOf(() => encode(format, wide)).code).toBe('limit');
  });

  it('sends the same value in a few bytes with references', () => {
    const bytes = encode(format, doubling, { references: true });
    expect(bytes.length).toBeLessThan(50_000);
    expectSame(decode(format, bytes), doubling, { identity: true });
  });

  it('keeps a graph in which everything points at everything', () => {
    const nodes = Array.from({ length: 20 }, () => ({ peers: [] as unknown[] }));
    for (const node of nodes) node.peers.push(...nodes);
    const received = decode(format, encode(format, nodes[0])) as (typeof nodes)[0];
    expect(received.peers).toHaveLength(20);
    expect(received.peers[0]).toBe(received);
  });

  it.each<[string, (inner: unknown) => unknown]>([
    ['arrays', (inner) => [inner]],
    ['objects', (inner) => ({ inner })],
    ['maps', (inner) => new Map([[1, inner]])],
    ['errors', (inner) => new Error('x', { cause: inner })],
  ])('reads any depth of %s that it agrees to write', (_, wrap) => {
    const options = { limits: { maxDepth: 20 } };
    const outcomes = Array.from({ length: 22 }, (_, depth) => {
      const value = wrapped(depth, wrap, 2n ** 70n);
      let bytes: Uint8Array;
      try {
        bytes = encode(format, value, options);
      } catch (error) {
        return (error as { code: string }).code;
      }
      expectSame(decode(format, bytes, options), value);
      return 'kept';
    });
    expect([...new Set(outcomes)]).toEqual(['kept', 'limit']);
  });
});

it('counts each array or object as one level', () => {
  const options = { limits: { maxDepth: 3 } };
  expect(decode('json', encode('json', [[[1]]], options), options)).toEqual([[[1]]]);
  expect(failureOf(() => encode('json', [[[[1]]]], options))).toMatchObject({ code: 'limit', path: '[0][0][0]' });
});

it('refuses a shared object that is too deep in its second place only', () => {
  const shared = wrapped(40, (inner) => [inner], 'x'.repeat(1000));
  const value = [shared, wrapped(20, (inner) => [inner], shared)];
  expect(failureOf(() => encode('json', value, { limits: { maxDepth: 50 } })).code).toBe('limit');
});

it('turns the end of the call stack into a limit', () => {
  let value: unknown = [];
  for (let depth = 0; depth < 100_000; depth++) value = [value];
  const options = { limits: { maxDepth: Number.POSITIVE_INFINITY } };
  expect(failureOf(() => encode('json', value, options)).code).toBe('limit');
  expect(failureOf(() => decode('json', '['.repeat(100_000), options)).code).toBe('limit');
  expect(failureOf(() => decode('msgpack', Buffer.alloc(100_000, 0x91), options)).code).toBe('limit');
});

it('gives no memory to the holes of sparse arrays', () => {
  const sparse = '{"$rt":"sparse","v":[30000000,[[29999999,1]]]}';
  const arrays = decode('json', `[${new Array(1000).fill(sparse)}]`) as unknown[][];
  expect(arrays[999].length).toBe(30_000_000);
  expect(Object.keys(arrays[999])).toEqual(['29999999']);
});
