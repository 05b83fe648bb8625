import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import { diffModels } from '../../schemas/diff/index.js';
import { modelOf } from '../../schemas/model-of.js';
import { randomValues } from '../../schemas/random/index.js';
import { Type } from '../../schemas/typebox/type.js';

/** Types within one family are close enough for a change between them to be harmless now and then. */
const FAMILIES = [
  [
    Type.String(),
    Type.String({ maxLength: 2 }),
    Type.String({ minLength: 1 }),
    Type.String({ pattern: '^[0-9]+$' }),
    Type.String({ enum: ['1', 'a'] }),
    Type.Literal('a'),
  ],
  [
    Type.Int32(),
    Type.Uint32(),
    Type.Integer(),
    Type.Int64(),
    Type.BigInt(),
    Type.Integer({ minimum: 0, maximum: 9 }),
    Type.Int32({ protoType: 'sint32' }),
  ],
  [Type.Number(), Type.Double(), Type.Number({ minimum: 0 }), Type.Number({ exclusiveMinimum: 0 })],
  [
    Type.Decimal(),
    Type.Decimal({ fractionDigits: 2 }),
    Type.Decimal({ totalDigits: 3 }),
    Type.Decimal({ maximum: '5' }),
  ],
  [Type.Date(), Type.DateTime(), Type.Uint8Array(), Type.Boolean()],
];

/** Two versions of something, which are mostly the same. */
const twice = (arbitrary) =>
  fc.oneof({ arbitrary: arbitrary.map((one) => [one, one]), weight: 3 }, fc.tuple(arbitrary, arbitrary));
const both = (build) => [0, 1].map(build);
const someOf = (items) => twice(fc.shuffledSubarray(items, { minLength: 1 }));

const { versions } = fc.letrec((tie) => {
  const inner = tie('versions');
  const three = fc.tuple(inner, inner, inner);
  const records = fc
    .tuple(
      three,
      someOf([0, 1, 2]),
      twice(fc.subarray([0, 1, 2])),
      twice(fc.boolean()),
      twice(fc.constantFrom(undefined, undefined, Type.String())),
    )
    .map(([types, present, optional, isPinned, rest]) =>
      both((side) => {
        const fields = present[side].map((index) => {
          const type = isPinned[side] ? { ...types[index][side], protoField: index + 1 } : types[index][side];
          return [`f${index}`, optional[side].includes(index) ? Type.Optional(type) : type];
        });
        return Type.Object(Object.fromEntries(fields), rest[side] && { additionalProperties: rest[side] });
      }),
    );
  return {
    versions: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...FAMILIES).chain((family) => twice(fc.constantFrom(...family))),
      { arbitrary: records, weight: 2 },
      fc
        .tuple(inner, twice(fc.nat(1)))
        .map(([item, minItems]) => both((side) => Type.Array(item[side], { minItems: minItems[side] }))),
      inner.map((value) => both((side) => Type.Record(Type.String(), value[side]))),
      fc
        .tuple(inner, twice(fc.boolean()))
        .map(([type, isNullable]) =>
          both((side) => (isNullable[side] ? Type.Union([type[side], Type.Null()]) : type[side])),
        ),
      fc
        .tuple(three, someOf([0, 1, 2]))
        .map(([types, present]) => both((side) => Type.Union(present[side].map((index) => types[index][side])))),
    ),
  };
});

/** An integer is the same whether it is held as a number or as a bigint. */
function comparable(value) {
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  if (Array.isArray(value)) return value.map(comparable);
  const isPlain = value !== null && typeof value === 'object' && Object.getPrototypeOf(value) === Object.prototype;
  return isPlain ? new Map(Object.entries(value).map(([key, item]) => [key, comparable(item)])) : value;
}

function written(format, model, value) {
  try {
    return codecFor(format, model).encode(value);
  } catch (error) {
    if (error instanceof RosettaError && error.code === 'unsupported') return undefined;
    throw error;
  }
}

test('where no break is reported, values cross from one schema to the other unchanged', () => {
  let crossings = 0;
  fc.assert(
    fc.property(versions, (schemas) => {
      const models = schemas.map(modelOf);
      const changes = diffModels(models[0], models[1]);
      for (const [side, direction] of ['breaksOldWriters', 'breaksOldReaders'].entries()) {
        const safe = BUILT_IN_FORMATS.filter((format) =>
          changes.every((change) => !change[direction].includes(format)),
        );
        for (const value of safe.length > 0 ? randomValues(models[side], { seed: 1, count: 8 }) : []) {
          for (const format of safe) {
            const bytes = written(format, models[side], value);
            if (!bytes) continue;
            expect(comparable(codecFor(format, models[1 - side]).decode(bytes)), `${format} ${direction}`).toEqual(
              comparable(value),
            );
            if (changes.length > 0) crossings++;
          }
        }
      }
    }),
    { seed: 7, numRuns: 600, endOnFailure: true },
  );
  expect(crossings).toBeGreaterThan(2000);
});
