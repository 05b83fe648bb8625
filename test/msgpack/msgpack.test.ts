import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { pack, Unpackr } from 'msgpackr';
import { describe, expect, it } from 'vitest';
import { codec, DateTime, Decimal, decode, defineSchema, encode, RosettaError, Type } from '../../src/index.js';
import { expectSame, failureOf } from '../rollout/helpers.js';

const bytesOf = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

describe('without a schema', () => {
  it.each<[string, unknown]>([
    ['81 a1 61 01', { a: 1 }],
    ['93 c0 c2 c3', [null, false, true]],
    ['94 7f cc80 cd0100 ce00010000', [127, 128, 256, 65536]],
    ['94 e0 d0df d1ff7f d2ffff7fff', [-32, -33, -129, -32769]],
    ['cf 0000000100000000', 2 ** 32],
    ['d3 ffffffff7fffffff', -(2 ** 31) - 1],
    ['cb 43b0000000000000', 2 ** 60],
    ['cb 8000000000000000', -0],
    ['cf ffffffffffffffff', 2n ** 64n - 1n],
    ['d3 8000000000000000', -(2n ** 63n)],
    ['a3 efbbbf', '\ufeff'],
    ['c4 02 00ff', Buffer.of(0, 255)],
    ['d6ff 00000001', new Date(1000)],
    ['d7ff 003d0900 00000000', new Date(1)],
    ['c70cff 3b8b87c0 ffffffffffffffff', new Date(-1)],
  ])('writes and reads %s', (hex, value) => {
    expect(Buffer.from(encode('msgpack', value))).toEqual(bytesOf(hex));
    expectSame(decode('msgpack', bytesOf(hex)), value);
  });

  it.each([15, 16, 31, 32, 64, 65, 255, 256, 65535, 65536])('agrees with msgpackr at a length of %i', (length) => {
    const keys = Array.from({ length }, (_, index) => `k${index}`);
    const map = Object.fromEntries(keys.map((key) => [key, 1]));
    const value = ['a'.repeat(length), 'é'.repeat(length), Buffer.alloc(length, 1), keys, map];
    const bytes = encode('msgpack', value);
    deepStrictEqual(new Unpackr({ useRecords: false }).unpack(bytes), value);
    deepStrictEqual(decode('msgpack', bytes), value);
    deepStrictEqual(decode('msgpack', pack(value.slice(0, 4))), value.slice(0, 4));
  });

  it('reads a timestamp that is finer than a Date as a DateTime', () => {
    expectSame(decode('msgpack', bytesOf('d7ff 00000028 00000001')), new DateTime('1970-01-01T00:00:01.00000001Z'));
  });

  it('reads a map with other keys than strings as a Map', () => {
    const expected = new Map<unknown, unknown>().set('1', true).set(1, undefined);
    const hex = `82 a131 c3 01 ${Buffer.from(encode('msgpack', undefined)).toString('hex')}`;
    expectSame(decode('msgpack', bytesOf(hex)), expected);
  });

  it.each([
    ['nothing', '', 'malformed'],
    ['the unused code', 'c1', 'malformed'],
    ['trailing bytes', '01 01', 'malformed'],
    ['a short float', 'cb 00', 'malformed'],
    ['a huge string', 'db ffffffff 61', 'malformed'],
    ['huge bytes', 'c6 ffffffff', 'malformed'],
    ['a huge array', 'dd ffffffff 01', 'malformed'],
    ['a huge map', 'df ffffffff', 'malformed'],
    ['invalid UTF-8', 'a2 c328', 'malformed'],
    ['an encoded surrogate', 'a3 eda080', 'malformed'],
    ['invalid UTF-8 in a key', '81 a1ff 01', 'malformed'],
    ['a repeated key', '82 a161 01 a161 02', 'malformed'],
    ['a repeated integer key', '82 01 01 01 02', 'malformed'],
    ['a timestamp of the wrong size', 'd5ff 0000', 'malformed'],
    ['a second of nanoseconds', 'd7ff ee6b2800 00000000', 'malformed'],
    ['a timestamp that no Date holds', 'c70cff 00000000 7fffffffffffffff', 'unsupported'],
    ["msgpackr's undefined", 'd4 00 00', 'unsupported'],
    ["msgpackr's record", 'd4 72 40 91 a161 01', 'unsupported'],
    ['deep nesting', `${'91'.repeat(257)}01`, 'limit'],
  ])('refuses %s', (_, hex, code) => {
    expect(failureOf(() => decode('msgpack', bytesOf(hex))).code).toBe(code);
  });

  it('names the field that it cannot read', () => {
    expect(failureOf(() => decode('msgpack', bytesOf('81 a161 92 01 d4 05 00'))).path).toBe('a[1]');
  });

  it('shares no memory between a payload, its value and the next payload', () => {
    const bytes = encode('msgpack', Buffer.of(1, 2));
    encode('msgpack', 'something else');
    const value = decode('msgpack', bytes);
    bytes.fill(0);
    expect(value).toEqual(Buffer.of(1, 2));
  });

  it('gives a value or a RosettaError for damaged payloads', () => {
    const whole = encode('msgpack', {
      a: [1.5, 5n, 'é', new Date(1)],
      m: new Map([[1, Buffer.of(1)]]),
      e: new Error(),
    });
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const survives = (changes: number[][]) => {
      try {
        decode('msgpack', Object.assign(Buffer.from(whole), Object.fromEntries(changes)));
      } catch (error) {
        expect(error).toBeInstanceOf(RosettaError);
      }
    };
    fc.assert(fc.property(damage, survives), { seed: 1, numRuns: 3000 });
  });
});

describe('with a schema', () => {
  const FLOAT = defineSchema({ root: { kind: 'scalar', scalar: 'float' }, types: {} });

  it.each<[string, string, Parameters<typeof codec>[1], unknown]>([
    ['a small long', '05', Type.Int64(), 5n],
    ['the largest uint64', 'cf ffffffffffffffff', Type.Uint64(), 2n ** 64n - 1n],
    ['a wider bigint', `b4 ${Buffer.from('18446744073709551616').toString('hex')}`, Type.BigInt(), 2n ** 64n],
    ['a whole double', 'cb 4008000000000000', Type.Double(), 3],
    ['a float', 'ca 3fc00000', FLOAT, 1.5],
    ['a float with more digits than 32 bits hold', 'cb 3fb999999999999a', FLOAT, 0.1],
    ['a decimal', 'a4 312e3530', Type.Decimal(), new Decimal('1.50')],
    ['bytes', 'c4 01 ff', Type.Uint8Array(), Buffer.of(255)],
    ['a Date', 'd6ff 00000001', Type.Date(), new Date(1000)],
  ])('writes and reads %s', (_, hex, type, value) => {
    const wire = codec('msgpack', type);
    expect(Buffer.from(wire.encode(value))).toEqual(bytesOf(hex));
    expectSame(wire.decode(bytesOf(hex)), value);
  });

  it('refuses one more than the largest uint64', () => {
    expect(failureOf(() => codec('msgpack', Type.Uint64()).encode(2n ** 64n)).code).toBe('invalid');
  });

  it('reads what other programs write, where nothing is lost', () => {
    expect(codec('msgpack', Type.Double()).decode(bytesOf('cf 1000000000000000'))).toBe(2 ** 60);
    expectSame(codec('msgpack', Type.Decimal()).decode(bytesOf('05')), new Decimal('5'));
    const dateTime = codec('msgpack', Type.DateTime());
    expect(String(dateTime.decode(bytesOf('d7ff 00000004 00000000')))).toBe('1970-01-01T00:00:00.000000001Z');
    expect(dateTime.decode(bytesOf('d6ff 00000001')).toDate()).toEqual(new Date(1000));
  });

  it.each<[string, string, Parameters<typeof codec>[1]]>([
    ['an integer that no double holds', 'cf 0020000000000001', Type.Double()],
    ['a large float as a long', 'cb 43b0000000000000', Type.Int64()],
    ['a float as a decimal', 'cb 3fb999999999999a', Type.Decimal()],
    ['nanoseconds as a Date', 'd7ff 00000004 00000000', Type.Date()],
  ])('refuses %s', (_, hex, type) => {
    expect(failureOf(() => codec('msgpack', type).decode(bytesOf(hex))).code).toBe('invalid');
  });

  it('keeps lone surrogates and the keys of Object.prototype', () => {
    const wire = codec('msgpack', Type.Record(Type.String(), Type.String()));
    const value = JSON.parse('{"constructor":"\\ud800","__proto__":"b","\\udc00":"c"}');
    expectSame(wire.decode(wire.encode(value)), value);
  });

  it('tells a whole double from a long in a union', () => {
    const wire = codec('msgpack', Type.Array(Type.Union([Type.Int64(), Type.Double()])));
    expectSame(wire.decode(wire.encode([3n, 3, 3.5])), [3n, 3, 3.5]);
  });
});
