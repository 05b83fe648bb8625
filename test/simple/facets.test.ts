import { expect, test } from 'vitest';
import { integerBounds } from '../../rosetta/simple/bounds.js';
import { Decimal, QName } from '../../rosetta/values/index.js';
import { compile, faultOf, list, patterns, scalar, union } from './types.js';

test.each([
  ['string', { minLength: 2, maxLength: 2 }, ['ab', '😀😀'], '😀', 'exactly 2 characters, found 1'],
  ['string', { maxLength: 1 }, ['', '😀'], 'ab', 'at most 1 character, found 2'],
  ['bytes', { minLength: 2 }, ['AP8='], 'AA==', 'at least 2 bytes, found 1'],
  ['string', { enumeration: ['', 'a'] }, ['', 'a'], 'b', 'one of "", "a", found "b"'],
  ['decimal', { enumeration: ['1.0'] }, ['1', '01.00'], '10', '"1.0", found "10"'],
  ['double', { enumeration: ['NaN', '0'] }, ['NaN', '-0'], 'INF', 'one of "NaN", "0", found "INF"'],
  ['int', { minExclusive: '0.5', maxInclusive: '1e1' }, ['1', '10'], '0', 'at least 1, found 0'],
  [
    'bigint',
    { maxExclusive: '9007199254740993' },
    ['9007199254740992'],
    '9007199254740993',
    'at most 9007199254740992',
  ],
  ['decimal', { minInclusive: '0' }, ['-0.0', '0.01'], '-0.01', 'at least 0, found "-0.01"'],
  ['float', { maxInclusive: '0.1' }, ['0.10000000149', '-INF'], 'NaN', 'at most 0.1, found "NaN"'],
  ['double', { finite: true }, ['1e308'], 'INF', 'a finite number, found Infinity'],
  ['decimal', { totalDigits: 3 }, ['-999', '0.001', '012.3000'], '0.0001', 'at most 3 digits'],
  ['int', { totalDigits: 2 }, ['-99', '007'], '100', 'at most 2 digits'],
  ['decimal', { fractionDigits: 2 }, ['100', '1.2500'], '1.255', 'at most 2 digits after the point'],
  ['double', { multipleOf: '0.01' }, ['0.07', '19.99', '1e21', '-0'], '0.075', 'a multiple of 0.01'],
  ['bigint', { multipleOf: '3' }, ['9007199254740993'], '9007199254740992', 'a multiple of 3'],
  ['date', { maxInclusive: '2025-01-02Z' }, ['2025-01-01', '2025-01-02Z'], '2025-01-02', 'at most 2025-01-02Z'],
  ['duration', { minExclusive: 'P1M' }, ['P32D'], 'P31D', 'more than P1M'],
  [
    'instant',
    { minInclusive: '2025-01-01T00:00:00Z' },
    ['2025-01-01T00:00:00Z'],
    '2025-01-01T00:00:00+01:00',
    'at least',
  ],
  ['string', patterns('a.', '.b'), ['ab'], 'aa', 'text that matches the pattern .b, found "aa"'],
  ['string', { format: 'ipv4' }, ['10.0.0.1'], '10.0.0', 'a string in the format ipv4'],
])('%s with %j', (kind, facets, good, bad, message) => {
  const codec = compile(scalar(kind, facets));
  for (const text of good) expect(faultOf(() => codec.accept(codec.parse(text)))).toBeUndefined();
  expect(faultOf(() => codec.parse(bad))).toContain(`invalid: expected ${message}`);
  expect(faultOf(() => codec.accept(compile(scalar(kind)).parse(bad)))).toContain(`invalid: expected ${message}`);
});

test.each([
  [scalar('int'), String.raw`\d{5}`, 42, '00042'],
  [scalar('bigint'), String.raw`[+\-]\d{3}`, 7n, '+007'],
  [scalar('int'), String.raw`-\d{2}`, 0, '-00'],
  [scalar('boolean'), '[01]', true, '1'],
  [scalar('decimal'), String.raw`\.\d+`, new Decimal('0.50'), '.50'],
  [scalar('decimal'), String.raw`\d{3}\.`, new Decimal('5'), '005.'],
  [scalar('double'), String.raw`\d+\.\d{2}`, 1.5, '1.50'],
  [scalar('double'), String.raw`\d\.\d{4}E-\d{3}`, 0.00125, '1.2500E-003'],
  [scalar('double'), String.raw`\d+e\d`, 12500, '125e2'],
  [scalar('double'), String.raw`[\d.]+`, 1e-7, '0.0000001'],
  [scalar('float'), String.raw`-\dE\+\d`, -0, '-0E+0'],
  [scalar('bytes', undefined, { lexical: 'hex' }), '[a-f]+', Buffer.from([0xab]), 'ab'],
  [list(scalar('int')), String.raw`\d{3} \+\d \d{2}`, [1, 2, 3], '001 +2 03'],
  [list(scalar('boolean')), '1 false 0 true', [true, false, false, true], '1 false 0 true'],
  [list(scalar('double')), String.raw`\dE-\d{3} \d\.\d{3}E\d`, [1e-9, 25], '1E-009 2.500E1'],
  [union([scalar('date'), scalar('int')]), String.raw`\d{4}`, 7, '0007'],
])('a value of %j is spelled to match %s', (type, pattern, value, text) => {
  const codec = compile({ ...type, facets: patterns(pattern) });
  expect(codec.format(codec.accept(value, true))).toBe(text);
  expect(codec.parse(text)).toStrictEqual(value);
});

test.each([
  [scalar('decimal'), String.raw`\d\.\d{2}`, new Decimal('1.5')],
  [scalar('int'), String.raw`\d{2}`, 100],
  [list(scalar('int')), String.raw`(\d+ )*x`, Array(200).fill(1)],
  [union([scalar('int')]), 'x', 1],
])('a value of %j that cannot match %s is refused', (type, pattern, value) => {
  const codec = compile({ ...type, facets: patterns(pattern) });
  expect(faultOf(() => codec.accept(value))).toMatch(/^invalid: expected text that matches/);
  expect(faultOf(() => codec.format(value))).toMatch(/^unsupported/);
});

test('a QName has no length, and meets its patterns only in XML', () => {
  const codec = compile(scalar('qname', { maxLength: 1, ...patterns('p:.*') }));
  const name = new QName('urn:a', 'long');
  expect(codec.parse(codec.format(codec.accept(name)))).toStrictEqual(name);
  expect(faultOf(() => codec.parse('q:long', { resolvePrefix: () => 'urn:a' }))).toMatch(/^invalid/);
  expect(faultOf(() => codec.format(name, { qualify: () => 'q:long' }))).toMatch(/^unsupported/);
});

test.each([
  scalar('int', { minInclusive: 'one' }),
  scalar('date', { maxExclusive: '2025' }),
  scalar('boolean', { enumeration: ['yes'] }),
  scalar('double', { multipleOf: '0' }),
  scalar('string', { format: 'constructor' }),
  list(scalar('int'), { enumeration: ['a'] }),
  { kind: 'any' },
])('%j is a schema error', (type) => {
  expect(() => compile(type)).toThrow(expect.objectContaining({ name: 'RosettaError', code: 'schema' }));
});

test('integer bounds are the tightest that the facets give', () => {
  const facets = { minInclusive: '-2.5', minExclusive: '-4', maxInclusive: '9', maxExclusive: '7.5' };
  expect(integerBounds(scalar('int', facets))).toStrictEqual({ min: -2n, max: 7n });
  expect(integerBounds(scalar('bigint'))).toStrictEqual({});
});
