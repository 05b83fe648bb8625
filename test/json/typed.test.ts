import { expect, it } from 'vitest';
import { codec, DateTime, Decimal, Type } from '../../src/index.js';
import { expectSame, failureOf, textOf } from '../rollout/helpers.js';

const TYPES = {
  int: Type.Int32(),
  long: Type.Int64(),
  bigint: Type.BigInt(),
  decimal: Type.Decimal(),
  double: Type.Double(),
  string: Type.String(),
  boolean: Type.Boolean(),
  bytes: Type.Uint8Array(),
  date: Type.Date(),
  dateTime: Type.DateTime(),
  any: Type.Any(),
};
type Name = keyof typeof TYPES;

const fieldOf = (name: Name) => codec('json', Type.Object({ f: TYPES[name] }));

it.each<[Name, string, unknown]>([
  ['int', '-5', -5],
  ['long', '"5"', 5n],
  ['decimal', '"19.90"', new Decimal('19.90')],
  ['double', '0.1', 0.1],
  ['double', '1152921504606847000', 2 ** 60],
  ['double', '"NaN"', Number.NaN],
  ['double', '"INF"', Number.POSITIVE_INFINITY],
  ['double', '"-INF"', Number.NEGATIVE_INFINITY],
  ['double', '"-0"', -0],
  ['string', '"\\ud800"', '\ud800'],
  ['bytes', '"AP8="', Buffer.of(0, 255)],
  ['date', '"1970-01-01T00:00:00.001Z"', new Date(1)],
  ['dateTime', '"2025-03-30T02:30:00"', new DateTime('2025-03-30T02:30:00')],
  ['any', '[{"$rt":"bigint","v":"5"}]', [5n]],
])('writes and reads a %s as %s', (name, text, f) => {
  expect(textOf(fieldOf(name).encode({ f } as never))).toBe(`{"f":${text}}`);
  expectSame(fieldOf(name).decode(`{"f":${text}}`), { f });
});

it.each<[Name, string, unknown]>([
  ['long', '7', 7n],
  ['long', '9007199254740993', 9007199254740993n],
  ['long', '1152921504606847000', 1152921504606847000n],
  ['long', '1e2', 100n],
  ['bigint', '1e+21', 10n ** 21n],
  ['int', '1.0', 1],
  ['int', '1.5e1', 15],
  ['decimal', '19.9', new Decimal('19.9')],
  ['decimal', '19.90', new Decimal('19.90')],
  ['decimal', '1e2', new Decimal('100')],
  ['decimal', '1e-7', new Decimal('0.0000001')],
  ['decimal', '0.1234567890123456789012', new Decimal('0.1234567890123456789012')],
  ['double', '1.50', 1.5],
  ['double', '1152921504606846976', 2 ** 60],
  ['double', '-100000000000000000000000', -1e23],
  ['double', '-0.0', -0],
  ['double', '-0', -0],
  ['any', '{"a":[1.50,9007199254740993]}', { a: [1.5, 9007199254740993n] }],
  ['any', '1152921504606847000', 1152921504606847000n],
])('reads a bare %s from %s', (name, text, f) => {
  expectSame(fieldOf(name).decode(`{"f":${text}}`), { f });
});

it.each<[Name, string]>([
  ['int', '1.0000000000000000001'],
  ['int', '1e-400'],
  ['int', '"12"'],
  ['int', '2147483648'],
  ['long', '9223372036854775808'],
  ['long', '1.5'],
  ['long', '"12abc"'],
  ['bigint', '1e999999999'],
  ['double', '1e400'],
  ['double', '9007199254740993'],
  ['double', '-123456789012345678901234'],
  ['double', '"1e400"'],
  ['double', '"1.5"'],
  ['string', '1.50'],
  ['boolean', '"true"'],
  ['bytes', '"AP8"'],
  ['date', '0'],
  ['date', '"1970-01-01T00:00:00.0001Z"'],
])('refuses a %s of %s', (name, text) => {
  const error = failureOf(() => fieldOf(name).decode(`{\n "f":${text}}`));
  expect(error).toMatchObject({ code: 'invalid', path: 'f', line: 2, column: 2 });
});

it.each(['{"f":"a\\\\","f":"b"}', '{"f":"\\":", "\\u0066" :"b"}'])('refuses the repeated key in %s', (text) => {
  expect(failureOf(() => fieldOf('string').decode(text))).toMatchObject({ code: 'malformed', path: 'f' });
});

it('points at the field, or at the object that lacks it', () => {
  const wire = codec('json', Type.Object({ é: Type.Array(Type.Object({ s: Type.String(), n: Type.Int32() })) }));
  const failure = (last: string) => failureOf(() => wire.decode(`{"é": [\n{"s":"]}\\"","n":1},\n  ${last}]}`));
  expect(failure('{"s":"💶", "n":true}')).toMatchObject({ path: 'é[1].n', line: 3, column: 13 });
  expect(failure('{"s":""}')).toMatchObject({ path: 'é[1].n', line: 3, column: 3 });
});

it('keeps the keys constructor and __proto__ as data', () => {
  const wire = codec('json', Type.Record(Type.String(), Type.String()));
  const value = JSON.parse('{"constructor":"a","__proto__":"b"}');
  expectSame(wire.decode(wire.encode(value)), value);
});

it('tells a number from a decimal in a union', () => {
  const wire = codec('json', Type.Array(Type.Union([Type.Decimal(), Type.Double()])));
  const value = [new Decimal('1.5'), 1.5];
  expectSame(wire.decode(wire.encode(value)), value);
});
