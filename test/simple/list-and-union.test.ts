import { expect, test } from 'vitest';
import { CalendarDate, Decimal, QName } from '../../rosetta/values/index.js';
import { compile, faultOf, list, scalar, union } from './types.js';

const unionOf = (...kinds) => compile(union(kinds.map((kind) => scalar(kind))));

test('a list splits at white space, and names the item that is wrong', () => {
  const codec = compile(list(scalar('bigint')));
  expect(codec.parse('\n1\t 2 ')).toEqual([1n, 2n]);
  expect(codec.parse(' ')).toEqual([]);
  expect(codec.format(codec.accept([1, 2n]))).toBe('1 2');
  expect(faultOf(() => codec.parse('1 x'))).toBe('invalid: [1]: expected an integer, found "x"');
  expect(faultOf(() => codec.accept(new Array(1)))).toBe('invalid: [0]: expected a bigint, found undefined');
  expect(faultOf(() => codec.accept('1 2'))).toBe('invalid: expected an array, found "1 2"');
});

test.each([
  ['string', ''],
  ['string', 'a b'],
  ['bytes', Buffer.alloc(0)],
])('a list of %s refuses the item %j, which would not come back', (kind, item) => {
  expect(faultOf(() => compile(list(scalar(kind))).accept([item]))).toMatch(/^invalid: \[0\]: expected a list item/);
});

test.each([
  [{ maxLength: 2 }, '1 2', '1 2 3'],
  [{ enumeration: ['1 2', ''] }, '1.0  02', '2 1'],
  [{ uniqueItems: true }, '1 2', '1 1.0'],
])('a list with %j', (facets, good, bad) => {
  const codec = compile(list(scalar('decimal'), facets));
  expect(codec.accept(codec.parse(good))).toHaveLength(2);
  expect(faultOf(() => codec.parse(bad))).toMatch(/^invalid/);
  expect(faultOf(() => codec.accept(bad.split(' ')))).toMatch(/^invalid/);
});

test('a text goes to the first member that reads it', () => {
  const codec = unionOf('boolean', 'int', 'date');
  expect(['0', '2', '2025-03-30'].map((text) => codec.parse(text))).toEqual([false, 2, new CalendarDate('2025-03-30')]);
  expect(faultOf(() => codec.parse('x'))).toMatch(/^invalid: "x" fits no member of the union: expected true.*a date/);
});

test('nested code lists find their member, keep its white space rule, and all explain a refusal', () => {
  const codes = (...enumeration) => scalar('string', { enumeration }, { whitespace: 'collapse' });
  const codec = compile(
    union([union([codes('A', '1'), codes('B C')]), scalar('string', { enumeration: [' D'] }), scalar('int')]),
  );
  const values = ['1', ' B\n C ', ' D', '2'].map((text) => codec.parse(text));
  expect(values).toEqual(['1', 'B C', ' D', 2]);
  expect(values.map((value) => codec.format(codec.accept(value)))).toEqual(['1', 'B C', ' D', '2']);
  expect(faultOf(() => codec.accept(' A'))).toMatch(/^invalid/);
  expect(faultOf(() => codec.parse('D'))).toMatch(/one of "A", "1".*"B C".*" D".*an integer/);
});

test('a member that holds the value as it is comes before one that takes it as a stand-in', () => {
  expect(unionOf('decimal', 'string').accept('1.0')).toBe('1.0');
  expect(unionOf('int', 'double').accept(-0)).toBe(-0);
  expect(unionOf('boolean', 'decimal').accept('1.0')).toStrictEqual(new Decimal('1.0'));
  expect(faultOf(() => unionOf('boolean', 'decimal').accept('1.0', true))).toMatch(/^invalid/);
});

test('a value is spelled so that no earlier member claims it, or is refused', () => {
  expect(unionOf('boolean', 'int').format(1)).toBe('+1');
  expect(unionOf('int', 'decimal').format(new Decimal('5'))).toBe('5.');
  expect(unionOf('decimal', 'double').format(1.5)).toBe('1.5E0');
  expect(unionOf('int', 'double').format(-0)).toBe('-0.');
  expect(faultOf(() => unionOf('int', 'string').format('5'))).toMatch(/^unsupported/);
});

test('a QName in a union is read back with the prefix that the writer chose', () => {
  const codec = unionOf('qname', 'string');
  expect(codec.format(new QName('urn:a', 'b'), { qualify: () => 'p:b' })).toBe('p:b');
  const writer = { qualify: () => 'p:b', resolvePrefix: (prefix) => (prefix === 'p' ? 'urn:a' : undefined) };
  expect(codec.format('q:b', writer)).toBe('q:b');
  expect(faultOf(() => codec.format('p:b', writer))).toMatch(/^unsupported/);
});

test("a union's enumeration compares values", () => {
  const codec = compile(union([scalar('int'), scalar('string')], { enumeration: ['01', 'none'] }));
  expect([codec.parse('1'), codec.accept('none')]).toEqual([1, 'none']);
  expect(faultOf(() => codec.accept('01'))).toMatch(/^invalid: expected one of/);
});

test('identifiers are found through lists and unions', () => {
  const codec = compile(list(union([scalar('int'), scalar('string', undefined, { lexical: 'IDREF' })])));
  const found = [];
  codec.identifiers(codec.parse('a 1 b'), (kind, name) => found.push(`${kind} ${name}`));
  expect(found).toEqual(['IDREF a', 'IDREF b']);
  expect(compile(list(union([scalar('string')]))).identifiers).toBeUndefined();
});

test('a type is compiled once, and may not contain itself', () => {
  const types = { a: scalar('int'), loop: union([{ kind: 'ref', name: 'loop' }]) };
  expect(compile({ kind: 'ref', name: 'a' }, types)).toBe(compile(types.a));
  expect(() => compile(types.loop, types)).toThrow('a simple union contains itself');
});
