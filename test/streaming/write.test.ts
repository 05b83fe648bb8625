import { expect, test } from 'vitest';
import { writeElements } from '../../src/index.js';
import { loadRoot } from '../binding/helpers.js';
import { bank, bankSchema, entry } from './bank.js';
import { all, failureOf } from './helpers.js';

const schema = await bankSchema();
const restWith = (Entry: unknown[], Total = '0') => ({
  Bank: { Id: '1', Statement: [{ Account: 'A', Entry, Total }] },
});
const write = (values, rest) => writeElements(values, schema, { element: 'Entry', rest });
const ALL = [{ $streamed: 'all' }];

test('a run takes so many elements, or all that are left, and may stand among others', async () => {
  const rest = restWith([{ $streamed: 1 }, { Amount: '2' }, ...ALL]);
  const chunks = await all(write([{ Amount: '1' }, { Amount: '3' }, { Amount: '4' }], rest));
  expect(String(Buffer.concat(chunks))).toContain(bank([1, 2, 3, 4].map((amount) => entry(amount)).join('')));
});

test.each([
  ['a bad element', [{ Amount: '1' }, { Amount: 'x' }], restWith(ALL), 'Bank.Statement[0].Entry[1].Amount', /Decimal/],
  ['a bad rest', [], restWith(ALL, 'x'), 'Bank.Statement[0].Total', /Decimal/],
  ['too few', [{ Amount: '1' }], restWith([{ $streamed: 2 }]), 'Bank.Statement[0].Entry', /end after 1/],
  ['too many', [{ Amount: '1' }], restWith([]), '', /more elements/],
  ['no rest', [], undefined, '', /found undefined|is required|incomplete/],
])('%s is refused', async (_, values, rest, path, reason) => {
  const error = await failureOf(write(values, rest));
  expect(error).toMatchObject({ code: 'invalid', path });
  expect(error.reason).toMatch(reason);
});

test('counts and IDs are checked across elements, and a refused document is never closed', async () => {
  const ids = await loadRoot(
    '<xs:sequence><xs:element name="id" type="xs:ID" minOccurs="2" maxOccurs="3"/></xs:sequence>',
  );
  for (const [values, path, reason] of [
    [['a'], 'id', /is required/],
    [['a', 'b', 'c', 'd'], 'id[3]', /at most 3/],
    [['a', 'a'], 'id[1]', /already used/],
  ] as const) {
    const error = await writeElements(values, ids, { element: 'id', rest: { id: ALL } })
      .next()
      .catch((thrown) => thrown);
    expect([error.path, error.line]).toEqual([path, undefined]);
    expect(error.reason).toMatch(reason);
  }
});

test('values are taken as chunks are, and leaving the loop closes their source', async () => {
  let [taken, isClosed] = [0, false];
  function* values() {
    try {
      for (; ; taken++) yield { Amount: '1', Note: 'x'.repeat(1000) };
    } finally {
      isClosed = true;
    }
  }
  for await (const _ of write(values(), restWith(ALL))) break;
  expect(isClosed).toBe(true);
  expect(taken).toBeLessThan(100);
});
