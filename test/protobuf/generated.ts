import fc from 'fast-check';
import { Decimal } from '../../rosetta/values/index.js';
import { boolean, double, int32, int64, list, map, nullable, scalar, string, tuple, uint64, union } from './models.js';

const text = fc.oneof(fc.constant(''), fc.string({ unit: 'binary', maxLength: 60 }));
const key = fc.constantFrom('a', 'A', 'a_b', 'aB', 'kind', 'AEntry', '__proto__', 'toString', '', '1', 'é');
const signed = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const few = { maxLength: 3 };

const LEAVES = [
  [string, text],
  [boolean, fc.boolean()],
  [int32, fc.integer()],
  [scalar('int'), fc.maxSafeInteger()],
  [scalar('int', { proto: 'sint64' }), fc.maxSafeInteger()],
  [int64, signed],
  [{ ...int64, proto: 'sint64' }, signed],
  [uint64, fc.bigInt(0n, 2n ** 64n - 1n)],
  [scalar('bigint'), fc.bigInt()],
  [double, fc.double()],
  [scalar('decimal'), fc.nat().map((whole) => new Decimal(`${whole}.50`))],
  [scalar('bytes'), fc.uint8Array().map((bytes) => Buffer.from(bytes))],
  [scalar('instant'), fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })],
  [{ kind: 'null' }, fc.constant(null)],
  [{ kind: 'any' }, fc.constantFrom(null, 0, '', [undefined], { big: 1n })],
].map(([type, values]) => ({ type, values }));

const objectOf = (entries) => Object.fromEntries(entries.filter((entry) => entry !== undefined));
const typesOf = (cases) => cases.map(({ type }) => type);
const valuesOf = (cases) => cases.map(({ values }) => values);
const entryOf = ([name, { values }]) => values.map((value) => [name, value]);
const fieldOf = ([name, { type }, optional]) => ({ name, type, optional });

function containers(inner) {
  const some = fc.array(inner, { minLength: 1, ...few });
  const named = fc.uniqueArray(fc.tuple(key, inner, fc.boolean()), {
    minLength: 1,
    selector: ([name]) => name,
    ...few,
  });
  return [
    inner.map(({ type, values }) => ({ type: list(type), values: fc.array(values, few) })),
    inner.map(({ type, values }) => ({ type: map(type), values: fc.array(fc.tuple(key, values), few).map(objectOf) })),
    inner.map(({ type, values }) => ({ type: nullable(type), values: fc.option(values) })),
    some.map((items) => ({ type: tuple(...typesOf(items)), values: fc.tuple(...valuesOf(items)) })),
    some.map((members) => ({ type: union(...typesOf(members)), values: fc.oneof(...valuesOf(members)) })),
    named.map((options) => ({
      type: { kind: 'choice', options: options.map(([name, { type }]) => ({ name, type })), text: true },
      values: fc.oneof(text, ...options.map((option) => entryOf(option).map((entry) => objectOf([entry])))),
    })),
    named.map((fields) => ({
      type: { kind: 'record', fields: fields.map(fieldOf) },
      values: fc
        .tuple(...fields.map((field) => (field[2] ? fc.option(entryOf(field), { nil: undefined }) : entryOf(field))))
        .map(objectOf),
    })),
  ];
}

const cases = (depth) =>
  depth === 0 ? fc.constantFrom(...LEAVES) : fc.oneof(cases(0), ...containers(cases(depth - 1)));

/** A type, with values of it. */
export const typedValues = cases(3).chain(({ type, values }) =>
  fc.tuple(fc.constant(type), fc.array(values, { minLength: 3, maxLength: 3 })),
);
