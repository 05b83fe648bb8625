import { inspect, isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { contractFor } from '../../rosetta/codec.js';
import { engineFor } from '../../rosetta/formats.js';
import { isPlainObject } from '../../rosetta/objects.js';
import { settingsFrom } from '../../rosetta/options.js';
import { expectSame } from '../rollout/helpers.js';

export const FORMATS = ['json', 'msgpack', 'protobuf'] as const;

function attempt(run) {
  try {
    return { result: run() };
  } catch {
    return undefined;
  }
}

const spelt = (value) => inspect(value, { depth: null, maxArrayLength: null, breakLength: Infinity });

/** Much quicker than `expectSame`. The spelling shows the order of keys. */
const isPlainlySame = (one, other) => isDeepStrictEqual(one, other) && spelt(one) === spelt(other);

/**
 * A codec that runs both paths, and fails if a shortcut gives anything but what the careful path does.
 * Errors need no comparing, as only the careful path reports any.
 */
export function bothPaths(format, model, options = {}) {
  const settings = settingsFrom(options);
  const engine = engineFor(format);
  const wire = model ? engine.typed(contractFor(model, settings), settings) : engine.untyped(settings);
  const compare = (way, input) => {
    const careful = attempt(() => wire[way](input));
    const quick = wire.shortcuts?.[way] && attempt(() => wire.shortcuts?.[way](input));
    if (quick && !careful) expect.fail(`only the shortcut can ${way} ${inspect(input, { depth: 9 })}`);
    if (quick && !isPlainlySame(quick.result, careful?.result)) expectSame(quick.result, careful?.result);
    return { result: careful?.result, isValid: careful !== undefined, isQuick: quick !== undefined };
  };
  return { encode: (value) => compare('encode', value), decode: (input) => compare('decode', input) };
}

export type Random = (below: number) => number;

/** The same numbers for the same seed. */
export function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

const pick = (items, random: Random) => items[random(items.length)];

const STRANGERS = [
  ...[undefined, null, true, 0, -0, 1, -1, 0.5, 2 ** 31, 2 ** 53, 2 ** 60, 1e21, Number.NaN, Infinity, 5n, 2n ** 64n],
  ...['', ' a', '1', '1.50', '😀😀', '\ud800', '\0', '"\\', 'é'.repeat(200), 'a'.repeat(200), '2025-03-30'],
  ...[[], {}, [[[]]], new Array(1), { $rt: 'null' }, new Date(0), new Map(), Buffer.of(1), Symbol('s'), Math.abs],
];
const KEYS = ['extra', '__proto__', '$rt', '$type', '$nil', 'toJSON', '0', '\ud800', 'a'];

const OBJECT_DAMAGE = [
  (entries, random) => Object.fromEntries(entries.toSpliced(random(entries.length), 1)),
  (entries, random) => Object.fromEntries([...entries, [pick(KEYS, random), pick(STRANGERS, random)]]),
  (entries) => Object.fromEntries(entries.toReversed()),
  (entries) => Object.setPrototypeOf(Object.fromEntries(entries), null),
  (entries) => Object.create(Object.fromEntries(entries)),
  (entries) => Object.assign(Object.fromEntries(entries), { [Symbol('key')]: 1 }),
  (entries, random) =>
    Object.defineProperty(Object.fromEntries(entries), pick(entries, random)?.[0], { enumerable: false }),
  (entries) =>
    Object.defineProperties(
      {},
      Object.fromEntries(entries.map(([key, item]) => [key, { enumerable: true, get: () => item }])),
    ),
];

const ARRAY_DAMAGE = [
  (items) => items.slice(1),
  (items) => [...items, ...items],
  (items) => Object.assign([...items], { extra: 1 }),
  (items) => Object.assign([...items], { length: items.length + 1 }),
];

/** A copy with one change somewhere, which may or may not leave it valid. */
export function damagedValue(value, random: Random) {
  // A sparse array can be too long to copy.
  const isContainer = Array.isArray(value) ? value.length < 1000 : isPlainObject(value);
  if (!isContainer || random(12) === 0) return pick(STRANGERS, random);
  const entries = Object.entries(value);
  if (entries.length === 0 || random(4) === 0) {
    return Array.isArray(value) ? pick(ARRAY_DAMAGE, random)(value) : pick(OBJECT_DAMAGE, random)(entries, random);
  }
  const [key, item] = pick(entries, random);
  const changed = damagedValue(item, random);
  return Array.isArray(value) ? value.with(Number(key), changed) : { ...value, [key]: changed };
}

/** A copy with a stretch dropped, repeated or replaced. */
export function damagedBytes(bytes: Uint8Array, random: Random) {
  const start = random(bytes.length + 1);
  const end = start + random(random(3) === 0 ? 24 : 2);
  const stretch = bytes.subarray(start, end);
  const middles = [
    [],
    [stretch, stretch],
    [Buffer.of(random(256))],
    [Buffer.of(bytes[start] ^ (1 << random(8)))],
    [Buffer.from(pick([...' \n0-.e,:"\\[]{}', 'null', '.0', '\\u0061'], random))],
    [bytes.subarray(start), bytes.subarray(0, end)],
  ];
  return Buffer.concat([bytes.subarray(0, start), ...pick(middles, random), bytes.subarray(end)]);
}

/** Sends a valid value, and damaged copies of it and of its bytes, down both paths. Counts the shortcuts taken. */
export function exercise(paths: ReturnType<typeof bothPaths>, value, random: Random, copies = 6) {
  const encoded = paths.encode(value);
  const decoded = encoded.isValid ? paths.decode(encoded.result) : undefined;
  for (let copy = 0; copy < copies; copy++) {
    const damaged = paths.encode(damagedValue(value, random));
    if (damaged.isValid) paths.decode(damaged.result);
    if (encoded.isValid) paths.decode(damagedBytes(encoded.result, random));
  }
  return Number(encoded.isQuick) + Number(decoded?.isQuick ?? false);
}
