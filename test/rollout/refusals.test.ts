import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { settingsFrom } from '../../rosetta/options.js';
import { createRollout } from '../../rosetta/rollout/index.js';
import { always, never } from '../../rosetta/rollout/native.js';
import { decode, encode } from '../../src/index.js';
import { expectSame, FORMATS, failureOf, textOf } from './helpers.js';

const withExtra = (value: object) => Object.assign(value, { extra: 1 });
const withSymbol = (value: object) => Object.assign(value, { [Symbol('key')]: 1 });

const CONTAINERS: Record<string, () => object> = {
  array: () => [1],
  'sparse array': () => new Array(2),
  Map: () => new Map(),
  Set: () => new Set(),
  Date: () => new Date(0),
  RegExp: () => /a/,
  URL: () => new URL('urn:a'),
  Buffer: () => Buffer.of(1, 2),
  Float64Array: () => new Float64Array(2),
  DataView: () => new DataView(new ArrayBuffer(1)),
  ArrayBuffer: () => new ArrayBuffer(1),
};

describe.each(FORMATS)('%s refuses, with the path,', (format) => {
  const refusal = (value: unknown) => failureOf(() => encode(format, { a: [value] }));

  it.each<[string, unknown, string]>([
    ['a function', () => 1, 'a[0]'],
    ['a symbol', Symbol('s'), 'a[0]'],
    ['a symbol as a key', withSymbol({}), 'a[0]'],
    ['an own toJSON', { toJSON: () => 1 }, 'a[0].toJSON'],
    ['an unregistered class', new (class Order {})(), 'a[0]'],
    ['a subclass of Array', new (class Stack extends Array {})(), 'a[0]'],
    ['a subclass of Map', new (class Index extends Map {})(), 'a[0]'],
    ['a subclass of Date', new (class Deadline extends Date {})(), 'a[0]'],
    ['a subclass of Error', new (class Oops extends Error {})(), 'a[0]'],
    ['an object that inherits fields', Object.create({ inherited: 1 }), 'a[0]'],
    ['an imitation of a Date', Object.create(Date.prototype), 'a[0]'],
    ['a boxed number', Object(1), 'a[0]'],
    ['a promise', Promise.resolve(), 'a[0]'],
    ['a WeakMap', new WeakMap(), 'a[0]'],
    ['a function in a Map', new Map([['k', { f: Math.abs }]]), 'a[0].k.f'],
    ['a function in a Set', new Set([1, Math.abs]), 'a[0][1]'],
    ['a function in a sparse array', Object.assign([], { 5: Math.abs }), 'a[0][5]'],
    ['a function as a cause', new Error('x', { cause: Math.abs }), 'a[0].cause'],
    ['a getter that throws', Object.defineProperty({}, 'g', { enumerable: true, get: () => JSON.parse('') }), 'a[0].g'],
  ])('%s', (_, value, path) => {
    expect(refusal(value)).toMatchObject({ code: 'unsupported', path });
  });

  it.each(Object.entries(CONTAINERS))('a property added to %s', (_, create) => {
    expect(refusal(withExtra(create()))).toMatchObject({ code: 'unsupported', path: 'a[0].extra' });
    expect(refusal(withSymbol(create()))).toMatchObject({ code: 'unsupported', path: 'a[0]' });
  });
});

describe('the walk', () => {
  const native = { null: true, number: always, bigint: never, string: always, key: always, date: never, bytes: never };
  const rollout = createRollout(native, settingsFrom());

  it('copies only what holds something rolled out, and changes nothing that it is given', () => {
    const untouched = Object.freeze({ list: Object.freeze([1, 'a', null]) });
    expect(rollout.write(untouched)).toBe(untouched);
    const wire = Object.freeze(rollout.write(Object.freeze({ untouched, id: 1n }))) as Record<string, unknown>;
    expect(wire.untouched).toBe(untouched);
    expect(rollout.read(wire)).toEqual({ untouched, id: 1n });
  });

  it('never calls a hidden toJSON', () => {
    const hide = (value: object) => Object.defineProperty(value, 'toJSON', { value: () => 'changed' });
    expect(textOf(encode('json', [hide({ a: 1 }), hide([2])]))).toBe('[{"a":1},[2]]');
  });

  it.each(FORMATS)('takes built-in values from another realm to %s', (format) => {
    const source =
      "({ a: [1], d: new Date(5000), m: new Map([[1, /x/]]), e: new RangeError('r'), f: Int8Array.of(1) })";
    const local = { a: [1], d: new Date(5000), m: new Map([[1, /x/]]), e: new RangeError('r'), f: Int8Array.of(1) };
    expectSame(decode(format, encode(format, runInNewContext(source))), local);
  });

  it('leaves stack traces behind', () => {
    const bytes = encode('json', new TypeError('no'));
    expect(textOf(bytes)).toBe('{"$rt":"error","v":["TypeError",[["message","no"]],[]]}');
    expect((decode('json', bytes) as Error).stack).toBe('TypeError: no');
  });
});

describe('plain', () => {
  const plain = { plain: true };

  it('names what the format lacks', () => {
    expect(failureOf(() => encode('json', { lines: [{ id: 5n }] }, plain)).message).toBe(
      'lines[0].id: this format cannot carry 5n unchanged, and `plain` allows no tags',
    );
  });

  it('treats $rt as any other key', () => {
    const text = '{"$rt":"bigint","v":"5"}';
    expect(textOf(encode('json', JSON.parse(text), plain))).toBe(text);
    expect(decode('json', text, plain)).toEqual(JSON.parse(text));
  });

  it('refuses cycles, and shared objects if they are to stay shared', () => {
    const loop: unknown[] = [];
    const shared = {};
    loop.push({ loop });
    expect(failureOf(() => encode('json', loop, plain))).toMatchObject({ code: 'unsupported', path: '[0].loop' });
    expect(failureOf(() => encode('json', [shared, shared], { ...plain, references: true })).path).toBe('[1]');
  });

  it('drops milliseconds only when asked to by name', () => {
    const value = { at: new Date(-1500) };
    expect(failureOf(() => encode('xmlrpc', value, plain)).message).toMatch(/^at: .*lossy: \['milliseconds'\]/);
    expect(decode('xmlrpc', encode('xmlrpc', value, { ...plain, lossy: ['milliseconds'] }))).toEqual({
      at: new Date(-2000),
    });
    expect(decode('msgpack', encode('msgpack', value, { ...plain, lossy: ['milliseconds'] }))).toEqual(value);
  });
});
