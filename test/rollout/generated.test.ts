import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { settingsFrom } from '../../rosetta/options.js';
import { createRollout } from '../../rosetta/rollout/index.js';
import { never } from '../../rosetta/rollout/native.js';
import { Decimal, decode, encode } from '../../src/index.js';
import { AWKWARD_VALUES } from '../support/awkward-values.js';
import { expectSame, FORMATS } from './helpers.js';

const codeUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
const text = fc.oneof(
  fc.string(),
  fc.string({ unit: codeUnit }),
  fc.string({ unit: fc.constantFrom(' ', '\r', '\n', '\t', '\0', '<', '&', '\\', 'a', '1', '\ud83d', '\udcb6') }),
  fc.constantFrom('$rt', 'v', '__proto__', 'constructor', 'toJSON', 'item'),
);

const leaf = fc.oneof(
  text,
  fc.double(),
  fc.maxSafeInteger(),
  fc.bigInt(),
  fc.bigInt(-(2n ** 64n), 2n ** 64n),
  fc.date(),
  fc.integer().map((seconds) => new Date(seconds * 1000)),
  fc.constantFrom(null, undefined, true, false),
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  fc.float64Array(),
  fc.nat().map((cents) => new Decimal(`${cents}.00`)),
);

const { value } = fc.letrec((tie) => {
  const few = { maxLength: 4 };
  const entries = fc.array(fc.tuple(text, tie('value')), few);
  return {
    value: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie('value'), few),
      fc.sparseArray(tie('value'), { maxLength: 20, maxNumElements: 3 }),
      entries.map((pairs) => Object.fromEntries(pairs)),
      entries.map((pairs) => Object.setPrototypeOf(Object.fromEntries(pairs), null)),
      fc.array(fc.tuple(tie('value'), tie('value')), few).map((pairs) => new Map(pairs)),
      fc.array(tie('value'), few).map((items) => new Set(items)),
      fc.tuple(text, tie('value')).map(([message, cause]) => new TypeError(message, { cause })),
    ),
  };
});

/** Containers of every kind that point at each other at random. */
const graph = fc.array(fc.tuple(fc.nat(3), fc.array(fc.nat(), { maxLength: 3 })), { minLength: 1 }).map((plans) => {
  const nodes = plans.map(([kind]) => [{}, [], new Map(), new Error('node')][kind]);
  plans.forEach(([, targets], from) => {
    const node = nodes[from];
    targets.forEach((target, place) => {
      if (node instanceof Map) node.set(place, nodes[target % nodes.length]);
      else Reflect.set(node, Array.isArray(node) ? place : `to${place}`, nodes[target % nodes.length]);
    });
  });
  return nodes[0];
});

const RUNS = { seed: 20250330, numRuns: 300 };

describe.each(FORMATS)('%s', (format) => {
  it('keeps generated values', () => {
    fc.assert(
      fc.property(value, (sent) => expectSame(decode(format, encode(format, sent)), sent)),
      RUNS,
    );
  });

  it('keeps the shape of generated graphs with references', () => {
    const roundTrip = (sent: unknown) => decode(format, encode(format, sent, { references: true }));
    fc.assert(
      fc.property(graph, (sent) => expectSame(roundTrip(sent), sent, { identity: true })),
      RUNS,
    );
  });
});

it('keeps every cycle of a generated graph without references', () => {
  fc.assert(
    fc.property(graph, (sent) => expectSame(decode('json', encode('json', sent)), sent)),
    RUNS,
  );
});

describe('a format with next to nothing', () => {
  const isObject = (item: unknown) => typeof item === 'object' && !Array.isArray(item);
  const native = {
    null: false,
    number: never,
    bigint: never,
    date: never,
    bytes: never,
    string: (string: string) => /^[ -~]*$/.test(string),
    key: never,
    array: (items: readonly unknown[]) => items.length > 0 && items.every(isObject),
    object: (keys: readonly string[]) => keys.length > 0,
  };
  const rollout = createRollout(native, settingsFrom({ references: true }));

  /** Checks that a tree holds only what is native, and turns the keys of each object round. */
  function carry(wire: unknown): unknown {
    if (typeof wire === 'boolean' || (typeof wire === 'string' && native.string(wire))) return wire;
    if (Array.isArray(wire) && native.array(wire)) return wire.map(carry);
    expect(['$rt', '$rt,v', 'v']).toContain(Object.keys(wire as object).join());
    const entries = Object.entries(wire as object).map(([key, item]) => [key, carry(item)]);
    return Object.fromEntries(entries.reverse());
  }

  it.each(Object.entries(AWKWARD_VALUES))('keeps %s', (_, sent) => {
    expectSame(rollout.read(carry(rollout.write(sent))), sent, { identity: true });
  });
});
