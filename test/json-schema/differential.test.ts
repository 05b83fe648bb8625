import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codec } from '../../src/index.js';
import { FORMATS, failureOf } from './helpers.js';

const names = fc.constantFrom('a', 'b', 'ab', 'c');
const numbers = fc.constantFrom(-1, 0, 1, 2, 3, 1.5);
const counts = fc.nat(2);
const leaves = fc.oneof(names, numbers, fc.constantFrom(null, true, false, '', '😀'));
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const byName = (item, keys = names) => few(fc.tuple(keys, item)).map(Object.fromEntries);
const someNames = fc.uniqueArray(names, { maxLength: 2 });

const { json } = fc.letrec((tie) => ({
  json: fc.oneof({ maxDepth: 2 }, leaves, few(tie('json')), byName(tie('json'))),
}));

function schemas(isModern) {
  const types = fc.constantFrom('string', 'integer', 'number', 'boolean', 'array', 'object', 'null');
  const patterns = fc.constantFrom('^a', 'b$', '^.$', '^.*$');
  const keyword = (name, value) => value.map((given) => ({ [name]: given }));
  const simple = fc.oneof(
    keyword('type', fc.oneof(types, fc.uniqueArray(types, { minLength: 1, maxLength: 3 }))),
    keyword('const', json),
    keyword('enum', fc.uniqueArray(leaves, { minLength: 1, maxLength: 4 })),
    ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].map((name) => keyword(name, numbers)),
    ...['Length', 'Items', 'Properties'].flatMap((unit) => [
      keyword(`min${unit}`, counts),
      keyword(`max${unit}`, counts),
    ]),
    keyword('multipleOf', fc.constantFrom(0.5, 2, 3)),
    keyword('pattern', patterns),
    keyword('required', someNames),
    keyword('uniqueItems', fc.boolean()),
  );
  const merged = (part) => few(part).map((parts) => Object.assign({}, ...parts));
  const { schema } = fc.letrec((tie) => {
    const inner = tie('schema');
    const below = fc.oneof(
      { arbitrary: inner, weight: 4 },
      fc.constantFrom({ $ref: '#' }, { $ref: '#/definitions/a' }),
    );
    const applicators = fc.oneof(
      keyword('properties', byName(below)),
      fc.record({ properties: byName(below), additionalProperties: below }),
      keyword('patternProperties', byName(below, patterns)),
      ...['additionalProperties', 'items'].map((name) => keyword(name, below)),
      ...['not', 'propertyNames'].map((name) => keyword(name, inner)),
      ...['allOf', 'anyOf', 'oneOf'].map((name) => keyword(name, few(inner, 1))),
      fc
        .tuple(inner, inner, inner)
        .map((parts) => Object.fromEntries(['if', 'then', 'else'].map((name, index) => [name, parts[index]]))),
      ...(isModern
        ? [
            fc.record({ prefixItems: few(below, 1), items: below, minItems: counts }),
            keyword('dependentRequired', byName(someNames)),
            keyword('dependentSchemas', byName(inner)),
            keyword('unevaluatedProperties', inner),
          ]
        : [
            fc.record({ items: few(below, 1), additionalItems: below, minItems: counts }),
            keyword('dependencies', byName(fc.oneof(someNames, inner))),
            keyword('contains', inner),
          ]),
    );
    return {
      schema: fc.oneof({ maxDepth: 3 }, fc.oneof(fc.boolean(), merged(simple), merged(simple)), {
        arbitrary: merged(fc.oneof(simple, applicators, applicators)),
        weight: 3,
      }),
    };
  });
  return fc
    .tuple(schema, schema, schema)
    .map(([a, ...allOf]) => ({ allOf: allOf.slice(0, allOf[0] === false ? 2 : 1), definitions: { a } }));
}

/** ajv crashes on some mixtures of `anyOf` and `patternProperties`. */
function verdictOf(oracle, value) {
  try {
    return oracle(value);
  } catch {
    return undefined;
  }
}

// In much longer runs, ajv itself counts properties as evaluated by a branch that failed.
const numRuns = Number(process.env.RUNS ?? 250);

test.each([
  ['draft-07', Ajv, false],
  ['2020-12', Ajv2020, true],
])('%s: we take just what ajv takes, and it arrives unchanged', { timeout: 120_000 }, (_, Oracle, isModern) => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(
      schemas(isModern),
      fc.array(json, { minLength: 12 }),
      fc.constantFrom(...FORMATS),
      (schema, values, format) => {
        const oracle = new Oracle({ strict: false, validateSchema: false, meta: false, allErrors: true }).compile(
          schema,
        );
        const wire = codec(format, schema);
        for (const value of values) {
          const isValid = verdictOf(oracle, value);
          if (isValid === undefined) continue;
          verdicts[isValid]++;
          const code = isValid ? undefined : 'invalid';
          expect(
            failureOf(() => codec('json', schema).decode(JSON.stringify(value)))?.code,
            JSON.stringify(value),
          ).toBe(code);
          expect(failureOf(() => wire.encode(value))?.code).toBe(code);
          if (isValid) expect(wire.decode(wire.encode(value))).toEqual(value);
        }
      },
    ),
    { seed: 7, numRuns, endOnFailure: true },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(numRuns);
});
