import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Decimal, decode, encode } from '../../src/index.js';
import { failure, fromHex, toHex } from './models.js';

const read = (hex, options) => decode('protobuf', fromHex(hex), options);

describe('a payload without a schema is a google.protobuf.Value', () => {
  test.each([
    [null, '08 00'],
    [0, '11 00 00 00 00 00 00 00 00'],
    [-0, '11 00 00 00 00 00 00 00 80'],
    [Number.POSITIVE_INFINITY, '11 00 00 00 00 00 00 f0 7f'],
    ['', '1a 00'],
    ['é', '1a 02 c3 a9'],
    [false, '20 00'],
    [{}, '2a 00'],
    [[], '32 00'],
    [[true, null], '32 08 0a 02 20 01 0a 02 08 00'],
    [{ a: true }, '2a 09 0a 07 0a 01 61 12 02 20 01'],
  ])('%o is %s', (value, hex) => {
    expect(toHex(encode('protobuf', value))).toBe(hex);
    deepStrictEqual(read(hex), value);
  });

  test('what it lacks is rolled out, or refused in plain mode', () => {
    for (const lacking of [1n, new Date(1), Buffer.from('a'), '\ud800', new Decimal('1.0'), new Map([[1, 2]])]) {
      deepStrictEqual(decode('protobuf', encode('protobuf', { a: [lacking] })), { a: [lacking] });
      expect(failure(() => encode('protobuf', { a: [lacking] }, { plain: true }))).toMatchObject({
        code: 'unsupported',
        path: 'a[0]',
      });
    }
  });

  test('keys keep their order, and __proto__ is data', () => {
    const value = JSON.parse('{"z":1,"__proto__":{"a":1},"constructor":2,"":3}');
    const back = decode('protobuf', encode('protobuf', value));
    deepStrictEqual(back, value);
    expect(Object.keys(back)).toEqual(['z', '__proto__', 'constructor', '']);
  });

  test.each([125, 126, 127, 128, 16_380, 16_383, 16_384, 2 ** 21, 5 * 2 ** 20])('lengths around %i', (length) => {
    const value = [{ a: 'x'.repeat(length) }, 'after'];
    deepStrictEqual(decode('protobuf', encode('protobuf', value)), value);
  });

  test('generated values come back', () => {
    const values = fc.anything({ withBigInt: true, withMap: true, withSet: true, stringUnit: 'binary' });
    fc.assert(
      fc.property(values, (value) => deepStrictEqual(decode('protobuf', encode('protobuf', value)), value)),
      { seed: 1, numRuns: 300 },
    );
  });

  test('the last kind wins, and lists and structs merge', () => {
    expect(read('20 01 1a 01 61')).toBe('a');
    expect(read('32 04 0a 02 20 01 32 04 0a 02 20 00')).toEqual([true, false]);
    expect(read('2a 09 0a 07 0a 01 61 12 02 20 01 2a 09 0a 07 12 02 20 00 0a 01 62')).toEqual({ a: true, b: false });
  });

  test.each([
    ['no kind', '', ''],
    ['an entry without a value', '2a 05 0a 03 0a 01 61', 'a'],
    ['invalid UTF-8', '32 05 0a 03 1a 01 ff', '[0]'],
    ['an encoded surrogate', '1a 03 ed a0 80', ''],
    ['a string cut short', '1a 02 61', ''],
    ['an item that runs past its list', '32 04 0a 03 1a 01 61', '[0]'],
    ['the wrong wire type', '10 01', ''],
    ['field 0', '00 00', ''],
    ['wire type 7', '0f', ''],
    ['a varint of 65 bits', '20 ff ff ff ff ff ff ff ff ff 02', ''],
  ])('%s is malformed', (_, hex, path) => {
    expect(failure(() => read(hex))).toMatchObject({ code: 'malformed', path });
  });

  test('an unknown field is refused', () => {
    expect(failure(() => read('20 01 38 01'))).toMatchObject({ code: 'invalid', path: '["#7"]' });
  });

  test('depth is limited', () => {
    const bytes = encode('protobuf', [{ a: [] }]);
    expect(decode('protobuf', bytes, { limits: { maxDepth: 3 } })).toEqual([{ a: [] }]);
    expect(failure(() => decode('protobuf', bytes, { limits: { maxDepth: 2 } })).code).toBe('limit');
  });
});
