import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { modelFromTypeBox } from '../../schemas/typebox/to-model.js';
import { codec, Decimal, Type } from '../../src/index.js';

const rootOf = (schema) => modelFromTypeBox(schema).root;
const text = { kind: 'scalar', scalar: 'string' };

function accepts(schema, value) {
  try {
    codec('json', schema).encode(value);
    return true;
  } catch (error) {
    if (error.code !== 'invalid') throw error;
    return false;
  }
}

describe('the model', () => {
  test('is cached, is JSON data, and has names, documentation and Protobuf notes', () => {
    const Order = Type.Object(
      {
        id: Type.Int64({ protoField: 7, protoType: 'sint64', description: 'Ours' }),
        note: Type.Optional(Type.String()),
      },
      { title: 'Order', $id: 'urn:order', description: 'An order' },
    );
    const model = modelFromTypeBox(Order);
    expect(modelFromTypeBox(Order)).toBe(model);
    expect(JSON.parse(JSON.stringify(model))).toStrictEqual(model);
    expect(model).toMatchObject({ name: 'Order', root: { doc: 'An order' } });
    expect(model.root.fields).toMatchObject([
      { name: 'id', doc: 'Ours', proto: { number: 7 }, type: { scalar: 'bigint', proto: 'sint64' } },
      { name: 'note', optional: true, type: text },
    ]);
  });

  test('takes its name from $id, but not from one that TypeBox made up', () => {
    const list = (This) => Type.Array(This);
    expect(modelFromTypeBox(Type.Recursive(list, { $id: 'Nest' })).name).toBe('Nest');
    expect(modelFromTypeBox(Type.Recursive(list)).name).toBeUndefined();
    expect(modelFromTypeBox(Type.Module({ A: Type.String() }).Import('A')).name).toBe('A');
  });

  test('has nullable types and enumerations for the unions that are such', () => {
    expect(rootOf(Type.Union([Type.Null(), Type.String()]))).toStrictEqual({ kind: 'nullable', type: text });
    expect(rootOf(Type.Union([Type.Literal('a'), Type.Union([Type.Null(), Type.Literal('b')])]))).toStrictEqual({
      kind: 'nullable',
      type: { ...text, facets: { enumeration: ['a', 'b'] } },
    });
    expect(rootOf(Type.Enum({ a: 1, b: 'b', c: 1.5 })).members).toMatchObject([
      { scalar: 'double', facets: { enumeration: ['1', '1.5'] } },
      { scalar: 'string', facets: { enumeration: ['b'] } },
    ]);
  });

  test('is the same from another copy of TypeBox', () => {
    const Other = createRequire(import.meta.url)('@sinclair/typebox').Type;
    const build = (T) => T.Recursive((This) => T.Object({ at: T.Date(), next: T.Optional(This) }));
    expect(Other.Object).not.toBe(Type.Object);
    expect(modelFromTypeBox(build(Other))).toStrictEqual(modelFromTypeBox(build(Type)));
  });
});

const A = Type.Object({ a: Type.String() });
const B = Type.Object({ b: Type.Optional(Type.Integer()) });
const tagged = (kind) => Type.Object({ kind: Type.Literal(kind) });
const chain = (item) => Type.Recursive((This) => Type.Object({ item, next: Type.Optional(This) }), { $id: 'Link' });
const Staff = Type.Module({
  Person: Type.Object({ boss: Type.Optional(Type.Ref('Manager')) }),
  Manager: Type.Intersect([Type.Ref('Person'), Type.Object({ level: Type.Integer() })]),
});

test.each([
  ['Int32', Type.Int32({ minimum: 1, maximum: 2 ** 40 }), [1, 2 ** 31 - 1], [0, 2 ** 31, 1.5]],
  ['Uint32', Type.Uint32(), [0, 2 ** 32 - 1], [-1, 2 ** 32]],
  ['Int64', Type.Int64(), [-(2n ** 63n), 5], [2n ** 63n, 2 ** 53]],
  ['Uint64', Type.Uint64({ multipleOf: 5n }), [2n ** 64n - 1n], [-5n, 2n ** 64n + 4n, 6n]],
  ['fractional bounds', Type.Integer({ minimum: 0.5, exclusiveMaximum: 2.5, maximum: Infinity }), [1, 2], [0, 3]],
  ['Number', Type.Number({ exclusiveMinimum: -1e21 }), [0.1], [-1e21, Number.NaN, Infinity]],
  ['Double', Type.Double(), [Number.NaN, -Infinity], ['1']],
  [
    'Decimal',
    Type.Optional(Type.Decimal({ totalDigits: 4, fractionDigits: 2, minimum: new Decimal('0.01') })),
    ['19.90', new Decimal('0.01')],
    ['0', '1.001', '12345', 1.5],
  ],
  ['CalendarDate', Type.CalendarDate({ maximum: '2025-01-01' }), ['2024-02-29'], ['2025-01-02', '2023-02-29']],
  ['Date', Type.Date({ minimumTimestamp: 1000 }), [new Date(1000)], [new Date(999), new Date(Number.NaN)]],
  ['Uint8Array', Type.Uint8Array({ maxByteLength: 1 }), [Buffer.of(1)], [Buffer.of(1, 2)]],
  ['String', Type.String({ pattern: 'b', maxLength: 3 }), ['abc'], ['ac', 'abcd']],
  ['format', Type.String({ format: 'email' }), ['a@example.com'], ['a']],
  ['RegExp', Type.RegExp(/^a$/gi), ['a', 'A', 'a'], ['b']],
  ['TemplateLiteral', Type.TemplateLiteral([Type.Literal('n'), Type.Number()]), ['n1'], ['n', 'xn1']],
  ['Unsafe', Type.Unsafe({ type: 'string', enum: ['a'], nullable: true }), ['a', null], ['b']],
  ['KeyOf', Type.KeyOf(Type.Composite([A, B])), ['a', 'b'], ['c']],
  ['Never', Type.Object({ a: Type.Optional(Type.Never()) }), [{}], [{ a: 1 }, { a: null }]],
  ['Array', Type.Array(A, { minItems: 1, uniqueItems: true }), [[{ a: '' }]], [[], [{ a: '' }, { a: '' }]]],
  ['Tuple', Type.Tuple([]), [[]], [[1]]],
  ['Object', Type.Readonly(A), [{ a: '' }], [{}, { a: '', b: 1 }]],
  ['default', Type.Object({ a: Type.String({ default: 'x' }) }), [{ a: '' }], [{}]],
  ['open Object', Type.Object({}, { additionalProperties: true, maxProperties: 1 }), [{ a: 1n }], [{ a: 1, b: 2 }]],
  ['typed rest', Type.Object({}, { additionalProperties: Type.String() }), [{ a: '' }], [{ a: 1 }]],
  ['Record', Type.Record(Type.String(), Type.Null()), [{ 'a\nb': null }], [{ a: 1 }]],
  ['Record by number', Type.Record(Type.Number(), Type.Null()), [{ 1: null }], [{ a: null }]],
  ['Intersect', Type.Intersect([A, B]), [{ a: '' }, { a: '', b: 1 }], [{ b: 1 }, { a: '', c: 1 }]],
  [
    'Intersect with a shared property',
    Type.Intersect([
      B,
      Type.Object({ b: Type.Number({ minimum: 1 }) }),
      Type.Object({ b: Type.Number({ minimum: 2.5 }) }),
    ]),
    [{ b: 3 }],
    [{}, { b: 2 }, { b: 3.5 }],
  ],
  [
    'Intersect with a union',
    Type.Intersect([A, Type.Union([tagged('x'), tagged('y'), Type.Null()]), tagged('y')]),
    [{ a: '', kind: 'y' }],
    [{ a: '', kind: 'x' }, null],
  ],
  [
    'Intersect with a record',
    Type.Intersect([B, Type.Record(Type.String(), Type.Uint32())]),
    [{ c: 1 }],
    [{ b: -1 }, { c: '' }],
  ],
  [
    'unevaluatedProperties',
    Type.Intersect([A, B], { unevaluatedProperties: Type.Null() }),
    [{ a: '', c: null }],
    [{ a: '', c: 1 }],
  ],
  ['Intersect of strings', Type.Intersect([Type.RegExp(/a/), Type.RegExp(/b/)]), ['ab'], ['a', 'b']],
  [
    'Intersect in a cycle',
    Staff.Import('Person'),
    [{ boss: { level: 1, boss: { level: 2 } } }],
    [{ boss: { level: 1, boss: {} } }],
  ],
  [
    'Intersect of two recursive types',
    Type.Intersect([chain(Type.Number({ minimum: 1 })), chain(Type.Integer())]),
    [{ item: 1, next: { item: 2 } }],
    [
      { item: 1, next: { item: 0 } },
      { item: 1, next: { item: 1.5 } },
    ],
  ],
  [
    'one $id for two types',
    Type.Tuple([chain(Type.String()), chain(Type.Null())]),
    [[{ item: '' }, { item: null, next: { item: null } }]],
    [[{ item: '' }, { item: null, next: { item: '' } }]],
  ],
  ['Ref to a sibling', Type.Tuple([Type.Ref('Id'), Type.Int32({ $id: 'Id' })]), [[1, 2]], [['1', 2]]],
])('%s', (_, schema, valid, invalid) => {
  expect(valid.filter((value) => !accepts(schema, value))).toEqual([]);
  expect(invalid.filter((value) => accepts(schema, value))).toEqual([]);
});

const selfContaining = Type.Object({});
selfContaining.properties.again = selfContaining;

test.each([
  [Type.Function([], Type.String()), '"Function" is not supported'],
  [Type.Promise(Type.String()), '"Promise" is not supported'],
  [Type.Symbol(), '"Symbol" is not supported'],
  [Type.Not(Type.String()), '"Not" is not supported'],
  [Type.Undefined(), 'Type.Optional'],
  [Type.Void(), 'needs no schema'],
  [Type.Unsafe({ type: 'object' }), '"Unsafe" is not supported'],
  [Type.Transform(Type.String()).Decode(Number).Encode(String), 'Type.Transform'],
  [{ type: 'string' }, 'expected a TypeBox schema'],
  [Type.String({ format: 'iban' }), '"iban" is unknown'],
  [Type.String({ maxLenght: 3 }), '"maxLenght" cannot be enforced'],
  [Type.String({ maxLength: -1 }), 'found -1'],
  [Type.String({ pattern: '(' }), '('],
  [Type.String({ protoType: 'int32' }), '"protoType" cannot be enforced'],
  [Type.Integer({ protoType: 'double' }), 'expected int32 or'],
  [Type.Integer({ protoField: 19_000 }), 'Protobuf field number'],
  [Type.Array(Type.Integer({ protoField: 1 })), "property's own schema"],
  [Type.Decimal({ minimum: 'ten' }), 'ten'],
  [Type.Array(Type.String(), { contains: Type.Literal('a') }), '"contains" cannot be enforced'],
  [Type.Date({ multipleOfTimestamp: 1000 }), '"multipleOfTimestamp" cannot be enforced'],
  [Type.Ref('Elsewhere'), '"Elsewhere"'],
  [Type.Recursive((This) => Type.Union([This, Type.String()])), 'stands for itself'],
  [Type.Recursive((This) => Type.Intersect([This, A])), 'stands for itself'],
  [selfContaining, 'contains itself'],
  [Type.Intersect([Type.Object({}, { additionalProperties: false }), A]), 'forbids "a"'],
  [Type.Intersect([Type.Integer({ multipleOf: 2 }), Type.Integer({ multipleOf: 3 })]), 'cannot be combined'],
])('what cannot be enforced is refused with its path: %#', (schema, reason) => {
  expect(() => modelFromTypeBox(Type.Object({ list: Type.Array(Type.Object({ bad: schema })) }))).toThrow(
    expect.objectContaining({
      code: 'schema',
      path: expect.stringMatching(/^properties\.list\.items\.properties\.bad/),
      reason: expect.stringContaining(reason),
    }),
  );
});
