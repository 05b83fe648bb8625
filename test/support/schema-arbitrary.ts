import type { TSchema } from '@sinclair/typebox';
import fc from 'fast-check';
import { EXACT_TYPES } from '../../rosetta/values/index.js';
import { Type } from '../../schemas/typebox/type.js';

/** A schema, and valid values for it in the form that decoding gives. */
export interface Generated {
  schema: TSchema;
  values: fc.Arbitrary<unknown>;
}

const AWKWARD_NAMES = [
  ...[
    '',
    ' ',
    'a b',
    'a:b',
    '1st',
    '0',
    '-',
    'é',
    '日本',
    '😀',
    '\0',
    '\ud800',
    '\n',
    'xmlns',
    '_x0041_',
    '_x_',
    '_x0041 ',
  ],
  ...['__proto__', 'constructor', 'toString', 'toJSON', 'length', '$rt', 'v', '$type'],
  ...['item', 'item1', 'entry', 'entry_2', 'key', 'value', 'a', 'A', 'a_b', 'aB'],
];

const AWKWARD_STRINGS = [
  ...AWKWARD_NAMES,
  ...['  padded\t', 'a\r\nb\r', '<&>"\']]>', '\uffff', '\ufeff', '\u0085\u2028', 'a\udc00', '_x0000_\0', '_x0000\0'],
  ...['1', '1.50', '0E12', '-0', 'NaN', 'INF', 'true', 'null', 'AAEC', '2025-03-30', '2025-03-30T02:30:00Z', 'P1D'],
];

const names = fc.constantFrom(...AWKWARD_NAMES);
const strings = fc.oneof(fc.constantFrom(...AWKWARD_STRINGS), fc.string({ unit: 'binary', maxLength: 6 }));
const bytes = fc.uint8Array({ maxLength: 6 }).map((array) => Buffer.from(array));
const dates = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.date({ noInvalidDate: true, min: new Date('0001-01-01'), max: new Date('9999-12-31') }),
);
const few = <Item>(item: fc.Arbitrary<Item>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });

const exact = (kind: keyof typeof EXACT_TYPES, ...texts: string[]) =>
  fc.constantFrom(...texts.map((text) => EXACT_TYPES[kind].tryParse(text)));

const decimals = exact('decimal', '0', '1', '19.90', '-0.000001', '123456789012345678901234567890.123456789');

const anyValues = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(fc.constant(null), fc.boolean(), fc.double(), fc.integer(), fc.bigInt(), strings, bytes, dates, decimals),
    few(fc.oneof(tie('value'), fc.constant(undefined))),
    few(fc.tuple(names, tie('value'))).map(Object.fromEntries),
    few(fc.tuple(strings, tie('value'))).map((entries) => new Map(entries)),
  ),
})).value;

const leaf = (schema: TSchema, values: fc.Arbitrary<unknown>): Generated => ({ schema, values });

const plainLeaves = fc.constantFrom(
  leaf(Type.String(), strings),
  leaf(Type.String({ minLength: 1, maxLength: 3 }), fc.constantFrom('1', '😀😀😀', ' ', '\0')),
  leaf(Type.String({ format: 'date' }), fc.constant('2025-03-30')),
  leaf(Type.RegExp(/^a+$/i), fc.constantFrom('a', 'AA')),
  leaf(
    Type.TemplateLiteral([Type.Literal('n'), Type.Number()]),
    fc.nat().map((number) => `n${number}`),
  ),
  leaf(Type.Enum({ a: 'a', one: 1, half: 0.5 }), fc.constantFrom('a', 1, 0.5)),
  leaf(Type.Boolean(), fc.boolean()),
  leaf(Type.Integer(), fc.maxSafeInteger()),
  leaf(Type.Int32(), fc.integer()),
  leaf(Type.Uint32(), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
  leaf(Type.Int64(), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  leaf(Type.Uint64(), fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })),
  leaf(Type.BigInt(), fc.bigInt()),
  leaf(Type.Number(), fc.oneof(fc.constantFrom(1, -0), fc.double({ noNaN: true, noDefaultInfinity: true }))),
  leaf(Type.Double(), fc.oneof(fc.constantFrom(Number.NaN, Infinity, -Infinity, -0), fc.double())),
  leaf(Type.Decimal(), decimals),
  leaf(Type.Date(), dates),
  leaf(Type.Uint8Array(), bytes),
  leaf(
    Type.DateTime(),
    exact('dateTime', '2025-03-30T02:30:00', '2025-03-30T02:30:00Z', '-0044-03-15T12:00:00.1234567890+14:00'),
  ),
  leaf(Type.CalendarDate(), exact('date', '2025-03-30', '12025-03-30-05:00')),
  leaf(Type.Time(), exact('time', '24:00:00', '02:30:00.50Z')),
  leaf(Type.GYear(), exact('gYear', '2025', '-0001Z')),
  leaf(Type.GYearMonth(), exact('gYearMonth', '2025-03')),
  leaf(Type.GMonth(), exact('gMonth', '--03')),
  leaf(Type.GMonthDay(), exact('gMonthDay', '--02-29')),
  leaf(Type.GDay(), exact('gDay', '---31+01:00')),
  leaf(Type.Duration(), exact('duration', 'P1D', 'PT24H', '-P1Y2M3DT4H5M6.70S')),
  leaf(Type.QName(), exact('qname', 'a', '{urn:a}b', '{http://www.w3.org/2001/XMLSchema}int')),
  leaf(Type.Null(), fc.constant(null)),
  leaf(Type.Any(), anyValues),
);

const literals = fc
  .oneof(strings, fc.integer(), fc.boolean())
  .map((value) => leaf(Type.Literal(value), fc.constant(value)));

const leaves = fc.oneof({ arbitrary: plainLeaves, weight: 8 }, literals);

interface Property {
  name: string;
  type: Generated;
  isOptional: boolean;
}

function objectOf(properties: Property[], rest?: Generated): Generated {
  const schemas = properties.map(({ name, type, isOptional }) => [
    name,
    isOptional ? Type.Optional(type.schema) : type.schema,
  ]);
  const declared = properties.map(({ name, type, isOptional }) =>
    fc.array(fc.tuple(fc.constant(name), type.values), { minLength: isOptional ? 0 : 1, maxLength: 1 }),
  );
  const otherNames = names.filter((other) => properties.every(({ name }) => name !== other));
  const others = rest ? few(fc.tuple(otherNames, rest.values)) : fc.constant([]);
  return {
    schema: Type.Object(Object.fromEntries(schemas), rest && { additionalProperties: rest.schema }),
    values: fc.tuple(...declared, others).map((entries) => Object.fromEntries(entries.flat())),
  };
}

function unionOf(members: Generated[]): Generated {
  return {
    schema: Type.Union(members.map(({ schema }) => schema)),
    values: fc.oneof(...members.map(({ values }) => values)),
  };
}

/** Objects that differ only in the type of one property, which is where a reader is most likely to pick wrongly. */
const lookalikes = (types: Generated[]): Generated =>
  unionOf(types.map((type) => objectOf([{ name: 'same', type, isOptional: false }])));

const discriminated = (types: Generated[]): Generated =>
  unionOf(
    types.map((type, index) =>
      objectOf([
        { name: 'kind', type: leaf(Type.Literal(`k ${index}`), fc.constant(`k ${index}`)), isOptional: false },
        { name: 'data', type, isOptional: true },
      ]),
    ),
  );

function intersectionOf(properties: Property[]): Generated {
  const parts = [properties.slice(0, 1), properties.slice(1)].map((part) => objectOf(part).schema);
  return { schema: Type.Intersect(parts), values: objectOf(properties).values };
}

function treeOf({ schema, values }: Generated): Generated {
  const { tree } = fc.letrec((tie) => ({
    tree: fc
      .tuple(values, fc.oneof({ maxDepth: 2 }, fc.constant([]), few(tie('tree'))))
      .map(([data, children]) => ({ data, children })),
  }));
  return { schema: Type.Recursive((This) => Type.Object({ data: schema, children: Type.Array(This) })), values: tree };
}

function nestingOf({ schema, values }: Generated): Generated {
  const { nest } = fc.letrec((tie) => ({ nest: fc.oneof({ maxDepth: 3 }, values, few(tie('nest'))) }));
  const module = Type.Module({ Nest: Type.Union([schema, Type.Ref('Nests')]), Nests: Type.Array(Type.Ref('Nest')) });
  return { schema: module.Import('Nest'), values: nest };
}

export const generatedSchemas: fc.Arbitrary<Generated> = fc.letrec<{ type: Generated }>((tie) => {
  const type = tie('type');
  const properties = fc.uniqueArray(fc.record({ name: names, type, isOptional: fc.boolean() }), {
    selector: ({ name }) => name,
    maxLength: 4,
  });
  return {
    type: fc.oneof(
      { maxDepth: 3, withCrossShrink: true },
      { arbitrary: leaves, weight: 3 },
      { arbitrary: properties.map((all) => objectOf(all)), weight: 3 },
      fc.tuple(properties, type).map(([all, rest]) => objectOf(all, rest)),
      properties.map(intersectionOf),
      fc
        .tuple(type, fc.nat(1))
        .map(([{ schema, values }, minItems]) => leaf(Type.Array(schema, { minItems }), few(values, minItems))),
      few(type).map((items) =>
        leaf(Type.Tuple(items.map(({ schema }) => schema)), fc.tuple(...items.map(({ values }) => values))),
      ),
      type.map(({ schema, values }) =>
        leaf(Type.Record(Type.String(), schema), few(fc.tuple(strings, values)).map(Object.fromEntries)),
      ),
      type.map((inner) => unionOf([inner, leaf(Type.Null(), fc.constant(null))])),
      few(type, 2).map(unionOf),
      few(leaves, 2).map(unionOf),
      few(leaves, 2).map(lookalikes),
      few(type, 2).map(discriminated),
      leaves.map(treeOf),
      leaves.map(nestingOf),
    ),
  };
}).type;

/** A generated TypeBox schema with one valid value. */
export const schemasWithValues: fc.Arbitrary<{ schema: TSchema; value: unknown }> = generatedSchemas.chain(
  ({ schema, values }) => values.map((value) => ({ schema, value })),
);
