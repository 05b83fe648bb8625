import { expect, it } from 'vitest';
import { Decimal, decode, encode } from '../../src/index.js';
import { Account, Cents } from '../support/awkward-values.js';
import { expectSame, failureOf, textOf } from './helpers.js';

const loop: Record<string, unknown> = {};
loop.self = loop;

// Released payloads hold these forms, so they must never change.
it.each<[string, unknown]>([
  ['{"$rt":"undefined"}', undefined],
  ['{"$rt":"number","v":"-0"}', -0],
  ['{"$rt":"number","v":"-Infinity"}', Number.NEGATIVE_INFINITY],
  ['{"$rt":"bigint","v":"-5"}', -5n],
  ['{"$rt":"instant","v":"1970-01-01T00:00:00.001Z"}', new Date(1)],
  ['{"$rt":"instant","v":"invalid"}', new Date(Number.NaN)],
  ['{"$rt":"bytes","v":"AP8="}', Buffer.of(0, 255)],
  ['{"$rt":"Uint16Array","v":"AQI="}', Uint16Array.of(0x0201)],
  ['{"$rt":"regexp","v":["a+","gi",0]}', /a+/gi],
  ['{"$rt":"url","v":"urn:a"}', new URL('urn:a')],
  ['{"$rt":"decimal","v":"19.90"}', new Decimal('19.90')],
  ['{"$rt":"entries","v":[["$rt",1]]}', { $rt: 1 }],
  ['{"$rt":"dictionary","v":[]}', Object.create(null)],
  ['{"$rt":"sparse","v":[3,[[2,"c"]]]}', Object.assign([], { 2: 'c' })],
  ['{"$rt":"map","v":[[1,"a"]]}', new Map([[1, 'a']])],
  ['{"$rt":"set","v":[1]}', new Set([1])],
  ['{"$rt":"error","v":["Error",[["message","m"]],[["code",7]]]}', Object.assign(new Error('m'), { code: 7 })],
  [
    '{"$rt":"instance","v":["awkward.Account",[["owner",null],["iban","x"]]]}',
    Object.assign(Object.create(Account.prototype), { owner: null, iban: 'x' }),
  ],
  ['{"$rt":"custom","v":["awkward.Cents",{"$rt":"bigint","v":"1"}]}', new Cents(1n)],
  ['{"$rt":"graph","v":[{"self":{"$rt":"ref","v":0}}]}', loop],
  ['{"$rt":"graph","v":[[{"$rt":"ref","v":1}],{"self":{"$rt":"ref","v":1}}]}', [loop]],
])('writes and reads %s', (text, value) => {
  expect(textOf(encode('json', value))).toBe(text);
  expectSame(decode('json', text), value);
});

it.each<[string, unknown]>([
  ['{"v":"5","$rt":"bigint"}', 5n],
  ['{"\\u0024r\\u0074":"bigint","v":"5"}', 5n],
  ['{"$rt":"null"}', null],
  ['{"$rt":"string","v":"a\\\\u0000\\\\u005C"}', 'a\0\\'],
  ['{"$rt":"array","v":[{"v":1},{"v":"a"}]}', [1, 'a']],
])('reads %s', (text, value) => {
  expectSame(decode('json', text), value);
});

it.each([
  '{"$rt":"function","v":"x"}',
  '{"$rt":"constructor"}',
  '{"$rt":"__proto__"}',
  '{"$rt":null}',
  '{"$rt":["bigint"],"v":"1"}',
  '{"$rt":"member","v":[0,1]}',
  '{"$rt":"undefined","v":1}',
  '{"$rt":"bigint"}',
  '{"$rt":"bigint","v":5}',
  '{"$rt":"bigint","v":""}',
  '{"$rt":"bigint","v":"0x10"}',
  '{"$rt":"bigint","v":"5","more":1}',
  '{"$rt":"number","v":"12abc"}',
  '{"$rt":"number","v":"1e999"}',
  '{"$rt":"string","v":"\\\\n"}',
  '{"$rt":"instant","v":"2025-02-30T00:00:00.000Z"}',
  '{"$rt":"instant","v":"2025-01-01T24:00:00.000Z"}',
  '{"$rt":"instant","v":"2025-01-01T00:00:00"}',
  '{"$rt":"bytes","v":"A*=="}',
  '{"$rt":"Float64Array","v":"AAA="}',
  '{"$rt":"regexp","v":["(","",0]}',
  '{"$rt":"regexp","v":["a"]}',
  '{"$rt":"url","v":"no scheme"}',
  '{"$rt":"decimal","v":"1,5"}',
  '{"$rt":"entries","v":{}}',
  '{"$rt":"entries","v":[[1,1]]}',
  '{"$rt":"entries","v":[["a",1],["a",2]]}',
  '{"$rt":"map","v":[[1]]}',
  '{"$rt":"map","v":[[1,1],[1,2]]}',
  '{"$rt":"set","v":[1,1]}',
  '{"$rt":"array","v":[1]}',
  '{"$rt":"sparse","v":[4294967296,[]]}',
  '{"$rt":"sparse","v":[1,[[1,"a"]]]}',
  '{"$rt":"sparse","v":[1,[["length",0]]]}',
  '{"$rt":"instance","v":["awkward.Cents",[]]}',
  '{"$rt":"error","v":["awkward.Account",[],[]]}',
  '{"$rt":"ref","v":0}',
  '{"$rt":"graph","v":[1]}',
])('refuses %s with its place', (text) => {
  const error = failureOf(() => decode('json', `{"a":\n[${text}]}`));
  expect(error).toMatchObject({ code: 'malformed', line: 2 });
  expect(error.path).toMatch(/^a\[0]/);
});

it.each([
  '[]',
  '[1,"unused"]',
  '[{"$rt":"ref","v":0}]',
  '[[{"$rt":"ref","v":1}]]',
  '[[{"$rt":"ref","v":0.5}]]',
  '[{"$rt":"custom","v":["awkward.Cents",{"$rt":"ref","v":0}]}]',
])('refuses the graph %s', (table) => {
  expect(failureOf(() => decode('json', `{"$rt":"graph","v":${table}}`)).code).toBe('malformed');
});

it('counts the depth of a graph through its references', () => {
  const chain = Array.from({ length: 5000 }, (_, index) => [{ $rt: 'ref', v: (index + 1) % 5000 }]);
  expect(failureOf(() => decode('json', JSON.stringify({ $rt: 'graph', v: chain }))).code).toBe('limit');
});

it.each(['Function', 'Object', 'Buffer', '__proto__'])('does not build a %s that nobody registered', (name) => {
  const error = failureOf(() => decode('json', `{"a":{"$rt":"instance","v":["${name}",[]]}}`));
  expect(error).toMatchObject({ code: 'unsupported', path: 'a' });
});
