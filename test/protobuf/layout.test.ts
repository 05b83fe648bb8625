import { describe, expect, test } from 'vitest';
import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { codec, Type } from '../../src/index.js';
import {
  failure,
  int32,
  list,
  model,
  nullable,
  ranged,
  record,
  ref,
  scalar,
  string,
  toHex,
  tuple,
  union,
  wireOf,
} from './models.js';
import { everything } from './samples.js';

const rootFields = (root) => [...layoutOf(model(root)).messages.values()][0].fields;
const numbersOf = (types) => rootFields(record(types)).map(({ number }) => number);
const fingerprintOf = (root, types) => layoutOf(model(root, types)).fingerprint;

describe('layout', () => {
  test("the manual's example", () => {
    const order = record({
      id: ranged('bigint', 0, 9),
      total: scalar('decimal'),
      'note?': string,
      'tags?': list(string),
    });
    const whole = { ...model(order), name: 'Order' };
    expect(
      generateProto(whole)
        .text.replace(/\/\/.*/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    ).toBe(
      'syntax = "proto3"; message Order { int64 id = 1; string total = 2; optional string note = 3; ' +
        'optional OrderTags tags = 4; optional fixed32 rt_fingerprint = 536870911; } ' +
        'message OrderTags { repeated string items = 1; }',
    );
    expect(layoutOf(whole).fingerprint).toBe(0x43ed532f);
  });

  test('is the same after the model has been through JSON', () => {
    const shared = record({ a: string });
    for (const whole of [everything, model(record({ one: shared, other: shared }))]) {
      expect(layoutOf(JSON.parse(JSON.stringify(whole)))).toEqual(layoutOf(whole));
    }
  });

  test('names are identifiers that protoc tells apart', () => {
    const fields = rootFields(record({ 'a-b': string, aB: string, $type: string, '1st': string, 日本: string }));
    expect(fields.map(({ name }) => name)).toEqual(['a_b', 'aB_2', 'type', 'field1st', 'field']);
  });

  test('takes a chain of thousands of types', () => {
    const count = 20_000;
    const links = Array.from({ length: count }, (_, at) => [
      `T${at}`,
      record({ 'next?': ref(`T${(at + 1) % count}`) }),
    ]);
    expect(layoutOf(model(ref('T0'), Object.fromEntries(links))).messages.size).toBe(count);
  });
});

describe('field numbers', () => {
  test('follow from position, around those that are pinned', () => {
    expect(numbersOf({ a: string, b: string, 'c=1': string })).toEqual([2, 3, 1]);
    expect(numbersOf({ 'a=10': string, b: string })).toEqual([10, 2]);
  });

  test('leave out the reserved range', () => {
    const numbers = numbersOf(Object.fromEntries(Array.from({ length: 19_000 }, (_, at) => [`f${at}`, string])));
    expect(numbers.slice(-2)).toEqual([18_999, 20_000]);
  });

  test.each([
    { 'a=1': string, 'b=1': string },
    { 'a=0': string },
    { 'a=19000': string },
    { 'a=536870911': string },
    { a: scalar('string', { proto: 'int32' }) },
  ])('%j is a schema error', (types) => {
    expect(failure(() => numbersOf(types)).code).toBe('schema');
  });

  test('give the order of the bytes', () => {
    const wire = wireOf(model(record({ 'a=536870909': int32, 'b=2': int32 })));
    expect(toHex(wire.encode({ a: 1, b: 2 }))).toBe('10 02 e8 ff ff ff 0f 01');
    expect(wire.decode(wire.encode({ a: 1, b: 2 }))).toEqual({ a: 1, b: 2 });
  });
});

describe('the fingerprint', () => {
  const old = codec('protobuf', Type.Object({ from: Type.String(), to: Type.String() })).encode({ from: 'a', to: 'b' });

  test.each([Type.String(), Type.Int32()])('refuses old bytes after a field was inserted', (via) => {
    const wire = codec('protobuf', Type.Object({ from: Type.String(), via, to: Type.String() }));
    expect(failure(() => wire.decode(old))).toMatchObject({
      code: 'invalid',
      reason: expect.stringContaining('rosettatype generate proto'),
    });
  });

  test('is not needed once the numbers are pinned', () => {
    const text = (protoField) => Type.String({ protoField });
    const wire = codec('protobuf', Type.Object({ from: text(1), via: Type.Optional(text(3)), to: text(2) }));
    expect(wire.decode(old)).toEqual({ from: 'a', to: 'b' });
    expect(toHex(wire.encode({ from: 'a', to: 'b' }))).toBe('0a 01 61 12 01 62');
  });

  test('tells apart layouts whose bytes mean something else', () => {
    const roots = [
      record({ a: string, b: string }),
      record({ b: string, a: string }),
      record({ a: string, b: scalar('decimal') }),
      record({ a: string, 'b?': string }),
      record({ a: string, b: nullable(string) }),
      record({ a: string, b: record({ x: string, y: string }) }),
      record({ a: string, b: record({ y: string, x: string }) }),
      record({ 'a=1': union(string, scalar('decimal')) }),
      record({ 'a=1': union(scalar('decimal'), string) }),
      tuple(string, string),
      tuple(string, string, string),
    ];
    expect(new Set(roots.map((root) => fingerprintOf(root))).size).toBe(roots.length);
  });

  test('ignores docs, facets and the names of types', () => {
    const wider = record({ a: scalar('string', { doc: 'A', facets: { maxLength: 3 } }), b: scalar('int') });
    expect(fingerprintOf(ref('T7'), { T7: wider })).toBe(fingerprintOf(record({ a: string, b: int32 })));
  });
});
