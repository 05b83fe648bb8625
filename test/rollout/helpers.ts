import { expect } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { Cents } from '../support/awkward-values.js';

export const FORMATS = ['json', 'msgpack', 'protobuf', 'xml', 'xmlrpc', 'soap'] as const;

export const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString();

export function failureOf(run: () => unknown): RosettaError {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(RosettaError);
    return error as RosettaError;
  }
  throw new Error('expected a RosettaError');
}

function internals(value: object): unknown {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex');
  if (value instanceof ArrayBuffer) return Buffer.from(value).toString('hex');
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof Date) return value.getTime();
  if (value instanceof RegExp || value instanceof URL) return String(value);
  return value instanceof Cents ? value.amount : undefined;
}

const prototypeNumbers = new Map<unknown, number>();

/** All that can be observed of a value, with what deep equality overlooks: order, enumerability, and where cycles close. */
function anatomy(value: unknown, seen: object[], identity: boolean): unknown {
  if (typeof value !== 'object' || value === null) return [typeof value, value];
  if (seen.includes(value)) return ['seen', seen.indexOf(value)];
  const below = identity ? seen : [...seen];
  below.push(value);
  const prototype = Object.getPrototypeOf(value);
  if (!prototypeNumbers.has(prototype)) prototypeNumbers.set(prototype, prototypeNumbers.size);
  const keys = ArrayBuffer.isView(value) ? [] : Object.getOwnPropertyNames(value);
  const property = (key: string) => [
    key,
    Object.prototype.propertyIsEnumerable.call(value, key),
    anatomy(Reflect.get(value, key), below, identity),
  ];
  const isError = value instanceof Error;
  const [listed, hidden] = [Object.keys(value), keys.filter((key) => !(isError && key === 'stack')).sort()];
  return {
    prototype: [prototypeNumbers.get(prototype), prototype?.constructor.name],
    order: ArrayBuffer.isView(value) ? [] : listed,
    properties: hidden.map(property),
    internals: anatomy(internals(value), below, identity),
  };
}

/** With `identity`, the same objects must also be shared. */
export function expectSame(actual: unknown, expected: unknown, { identity = false } = {}) {
  expect(anatomy(actual, [], identity)).toEqual(anatomy(expected, [], identity));
}
