import { expect, test } from 'vitest';
import { modelOf } from '../../schemas/model-of.js';
import { Decimal, defineSchema, Type } from '../../src/index.js';

const standardOf = (schema) => defineSchema(modelOf(schema))['~standard'];

const order = standardOf(
  Type.Object({ id: Type.Int64(), lines: Type.Array(Type.Decimal()), seal: Type.Uint8Array(), at: Type.Date() }),
);
const json = { id: '9007199254740993', lines: ['19.90'], seal: 'AAE=', at: '1970-01-01T00:00:00.000Z' };
const value = { id: 9007199254740993n, lines: [new Decimal('19.90')], seal: Buffer.from([0, 1]), at: new Date(0) };

test('it gives the decoded value of parsed JSON, and of that value', () => {
  expect(order).toMatchObject({ version: 1, vendor: 'rosettatype' });
  expect(order.validate(json)).toStrictEqual({ value });
  expect(order.validate(value)).toStrictEqual({ value });
});

test('it lists every issue with its path', () => {
  const { issues } = order.validate({ ...json, lines: ['a', '1', null], seal: undefined });
  expect(issues.map(({ path }) => path)).toEqual([['lines', 0], ['lines', 2], ['seal']]);
  expect(issues[2].message).toBe('is required');
  expect(order.validate(undefined).issues).toEqual([{ message: 'expected an object, found undefined', path: [] }]);
});

test('it refuses numbers whose digits the parser may have changed', () => {
  const { issues } = order.validate({ ...json, ...JSON.parse('{"id":9007199254740993,"lines":[19.90]}') });
  expect(issues.map(({ path }) => path)).toEqual([['id'], ['lines', 0]]);
});

test('it applies the rules of a JSON Schema', () => {
  const { issues } = standardOf({ type: 'object', dependentRequired: { a: ['b', 'c'] } }).validate({ a: 1 });
  expect(issues.map(({ path }) => path)).toEqual([['b'], ['c']]);
});
