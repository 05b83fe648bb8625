import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modelOf } from '../../schemas/model-of.js';
import { loadSchema, Type } from '../../src/index.js';
import { randomValues } from '../../src/testing/index.js';
import { typedValues } from '../protobuf/generated.js';
import { AWKWARD_VALUES } from '../support/awkward-values.js';
import { projectRoot } from '../support/project.js';
import { schemasWithValues } from '../support/schema-arbitrary.js';
import { bothPaths, exercise, FORMATS, seeded } from './compare.js';

const SEED = Number(process.env.SEED ?? 9);
const RUNS = Number(process.env.RUNS ?? 300);

const OPTIONS = [
  {},
  {},
  { plain: true },
  { onUnknown() {} },
  ...[1, 2, 3, 4].map((maxDepth) => ({ limits: { maxDepth } })),
];

describe.each(FORMATS)('the shortcuts of %s agree with the careful path', (format) => {
  test('on generated schemas', () => {
    const random = seeded(SEED);
    let taken = 0;
    for (const { schema, value } of fc.sample(schemasWithValues, { seed: SEED, numRuns: RUNS })) {
      const Outer = Type.Object({ one: schema, many: Type.Array(schema), maybe: Type.Optional(schema) });
      const paths = bothPaths(format, modelOf(Outer), OPTIONS[random(OPTIONS.length)]);
      taken += exercise(paths, { one: value, many: [value, value] }, random);
      exercise(bothPaths(format, modelOf(schema)), value, random);
    }
    expect(taken).toBeGreaterThan(RUNS);
  });

  test('on generated models', () => {
    const random = seeded(SEED);
    let taken = 0;
    for (const [type, values] of fc.sample(typedValues, { seed: SEED, numRuns: RUNS / 3 })) {
      const paths = bothPaths(
        format,
        { root: { kind: 'list', item: type }, types: {} },
        OPTIONS[random(OPTIONS.length)],
      );
      taken += exercise(paths, values, random);
    }
    expect(taken).toBeGreaterThan(RUNS / 3);
  });

  test.each([
    'xsd/payment/schema.xsd',
    'xsd/derivation/schema.xsd',
    'xsd/open-content/schema.xsd',
    'xsd/keys/schema.xsd',
    'xsd/simple-types/schema.xsd',
    'proto/proto2/schema.proto',
    'proto/proto3/schema.proto',
  ])('on %s', async (name) => {
    const schema = await loadSchema(join(projectRoot, 'fixtures', name));
    const random = seeded(SEED);
    const [usual, ...others] = OPTIONS.map((options) => bothPaths(format, schema.model, options));
    const values = randomValues(schema, { seed: SEED, count: RUNS / 10 });
    let taken = 0;
    for (const value of values) {
      taken += exercise(usual, value, random, 20);
      exercise(others[random(others.length)], value, random);
    }
    expect(taken).toBeGreaterThan(values.length / 2);
  });
});

describe.each(['json', 'msgpack'])('without a schema, the shortcut of %s agrees with the careful path', (format) => {
  test.each([{}, { plain: true }, { limits: { maxDepth: 2 } }, { limits: { maxBytes: 40 } }])('with %j', (options) => {
    const paths = bothPaths(format, undefined, options);
    const random = seeded(SEED);
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSparseArray: true,
      stringUnit: 'binary',
    });
    const values = [...Object.values(AWKWARD_VALUES), ...fc.sample(anything, { seed: SEED, numRuns: RUNS })];
    const taken = values.filter((value) => exercise(paths, value, random) > 0);
    expect(taken.length).toBeGreaterThan(values.length / 4);
  });
});
