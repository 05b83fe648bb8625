import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nearestFloat } from '../../rosetta/engines/protobuf/wire/float.js';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { codec } from '../../src/index.js';
import { failure, fromHex, toHex } from '../protobuf/models.js';
import { EVERYTHING, load, PROTO2 } from './load.js';
import { protobufValues } from './values.js';

const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'] as const;

const order = await load(EVERYTHING);
const wire = codec('protobuf', order);
const empty = wire.decode(new Uint8Array());

describe.each(FORMATS)('in %s', (format) => {
  const { encode, decode } = codec(format, order);

  test('generated values come back', () => {
    for (const value of protobufValues(order.model, 100)) deepStrictEqual(decode(encode(value as never)), value);
  });

  test('fields without presence may be left out', () => {
    deepStrictEqual(decode(encode({})), empty);
  });

  test('unknown fields and enum numbers survive', () => {
    const bytes = '20 07 32 03 f8 01 01 a3 06 08 01 a4 06 a8 06 05';
    expect(toHex(wire.encode(decode(encode(wire.decode(fromHex(bytes))))))).toBe(bytes);
  });

  test.each([
    [{ iban: '', parent: {} }, 'parent'],
    [{ state: 2 }, 'state'],
    [{ state: 'SETTLED' }, 'state'],
    [{ by_number: { '01': '' } }, 'by_number["01"]'],
    [{ by_number: { 2147483648: '' } }, 'by_number["2147483648"]'],
    [{ by_id: { '-1': 'NEW' } }, 'by_id["-1"]'],
    [{ by_flag: { yes: Buffer.alloc(0) } }, 'by_flag.yes'],
  ])('%j is refused', (value, path) => {
    expect(failure(() => encode(value))).toMatchObject({ code: 'invalid', path });
  });
});

test('XML may leave out the fields without presence', () => {
  deepStrictEqual(codec('xml', order).decode('<Order><count>2</count></Order>'), { ...empty, count: 2 });
});

test('JSON or XML with two members of a oneof is refused', () => {
  const xml = '<Order><iban/><parent/></Order>';
  expect(failure(() => codec('xml', order).decode(xml)).reason).toContain('oneof payer');
  expect(failure(() => codec('json', order).decode('{"iban":"","parent":{}}')).reason).toContain('oneof payer');
});

test.each([
  [{}, ''],
  [{ cents: 0n, iban: '' }, '10 00 2a 00'],
  [{ weight: 19.9 }, '1d 33 33 9f 41'],
  [{ by_number: { '-2147483648': '' } }, '3a 08 08 ff ff ff ff 0f 12 00'],
  [{ codes: [1, 2] }, '55 01 00 00 00 55 02 00 00 00'],
  [{ amounts: [0n, 3n] }, '6a 00 6a 02 08 03'],
  [{ extra: {} }, '72 00'],
])('%o is written as "%s"', (value, hex) => {
  expect(toHex(wire.encode(value))).toBe(hex);
  deepStrictEqual(wire.decode(fromHex(hex)), { ...empty, ...value });
});

test('of a oneof in the bytes, the last member counts', () => {
  deepStrictEqual(wire.decode(fromHex('32 02 08 01 2a 01 61 32 00')), { ...empty, parent: empty });
});

test.each([
  [{ weight: 1 / 3 }, '0.33333334'],
  [{ placed_at: '2025-01-01T01:00:00+01:00' }, '2025-01-01T00:00:00Z'],
  [{ placed_at: '2025-01-01T00:00:00' }, '2025-01-01T00:00:00Z'],
  [{ placed_at: '2025-01-01T00:00:00.1234567891Z' }, '00.123456789Z'],
  [{ placed_at: '10000-01-01T00:00:00Z' }, 'years 1 to 9999'],
  [{ wait: 'PT1H0.50S' }, 'PT3600.5S'],
  [{ wait: 'P1M' }, 'in seconds'],
])('%j would change, and the error says what to send', (value, advice) => {
  expect(failure(() => wire.encode(value))).toMatchObject({
    code: 'unsupported',
    path: Object.keys(value)[0],
    reason: expect.stringContaining(advice),
  });
});

test('any Date is a Timestamp', () => {
  const passed = (placed_at) => String(wire.decode(wire.encode({ placed_at })).placed_at);
  expect([new Date(0), new Date(-10)].map(passed)).toEqual(['1970-01-01T00:00:00Z', '1969-12-31T23:59:59.990Z']);
});

test('every float has one number, and every number of six digits is one', () => {
  const anyFloat = fc.property(fc.float(), (float) => Object.is(Math.fround(nearestFloat(float)), float));
  const shortNumber = fc.property(fc.nat(999_999), fc.integer({ min: -36, max: 32 }), (digits, exponent) => {
    const number = Number(`${digits}e${exponent}`);
    return nearestFloat(number) === number;
  });
  fc.assert(anyFloat, { seed: 1, numRuns: 5000 });
  fc.assert(shortNumber, { seed: 1, numRuns: 5000 });
});

test.each(['08 01', 'f8 01', 'a4 06'])('$unknown may not hold %s', (hex) => {
  expect(failure(() => wire.encode({ $unknown: fromHex(hex) }))).toMatchObject({ code: 'invalid', path: '$unknown' });
});

test('onUnknown takes unknown fields out', () => {
  const paths = [];
  const tolerant = codec('protobuf', order, { onUnknown: ({ path }) => paths.push(path) });
  deepStrictEqual(tolerant.decode(fromHex('f8 01 01')), empty);
  expect(paths).toEqual(['["#31"]']);
});

describe('proto2', async () => {
  const schema = await load(`${PROTO2} package old;
    message M {
      enum Level { LOW = 1; }
      required int32 id = 1;
      optional Level level = 2 [default = LOW];
      repeated group LineItem = 3 { optional M inner = 1; }
      message Note {}
      optional Note note = 4;
      extensions 10 to max;
    }
    extend M { optional bool last = 536870911; }`);
  const { encode, decode } = codec('protobuf', schema);
  const value = { id: 0, lineitem: [{}, { inner: { id: 1, lineitem: [] } }], note: {}, '[old.last]': false };
  const hex = '08 00 1b 1c 1b 0a 02 08 01 1c 22 00 f8 ff ff ff 0f 00';

  test('writes required fields, groups and extensions', () => {
    expect(toHex(encode(value))).toBe(hex);
    deepStrictEqual(decode(fromHex(hex)), value);
  });

  test.each([
    ['', 'invalid', 'id'],
    ['08 00 10 02', 'invalid', 'level'],
    ['08 00 1b', 'malformed', 'lineitem[0]'],
    ['08 00 1b 24', 'malformed', 'lineitem[0]'],
  ])('refuses "%s"', (bytes, code, path) => {
    expect(failure(() => decode(fromHex(bytes)))).toMatchObject({ code, path });
  });

  test('is generated as an edition with the same bytes', async () => {
    const again = codec('protobuf', await load(generateProto(schema.model).text, { root: 'M' }));
    const { '[old.last]': old_last_, ...others } = value;
    deepStrictEqual(again.decode(fromHex(hex)), { ...others, old_last_ });
  });
});
