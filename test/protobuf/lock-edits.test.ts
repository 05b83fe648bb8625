import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { updateLock } from '../../schemas/generate/proto/lock.js';
import { RosettaError } from '../../src/index.js';
import { list, ref, scalar, string, wireOf } from './models.js';

// Nearly every leaf is a string, so that bytes would fit the wrong field, and each holds its own path.
const KINDS = ['record', 'record', 'choice', 'union', 'tuple', 'derived', 'list', 'text', 'text', 'bytes'];

/** Draws from a list of numbers, which fast-check can shrink. */
function diceOf(numbers) {
  let count = 0;
  const below = (limit) => (numbers[count % numbers.length] + Math.floor(count++ / numbers.length)) % limit;
  return { below, pick: (items) => items[below(items.length)], name: () => `n${count++}` };
}

function grow(dice, depth, kind = depth > 0 ? dice.pick(KINDS) : 'text') {
  const node = { kind, title: dice.below(2) ? dice.name() : undefined, parts: [] };
  const count = kind === 'text' || kind === 'bytes' ? 0 : kind === 'list' ? 1 : 2 + dice.below(2);
  while (node.parts.length < count) node.parts.push(partFor(node, dice, depth - 1));
  return node;
}

const partFor = ({ kind }, dice, depth) => ({
  key: dice.name(),
  node: grow(dice, depth, kind === 'union' || kind === 'derived' ? 'record' : undefined),
});

function modelOf(tree) {
  const types = {};
  function typeOf({ kind, title, parts }) {
    if (kind === 'text' || kind === 'bytes') return kind === 'text' ? string : scalar('bytes');
    const inner = parts.map(({ node }) => typeOf(node));
    const fields = parts.map(({ key }, at) => ({ name: key, type: inner[at], optional: kind === 'record' }));
    if (kind === 'derived') for (const { name, type } of fields) types[name] = type;
    const type = {
      record: { kind, fields },
      choice: { kind, options: fields },
      union: { kind, members: inner },
      tuple: { kind, items: inner },
      derived: { kind, base: 'Base', abstract: true, subtypes: parts.map(({ key }) => key) },
      list: list(inner[0]),
    }[kind];
    if (title) types[title] = type;
    return title ? ref(title) : type;
  }
  return { root: typeOf(tree), types };
}

function valueFor({ kind, parts }, dice, path = '') {
  if (kind === 'text' || kind === 'bytes') return kind === 'text' ? `at${path}` : Buffer.from(`at${path}`);
  const entry = ({ key, node }) => [key, valueFor(node, dice, `${path}.${key}`)];
  if (kind === 'record') return Object.fromEntries(parts.map(entry));
  if (kind === 'tuple' || kind === 'list') return parts.map((part) => entry(part)[1]);
  const [key, value] = entry(dice.pick(parts));
  return kind === 'union' ? value : kind === 'choice' ? { [key]: value } : { $type: key, ...value };
}

const nodesOf = (node) => [node, ...node.parts.flatMap((part) => nodesOf(part.node))];

/** Edits after which old bytes must still be read. */
const HARMLESS = [
  (node, dice) => node.kind !== 'tuple' && insert(node, dice),
  (node) => node.kind !== 'tuple' && node.parts.reverse(),
  (node, dice) => Object.assign(node, { title: dice.below(2) ? dice.name() : undefined }),
];

const BREAKING = [
  insert,
  (node, dice) => node.parts.length > 1 && node.parts.splice(dice.below(node.parts.length), 1),
  (node, dice) => Object.assign(dice.pick(node.parts), { key: dice.name() }),
  (node, dice) => Object.assign(dice.pick(node.parts), { node: partFor(node, dice, 1).node }),
];

function insert(node, dice) {
  return node.kind !== 'list' && node.parts.splice(dice.below(node.parts.length + 1), 0, partFor(node, dice, 1));
}

function history(numbers, edits) {
  const dice = diceOf(numbers);
  const tree = grow(dice, 2, dice.pick(['record', 'record', 'union', 'tuple']));
  const versions = [];
  for (let lock: never; versions.length < 4; ) {
    const model = modelOf(tree);
    lock = updateLock(model, lock).lock as never;
    expect(updateLock(model, lock)).toEqual({ lock, warnings: [] });
    versions.push({ unlocked: model, locked: { ...model, protoLock: lock }, value: valueFor(tree, dice) });
    for (let count = 1 + dice.below(2); count > 0; count--) {
      dice.pick(edits)(dice.pick(nodesOf(tree).filter(({ parts }) => parts.length > 0)), dice);
    }
  }
  return versions;
}

/** Whatever arrived was sent in that very place. Empty is what a field is when the bytes lack it. */
function expectNothingMoved(arrived, sent) {
  if (arrived.length === 0) return;
  if (typeof arrived === 'string' || Buffer.isBuffer(arrived)) deepStrictEqual(arrived, sent);
  else for (const [key, item] of Object.entries(arrived)) expectNothingMoved(item, sent?.[key]);
}

const seeds = fc.array(fc.nat(1000), { minLength: 40, maxLength: 40 });

test('after any edits, with or without the lock on either side, bytes never land in another field', () => {
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(seeds, (numbers) => {
      const versions = history(numbers, [...HARMLESS, ...BREAKING]);
      const models = versions.flatMap(({ locked, unlocked, value }) =>
        [locked, unlocked].map((model) => ({ model, value })),
      );
      const readers = models.flatMap(({ model }) => [wireOf(model), wireOf(model, { onUnknown() {} })]);
      for (const { model, value } of models) {
        const bytes = wireOf(model).encode(value);
        for (const reader of readers) {
          try {
            expectNothingMoved(reader.decode(bytes), value);
            outcomes.read++;
          } catch (error) {
            if (!(error instanceof RosettaError)) throw error;
            outcomes.refused++;
          }
        }
      }
    }),
    { seed: 5, numRuns: 200 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(5000);
});

test('with the lock, inserting, reordering and renaming types leave all old bytes readable', () => {
  fc.assert(
    fc.property(seeds, (numbers) => {
      const versions = history(numbers, HARMLESS);
      const latest = wireOf(versions[3].locked);
      const writers = [{ ...versions[0], locked: versions[0].unlocked }, ...versions];
      for (const { locked, value } of writers) deepStrictEqual(latest.decode(wireOf(locked).encode(value)), value);
    }),
    { seed: 6, numRuns: 300 },
  );
});
