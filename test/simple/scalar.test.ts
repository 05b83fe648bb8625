import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CalendarDate, DateTime, Decimal, Duration, QName, Time } from '../../rosetta/values/index.js';
import { compile, faultOf, scalar } from './types.js';

const string = (rest) => scalar('string', undefined, rest);
const hex = scalar('bytes', undefined, { lexical: 'hex' });

test.each([
  [scalar('string'), ' 00420\n', ' 00420\n', ' 00420\n'],
  [string({ whitespace: 'replace' }), ' a\tb\n', ' a b ', ' a b '],
  [string({ whitespace: 'collapse' }), ' a \t b\u00a0\n', 'a b\u00a0', 'a b\u00a0'],
  [scalar('boolean'), ' 1 ', true, 'true'],
  [scalar('int'), '+007', 7, '7'],
  [scalar('int'), '-0', 0, '0'],
  [scalar('bigint'), '9007199254740993', 9007199254740993n, '9007199254740993'],
  [scalar('double'), '-0.0', -0, '-0'],
  [scalar('double'), '-INF', -Infinity, '-INF'],
  [scalar('double'), '1e999', Infinity, 'INF'],
  [scalar('double'), 'NaN', Number.NaN, 'NaN'],
  [scalar('double'), '1.E21', 1e21, '1e+21'],
  [scalar('float'), '.1', 0.1, '0.1'],
  [scalar('decimal'), '\n+019.90\n', new Decimal('19.90'), '19.90'],
  [scalar('bytes'), ' AP\n8= ', Buffer.from([0, 255]), 'AP8='],
  [hex, '00fF', Buffer.from([0, 255]), '00FF'],
  [scalar('instant'), '2024-02-29T10:00:00.250000+02:00', new Date(1709193600250), '2024-02-29T08:00:00.250Z'],
  [scalar('dateTime'), '2025-03-30T02:30:00', new DateTime('2025-03-30T02:30:00'), '2025-03-30T02:30:00'],
  [scalar('duration'), ' PT36H', new Duration('PT36H'), 'PT36H'],
  [scalar('qname'), '{urn:a}b', new QName('urn:a', 'b'), '{urn:a}b'],
])('%j reads %j', (type, text, value, written) => {
  const codec = compile(type);
  expect(codec.parse(text)).toStrictEqual(value);
  expect(codec.format(codec.accept(value, true))).toBe(written);
});

test.each([
  [scalar('boolean'), ['', 'TRUE', '01']],
  [scalar('int'), ['', '12abc', '1.0', '1e3', '0x1', '1 2', '\u00a01', '9007199254740992']],
  [scalar('bigint'), ['', '+', '0b1', '1n']],
  [scalar('double'), ['', '.', '+INF', 'Infinity', 'nan', '1e', '1d']],
  [scalar('bytes'), ['A', 'AP9=', 'AP8']],
  [hex, ['0', '0G', '00 FF']],
  [scalar('instant'), ['2025-03-30T02:30:00', '2025-03-30T02:30:00.0001Z', '2025-02-29T00:00:00Z', '2025-03-30']],
  [string({ lexical: 'language' }), ['', 'en-', 'en--GB', '1en', 'en_GB', 'en-abcdefghi']],
  [string({ lexical: 'NCName' }), ['', 'a:b', '1a']],
  [string({ lexical: 'NMTOKEN' }), ['', 'a b']],
  [string({ lexical: 'anyURI' }), ['%', 'a#b#c', ':a', '1:a', 'a:', 'http://a/[', 'http://[x]/']],
])('%j refuses the texts %j', (type, texts) => {
  for (const text of texts) expect(faultOf(() => compile(type).parse(text))).toMatch(/^invalid: expected .*, found/);
});

test.each(['', 'a b', 'C:\\x', 'é', '#', 'urn:a[1]', 'http://[::1]:80/?[]', '../a:b'])('%j is an anyURI', (text) => {
  expect(compile(string({ lexical: 'anyURI' })).parse(text)).toBe(text);
});

test.each([
  ['int', -0, 0],
  ['bigint', 7, 7n],
  ['decimal', '19.90', new Decimal('19.90')],
  ['decimal', 7n, new Decimal('7')],
  ['dateTime', new Date(1), new DateTime('1970-01-01T00:00:00.001Z')],
  ['date', new Date('2025-03-30'), new CalendarDate('2025-03-30Z')],
  ['date', '2025-03-30', new CalendarDate('2025-03-30')],
  ['time', new Date(1000), new Time('00:00:01.000Z')],
  ['duration', 'P1D', new Duration('P1D')],
  ['qname', '{urn:a}b', new QName('urn:a', 'b')],
])('%s takes the stand-in %s unless it is exact', (kind, standIn, value) => {
  expect(compile(scalar(kind)).accept(standIn)).toStrictEqual(value);
  expect(faultOf(() => compile(scalar(kind)).accept(standIn, true))).toMatch(/^invalid/);
});

test.each([
  [scalar('int'), [1.5, 2 ** 53, 1n, '1']],
  [scalar('bigint'), [2 ** 53, 0.5, '1']],
  [scalar('decimal'), [19.9, 1, '1e3', ' 1']],
  [scalar('instant'), [new Date(Number.NaN), 0]],
  [scalar('dateTime'), [new Date(Number.NaN), new CalendarDate('2025-03-30')]],
  [scalar('bytes'), ['AP8=', [0], new Int8Array(1)]],
  [string({ whitespace: 'collapse' }), [' a', 'a  b', 'a\n']],
  [string({ whitespace: 'replace' }), ['a\tb']],
])('%j refuses other values', (type, values) => {
  for (const value of [...values, null, undefined, {}, Symbol('s')]) {
    expect(faultOf(() => compile(type).accept(value))).toMatch(/^invalid: expected .*, found/);
  }
});

test.each(['date', 'time', 'gYear'])('%s refuses a Date of which it would lose a part', (kind) => {
  expect(faultOf(() => compile(scalar(kind)).accept(new Date('2025-03-30T23:00:00Z')))).toMatch(/pass a string$/);
});

test('bytes and Dates may come from another realm', () => {
  expect(compile(hex).accept(runInNewContext('new Uint8Array([1, 2]).subarray(1)'))).toStrictEqual(Buffer.from([2]));
  expect(compile(scalar('instant')).accept(runInNewContext('new Date(5)')).getTime()).toBe(5);
});

test('an integer of millions of digits is over a limit', () => {
  expect(faultOf(() => compile(scalar('bigint')).parse('9'.repeat(2_000_000)))).toMatch(/^limit/);
});

test('a QName in XML uses the prefixes in scope', () => {
  const codec = compile(scalar('qname'));
  const prefixes = { resolvePrefix: (prefix) => ({ '': 'urn:default', p: 'urn:p' })[prefix] };
  expect(codec.parse(' p:a ', prefixes)).toStrictEqual(new QName('urn:p', 'a'));
  expect(codec.parse('a', prefixes)).toStrictEqual(new QName('urn:default', 'a'));
  expect(faultOf(() => codec.parse('q:a', prefixes))).toBe('invalid: the prefix of "q:a" is not declared');
  expect(faultOf(() => codec.parse(':a', prefixes))).toMatch(/^invalid/);
  expect(codec.format(new QName('urn:p', 'a'), { qualify: (_, name) => `p:${name}` })).toBe('p:a');
});

test.each([
  ['double', fc.double()],
  ['float', fc.double()],
  ['int', fc.maxSafeInteger()],
  ['bigint', fc.bigInt()],
  ['instant', fc.date({ noInvalidDate: true })],
  ['bytes', fc.uint8Array().map((bytes) => Buffer.from(bytes))],
])('every %s comes back from its text', (kind, values) => {
  const codec = compile(scalar(kind));
  fc.assert(
    fc.property(values, (value) => void expect(codec.parse(codec.format(codec.accept(value)))).toStrictEqual(value)),
    { seed: 1, numRuns: 500 },
  );
});

test('keys are equal just when XSD holds the values equal', () => {
  const key = (type, text) => compile(type).key(compile(type).parse(text));
  expect(key(scalar('int'), '10')).toBe(key(scalar('decimal'), '10.00'));
  expect(key(scalar('bigint'), '0')).toBe(key(scalar('decimal'), '-0.0'));
  expect(key(scalar('float'), '0.1')).toBe(key(scalar('float'), '0.10000000149'));
  expect(key(scalar('time'), '12:00:00.50Z')).toBe(key(scalar('time'), '14:00:00.5+02:00'));
  expect(key(scalar('duration'), 'PT36H')).toBe(key(scalar('duration'), 'P1DT12H0.0S'));
  expect(key(scalar('string'), 'a')).toBe(key(string({ lexical: 'ID' }), 'a'));
  expect(key(scalar('time'), '12:00:00Z')).not.toBe(key(scalar('time'), '12:00:00'));
  const ones = [
    ...['int', 'float', 'double', 'string', 'boolean'].map((kind) => scalar(kind)),
    string({ lexical: 'anyURI' }),
  ];
  expect(new Set(ones.map((type) => key(type, '1'))).size).toBe(ones.length);
});
