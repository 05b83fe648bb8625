import { expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import { type CodecOptions, codec, Decimal, decode, encode, Type } from '../../src/index.js';
import { parseContentType } from '../../transports/content-type.js';
import { copybook, errorOf, field } from './helpers.js';

const d = (text: string) => new Decimal(text);
const ascii = { codePage: 'ascii' };

test.each<[string, unknown, string, CodecOptions?]>([
  ['PIC X(4)', 'OK', 'd6d24040'],
  ['PIC X(4)', ' A\0', '40c10040'],
  ['PIC X(4) JUST RIGHT', 'A ', '4040c140'],
  ['PIC X(3)', 'A ', 'c14000', { padding: 'low-values' }],
  ['PIC X', '€', '9f', { codePage: 1140 }],
  ['PIC X', '[', '4a', { codePage: 37, charset: 'IBM500' }],
  ['PIC X(3)', 'é', 'c3a920', { codePage: 1208 }],
  ['PIC 9(3)', 7, 'f0f0f7'],
  ['PIC S9(3)', -123, 'f1f2d3'],
  ['PIC S9(3)', 123, 'f1f2f3', { positiveSign: 'F' }],
  ['PIC S9(3) SIGN LEADING', 123, 'c1f2f3'],
  ['PIC S9V9 LEADING SEPARATE', d('-1.5'), '60f1f5'],
  ['PIC S99 TRAILING SEPARATE', 5, 'f0f54e'],
  ['PIC S99', -13, '3173', ascii],
  ['PIC S99', -13, '314c', { ...ascii, overpunch: true }],
  ['PIC 99 BLANK WHEN ZERO', 0, '4040'],
  ['PIC 99PPP', 12000, 'f1f2'],
  ['PIC VPP99', d('0.0012'), 'f1f2'],
  ['PIC S9(5)V99 COMP-3', d('-12345.67'), '1234567d'],
  ['PIC S9V99 COMP-3', d('-0.00'), '000d'],
  ['PIC 9(10) PACKED-DECIMAL', 1n, '00000000001f'],
  ['PIC S9(4) COMP', -2, 'fffe'],
  ['PIC S9(7)V99 BINARY', d('2.58'), '02010000', { byteOrder: 'little' }],
  ['PIC 9(4) COMP-5', 65534, 'feff', { byteOrder: 'mixed' }],
  ['PIC S9(18) COMP-5', -(2n ** 63n), '8000000000000000'],
  ['COMP-1', -118.625, 'c276a000'],
  ['COMP-1', 0.1, '4019999a'],
  ['COMP-1', 1, '41100000'],
  ['COMP-2', 0.1, '401999999999999a'],
  ['COMP-2', -0, '8000000000000000'],
  ['COMP-1', 0.1, '3dcccccd', { floatFormat: 'ieee' }],
  ['COMP-2', Number.POSITIVE_INFINITY, '7ff0000000000000', ascii],
])('%s holds %s as %s', async (clauses, value, hex, options) => {
  const { write, read } = await field(clauses, options);
  expect(write(value)).toBe(hex);
  expect(read(hex)).toStrictEqual(value);
});

test.each<[string, unknown, string]>([
  ['$$,$$9.99CR', d('-234.50'), '  $234.50CR'],
  ['$$,$$9.99CR', d('0.05'), '    $0.05  '],
  ['**,**9.99', d('12.00'), '****12.00'],
  ['***.**', d('0.00'), '***.**'],
  ['ZZZ.ZZ-', d('-0.05'), '   .05-'],
  ['ZZZ', 0, '   '],
  ['++++9', 12, '  +12'],
  ['99/99/99', 10203, '01/02/03'],
  ['ZZ9PP', 1200, ' 12'],
])('PIC %s shows %s as "%s"', async (picture, value, text) => {
  const { write, read } = await field(`PIC ${picture}`, ascii);
  expect(Buffer.from(write(value), 'hex').toString()).toBe(text);
  expect(read(Buffer.from(text).toString('hex'))).toStrictEqual(value);
});

test.each<[string, unknown, RegExp, CodecOptions?]>([
  ['PIC X(2)', 'ABC', /^invalid: F: expected at most 2 characters, found 3 \(at byte 0\)$/],
  ['PIC X(2)', 'éé', /^invalid: F: expected at most 2 bytes/, { codePage: 'utf-8' }],
  ['PIC X(2)', '€', /^unsupported: F: code page 37 has no "€" \(U\+20AC\)/],
  ['PIC X(2)', 'é', /^unsupported: F: code page 367 has no/, ascii],
  ['PIC X(2)', 'A ', /^unsupported: F: "A " would arrive as "A"/],
  ['PIC A(2)', 'A1', /^invalid: F:/],
  ['PIC 99', 100, /^invalid: F: expected at most 99/],
  ['PIC 99', -1, /^invalid: F: expected at least 0/],
  ['PIC 9PP', 150, /^invalid: F: expected a multiple of 100/],
  ['PIC 9V9', '1.25', /^invalid: F: expected at most 1 digit after/, { lossy: ['padding', 'precision'] }],
  ['PIC 9V99', '1.5', /^unsupported: F: 1.5 would arrive as 1.50/],
  ['PIC S9V9 COMP', '-0.0', /^unsupported: F: -0.0 would arrive as 0.0/],
  ['COMP-1', 0.123456789, /^unsupported: F: 0.123456789 would arrive as 0.1234568/],
  ['COMP-2', 1e80, /^unsupported: F: COMP-2 cannot hold/],
  ['COMP-2', Number.NaN, /^unsupported: F: COMP-2 cannot hold NaN/],
])('%s refuses %s', async (clauses, value, error, options) => {
  const { write } = await field(clauses, options);
  expect(errorOf(() => write(value))).toMatch(error);
});

test.each<[string, string, RegExp, CodecOptions?]>([
  ['PIC S999 COMP-3', '1a3c', /^invalid: F: expected packed digits and a sign, found X'1A3C' \(at byte 0\)$/],
  ['PIC S999 COMP-3', '1234', /packed digits and a sign/],
  ['PIC S99 COMP-3', '123c', /at most 99/],
  ['PIC 999 COMP-3', '123d', /at least 0/],
  ['PIC 999', 'f140f3', /expected zoned digits, found X'F140F3'/],
  ['PIC 999', 'f1f2c1', /expected zoned digits/],
  ['PIC 999', 'f1f200', /expected zoned digits/],
  ['PIC 999', '404040', /expected zoned digits/, { lossy: ['padding'] }],
  ['PIC S9 LEADING SEPARATE', '40f1', /digits with a \+ or -/],
  ['PIC 9(4) COMP', '2710', /at most 9999, found 10000 \(at byte 0\)/],
  ['PIC ZZ9', 'f140f3', /expected a number edited as ZZ9, found "1 3"/],
  ['PIC X', 'e9', /expected US-ASCII text/, ascii],
  ['COMP-2', '40b3333333333333', /^unsupported: F: X'40B3333333333333' has more bits/],
  ['PIC X(2)', 'c1', /^malformed: F: the record has 1 bytes, and needs 2/],
  ['PIC X', 'c1c1', /^malformed: the record has 2 bytes, but its fields take 1/],
])('%s refuses the bytes %s', async (clauses, hex, error, options) => {
  const { read } = await field(clauses, options);
  expect(errorOf(() => read(hex))).toMatch(error);
});

test('every valid sign is read', async () => {
  const [packed, zoned] = [await field('PIC S9 COMP-3'), await field('PIC S9')];
  expect([...'abcdef'].map((sign) => packed.read(`1${sign}`))).toEqual([1, -1, 1, -1, 1, 1]);
  expect([...'abcdef'].map((sign) => zoned.read(`${sign}1`))).toEqual([1, -1, 1, -1, 1, 1]);
  expect(packed.read('0d')).toBe(0);
});

test('padding and rounding happen when they are asked for', async () => {
  expect((await field('PIC X(3)', { lossy: ['padding'] })).write('A ')).toBe('c14040');
  expect((await field('PIC 999', { lossy: ['padding'] })).read('f1f200')).toBe(12);
  const amount = await field('PIC 9V99', { lossy: ['padding'] });
  expect([amount.write('1.5'), amount.write('1.500')]).toEqual(['f1f5f0', 'f1f5f0']);
  expect((await field('COMP-2', { lossy: ['precision'] })).read('40b3333333333333')).toBe(0.7);
});

test.each(BUILT_IN_FORMATS)("the picture's limits hold in %s", async (format) => {
  const { encode } = codec(format, await copybook('01 R. 05 T PIC XX. 05 N PIC S9V9 COMP-3. 05 L PIC 9 OCCURS 2.'));
  const good = { T: 'ab', N: '-9.9', L: [1, 2] };
  expect(encode(good).length).toBeGreaterThan(0);
  for (const [name, value] of [
    ['T', 'abc'],
    ['N', '10.0'],
    ['N', '0.01'],
    ['L', [1]],
  ] as const) {
    expect(errorOf(() => encode({ ...good, [name]: value }))).toMatch(`invalid: ${name}:`);
  }
});

test('the content type carries the code page', async () => {
  const schema = await copybook('01 R PIC X.');
  expect(codec('record', schema).contentType).toBe('application/x-cobol-record; charset=IBM037');
  const { format, charset } = parseContentType(codec('record', schema, { codePage: 1140 }).contentType);
  expect(codec(format as string, schema, { charset }).decode(Buffer.of(0x9f))).toEqual({ R: '€' });
  expect(errorOf(() => codec('record', schema, { codePage: 930 }))).toMatch(/"930"; there are 37, 273/);
});

test('record needs a copybook', () => {
  expect(errorOf(() => encode('record', {}))).toMatch(/^config: the record format needs a copybook/);
  expect(errorOf(() => codec('record', Type.String()))).toMatch(/^config: the record format needs a copybook/);
});

test.each(['IBM037', 'cp500', 'IBM-1047', 'IBM01140'])('text formats are read in %s', (charset) => {
  expect(decode('json', Buffer.from('7fd6d27f', 'hex'), { charset })).toBe('OK');
});
