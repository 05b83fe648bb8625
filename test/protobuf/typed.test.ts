import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { codec, Decimal, Type } from '../../src/index.js';
import {
  boolean,
  choice,
  double,
  failure,
  fromHex,
  int32,
  int64,
  list,
  map,
  model,
  nullable,
  record,
  ref,
  scalar,
  string,
  toHex,
  tuple,
  uint64,
  union,
  wireOf,
} from './models.js';
import { everything, sample } from './samples.js';

const FINGERPRINT = / ?fd ff ff ff 0f( ..){4}$/;
const one = (type, options) => wireOf(model(record({ 'n=1': type })), options);
const maybe = (type) => wireOf(model(record({ 'n?=1': type })));
const as = (kind, proto) => scalar(kind, { proto });

function expectBytes(wire, value, hex) {
  const bytes = wire.encode(value);
  expect(toHex(bytes).replace(FINGERPRINT, '')).toBe(hex);
  deepStrictEqual(wire.decode(bytes), value);
  deepStrictEqual(wire.decode(fromHex(hex)), value);
}

test('uint64 n = 1 with 5n is 08 05', () => {
  const wire = codec('protobuf', Type.Object({ n: Type.Uint64({ protoField: 1 }) }));
  expect(toHex(wire.encode({ n: 5n }))).toBe('08 05');
});

test('a model with every kind of node comes back', () => {
  const wire = wireOf(everything);
  deepStrictEqual(wire.decode(wire.encode(sample)), sample);
});

describe('scalars', () => {
  test.each([
    [int32, 300, '08 ac 02'],
    [int32, -1, '08 ff ff ff ff ff ff ff ff ff 01'],
    [scalar('int'), 2 ** 53 - 1, '08 ff ff ff ff ff ff ff 0f'],
    [int64, -(2n ** 63n), '08 80 80 80 80 80 80 80 80 80 01'],
    [uint64, 2n ** 64n - 1n, '08 ff ff ff ff ff ff ff ff ff 01'],
    [as('int', 'sint32'), -(2 ** 31), '08 ff ff ff ff 0f'],
    [as('bigint', 'sint64'), -(2n ** 63n), '08 ff ff ff ff ff ff ff ff ff 01'],
    [as('int', 'fixed32'), 2 ** 32 - 1, '0d ff ff ff ff'],
    [as('int', 'sfixed32'), -2, '0d fe ff ff ff'],
    [as('bigint', 'fixed64'), 2n ** 63n, '09 00 00 00 00 00 00 00 80'],
    [as('bigint', 'sfixed64'), -2n, '09 fe ff ff ff ff ff ff ff'],
    [scalar('bigint'), -12n, '0a 03 2d 31 32'],
    [double, -0, '09 00 00 00 00 00 00 00 80'],
    [double, Number.NaN, '09 00 00 00 00 00 00 f8 7f'],
    [scalar('float'), 0.1, '09 9a 99 99 99 99 99 b9 3f'],
    [as('float', 'float'), 0.1, '0d cd cc cc 3d'],
    [as('float', 'float'), 0.5, '0d 00 00 00 3f'],
    [scalar('decimal'), new Decimal('1.0'), '0a 03 31 2e 30'],
    [scalar('instant'), new Date(0), '0a 00'],
    [scalar('instant'), new Date(1001), '0a 06 08 01 10 c0 84 3d'],
    [scalar('bytes'), Buffer.from([255]), '0a 01 ff'],
  ])('%o: %o', (type, n, hex) => expectBytes(one(type), { n }, hex));

  test.each([
    [string, '\ud800'],
    [string, `${'x'.repeat(100)}\udc00`],
    [as('float', 'float'), 1 / 3],
    [as('float', 'float'), Math.fround(0.1)],
    [as('double', 'float'), 1e300],
    [scalar('instant'), new Date('+010000-01-01T00:00:00Z')],
  ])('%o refuses what it would change: %o', (type, item) => {
    expect(failure(() => one(list(type)).encode({ n: [item] }))).toMatchObject({ code: 'unsupported', path: 'n[0]' });
  });

  test('a number outside the type that the schema names is refused', () => {
    expect(failure(() => one(as('int', 'uint32')).encode({ n: -1 })).path).toBe('n');
    expect(failure(() => one(as('bigint', 'int64')).encode({ n: 2n ** 63n })).path).toBe('n');
  });

  test.each([
    ['int32 past its range', int32, '08 80 80 80 80 08'],
    ['int32 that a cast would make 1', int32, '08 81 80 80 80 10'],
    ['an unsafe integer', scalar('int'), '08 81 80 80 80 80 80 80 10'],
    ['sint32 past its range', as('int', 'sint32'), '08 80 80 80 80 10'],
    ['bool 2', boolean, '08 02'],
    ['a nanosecond', scalar('instant'), '0a 02 10 01'],
    ['a whole second of nanos', scalar('instant'), '0a 06 10 80 94 eb dc 03'],
    ['text that is no decimal', scalar('decimal'), '0a 01 78'],
    ['a missing decimal', scalar('decimal'), ''],
    ['a missing message', record({}), ''],
    ['a default that breaks a facet', scalar('string', { facets: { minLength: 1 } }), ''],
    ['an empty oneof', union(int32, string), '0a 00'],
  ])('%s is invalid', (_, type, hex) => {
    expect(failure(() => one(type).decode(fromHex(hex)))).toMatchObject({ code: 'invalid', path: 'n' });
  });

  test('bytes do not alias the input', () => {
    const input = new Uint8Array([9, 0x0a, 1, 7]).subarray(1);
    const { n } = one(scalar('bytes')).decode(input);
    input.fill(0);
    deepStrictEqual(n, Buffer.from([7]));
  });

  test('encoded bytes outlive the next call', () => {
    const wire = one(string);
    const first = wire.encode({ n: 'a' });
    wire.encode({ n: 'b' });
    expect(toHex(first)).toBe('0a 01 61');
  });
});

describe('presence', () => {
  test.each([
    [int32, 0, '08 00'],
    [int64, 0n, '08 00'],
    [boolean, false, '08 00'],
    [string, '', '0a 00'],
    [scalar('bytes'), Buffer.alloc(0), '0a 00'],
    [{ kind: 'null' }, null, '08 00'],
    [list(string), [], '0a 00'],
    [map(string), {}, '0a 00'],
    [nullable(int32), null, '0a 00'],
  ])('the default of %o is left out when required, and written when optional', (type, n, hex) => {
    expectBytes(one(type), { n }, '');
    expectBytes(maybe(type), { n }, hex);
    expectBytes(maybe(type), {}, '');
  });

  test('null is not the default', () => {
    expectBytes(one(nullable(int32)), { n: 0 }, '08 00');
    expectBytes(maybe(nullable(int32)), { n: 0 }, '0a 02 08 00');
    expectBytes(one(nullable(list(int32))), { n: [] }, '0a 00');
  });

  test('a nil element does not gain its required content', () => {
    const fields = [
      { name: 'unit', type: string, xml: { role: 'attribute', name: 'unit', namespace: '' } },
      { name: 'value', type: int32, xml: { role: 'text' } },
      { name: '$nil', type: boolean, optional: true, xml: { role: 'nil' } },
    ];
    const wire = wireOf(model({ kind: 'record', fields }));
    expectBytes(wire, { unit: '', $nil: true }, '18 01');
    expectBytes(wire, { unit: '', value: 0 }, '10 00');
  });

  test('properties named like those of Object.prototype are data', () => {
    const wire = wireOf(model(record({ 'constructor?': string, '__proto__?': string })));
    expectBytes(wire, {}, '');
    expectBytes(wire, JSON.parse('{"__proto__":"a"}'), '12 01 61');
  });
});

describe('containers', () => {
  test.each([
    [list(int32), [1, 0], '0a 02 01 00'],
    [list(string), ['', 'a'], '0a 00 0a 01 61'],
    [list({ kind: 'null' }), [null, null], '0a 02 00 00'],
    [list(list(int32)), [[], [1]], '0a 00 0a 03 0a 01 01'],
    [list(nullable(int32)), [null, 0], '0a 00 0a 02 08 00'],
    [{ ...list(int32), simple: true }, [1, 2], '0a 02 01 02'],
    [map(int32), { b: 0, a: 1 }, '0a 05 0a 01 62 10 00 0a 05 0a 01 61 10 01'],
    [tuple(int32, string), [0, 'a'], '0a 03 12 01 61'],
    [union(int32, string), '', '0a 02 12 00'],
    [{ ...union(int32, string), simple: true }, 5, '0a 02 08 05'],
    [union(scalar('string', { facets: { enumeration: ['a'] } }), string), 'b', '0a 01 62'],
    [choice({ a: int32 }, { text: true }), { a: 0 }, '0a 02 08 00'],
    [choice({ a: int32 }, { text: true }), 'a', '0a 03 12 01 61'],
    [record({}, { rest: boolean }), { a: true }, '0a 0b f2 ff ff ff 0f 05 0a 01 61 10 01'],
    [{ kind: 'any' }, null, '0a 02 08 00'],
  ])('%j: %j', (type, n, hex) => expectBytes(one(type), { n }, hex));

  test('a root that is not a message is field 1 of one', () => {
    expectBytes(wireOf(model(string)), 'a', '0a 01 61');
    expectBytes(wireOf(model(nullable(string))), null, '');
    expectBytes(wireOf(model(ref('Nest'), { Nest: list(ref('Nest')) })), [[[]]], '0a 02 0a 00');
  });

  test('a subtype is a member of a oneof', () => {
    const wire = wireOf(model({ kind: 'derived', base: 'Animal', subtypes: ['Dog'] }, everything.types));
    expectBytes(wire, { name: 'a' }, '0a 03 0a 01 61');
    expectBytes(wire, { $type: 'Dog', name: '', breed: 'b' }, '12 03 12 01 62');
  });

  test('a map keeps its order, and __proto__ as data', () => {
    const n = JSON.parse('{"z":{},"__proto__":{},"constructor":{}}');
    const wire = one(map(record({})));
    expect(Object.entries(wire.decode(wire.encode({ n })).n)).toEqual(Object.entries(n));
  });

  test('a key with a lone surrogate is refused', () => {
    expect(failure(() => one(map(int32)).encode({ n: { '\ud800': 1 } }))).toMatchObject({
      code: 'unsupported',
      path: 'n["\\ud800"]',
    });
  });
});

describe('bytes as other writers may give them', () => {
  const point = record({ x: int32, price: scalar('decimal'), more: list(int32) });
  const price = new Decimal('1');

  test.each([
    ['packed and not', list(int32), '08 01 0a 02 02 03 08 04', [1, 2, 3, 4]],
    ['the last scalar wins', int32, '08 01 08 02', 2],
    ['a padded varint', int32, '08 81 80 80 80 80 80 80 80 00', 1],
    ['messages merge', point, '0a 04 08 07 18 01 0a 05 12 01 31 18 02', { x: 7, price, more: [1, 2] }],
    ['timestamps merge', scalar('instant'), '0a 02 08 01 0a 04 10 c0 84 3d', new Date(1001)],
    ['the last member wins', union(int32, string), '0a 02 08 01 0a 02 12 00', ''],
    ['one member merges', union(list(int32), string), '0a 04 0a 02 08 01 0a 04 0a 02 08 02', [1, 2]],
    ['another member clears it', union(list(int32), string), '0a 0a 0a 02 08 01 12 00 0a 02 08 02', [2]],
    ['an entry with defaults left out', map(int32), '0a 00', { '': 0 }],
    ['the last entry wins', map(list(int32)), '0a 04 12 02 08 01 0a 04 12 02 08 02', { '': [2] }],
  ])('%s', (_, type, hex, n) => deepStrictEqual(one(type).decode(fromHex(hex)), { n }));

  test('the wrong wire type is malformed', () => {
    expect(failure(() => one(string).decode(fromHex('08 01')))).toMatchObject({ code: 'malformed', path: 'n' });
  });

  test('a tuple needs its messages', () => {
    expect(failure(() => one(tuple(scalar('instant'))).decode(fromHex('0a 00'))).path).toBe('n[0]');
  });

  test('a field cannot come in among the other properties', () => {
    const wire = wireOf(model(record({ 'a?': boolean }, { rest: boolean })));
    expect(failure(() => wire.decode(fromHex('f2 ff ff ff 0f 05 0a 01 61 10 01'))).code).toBe('invalid');
  });

  test('an unknown field is refused with its path, or reported', () => {
    const type = list(record({ x: int32 }));
    const bytes = fromHex('0a 00 0a 04 38 05 08 01 13 08 01 14');
    expect(failure(() => one(type).decode(bytes))).toMatchObject({ code: 'invalid', path: 'n[1]["#7"]' });
    const seen = [];
    const tolerant = one(type, { onUnknown: ({ path, value }) => seen.push([path, toHex(value)]) });
    expect(tolerant.decode(bytes)).toEqual({ n: [{ x: 0 }, { x: 1 }] });
    expect(seen).toEqual([
      ['n[1]["#7"]', '38 05'],
      ['["#2"]', '13 08 01 14'],
    ]);
  });

  test('depth is that of the value, whatever wrappers it takes', () => {
    const nest = model(ref('Nest'), { Nest: list(nullable(union(string, ref('Nest')))) });
    const nested = (depth) => (depth === 0 ? 'a' : [nested(depth - 1)]);
    deepStrictEqual(wireOf(nest).decode(wireOf(nest).encode(nested(256))), nested(256));
    const deep = wireOf(nest, { limits: { maxDepth: 300 } }).encode(nested(257));
    expect(failure(() => wireOf(nest).decode(deep)).code).toBe('limit');
  });

  const any = { kind: 'any' };
  test.each([
    [record({ a: record({ a: any }) }), { a: { a: [[1]] } }, 4],
    [list(map(nullable(tuple(any)))), [{ k: [{}] }], 4],
    [record({ 'a?': list(any) }, { rest: any }), { a: [[]], b: [[]] }, 3],
    [union(string, choice({ a: any })), { a: [] }, 2],
  ])('the sender counts the levels around an any as the receiver does, case %#', (type, value, depth) => {
    const [enough, short] = [depth, depth - 1].map((maxDepth) => wireOf(model(type), { limits: { maxDepth } }));
    deepStrictEqual(enough.decode(enough.encode(value)), value);
    expect(failure(() => short.decode(enough.encode(value))).code).toBe('limit');
    expect(failure(() => short.encode(value)).code).toBe('limit');
  });

  test('unknown groups cannot nest without end', () => {
    expect(failure(() => one(string).decode(Buffer.alloc(100_000, 0x13))).code).toBe('limit');
  });
});
