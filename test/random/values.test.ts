import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import type { AnySchema } from '../../schemas/model-of.js';
import { codec, type Decimal, loadSchema, type Schema, Type } from '../../src/index.js';
import { randomValues } from '../../src/testing/index.js';
import { folderWith, projectRoot } from '../support/project.js';

const valuesOf = (schema: AnySchema, count = 200, seed = 1) => randomValues(schema as Schema, { seed, count });
const fixture = (name: string) => loadSchema(join(projectRoot, 'fixtures', name));

function xsd(body: string) {
  const folder = folderWith({ 'a.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>` });
  return loadSchema(join(folder, 'a.xsd'), { root: 'a' });
}

const restriction = (base: string, facets: string) =>
  xsd(`<xs:element name="a" type="T"/>
    <xs:simpleType name="T"><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`);

test('the seed decides the values, and a larger count only adds to them', () => {
  const schema = Type.Object({ id: Type.Int64(), note: Type.String() });
  expect(valuesOf(schema, 20).slice(0, 5)).toEqual(valuesOf(schema, 5));
  expect(valuesOf(schema, 5, 2)).not.toEqual(valuesOf(schema, 5));
});

describe('scalars', () => {
  test('reach their bounds', () => {
    expect(valuesOf(Type.Int64())).toEqual(expect.arrayContaining([-(2n ** 63n), 2n ** 63n - 1n]));
    const amount = Type.Decimal({ exclusiveMinimum: '0', totalDigits: 5, fractionDigits: 2 });
    expect((valuesOf(amount) as Decimal[]).map(String)).toEqual(expect.arrayContaining(['0.01', '999.99', '99999']));
    const lengths = valuesOf(Type.String({ minLength: 2, maxLength: 35 })).map((text) => [...String(text)].length);
    expect([Math.min(...lengths), Math.max(...lengths)]).toEqual([2, 35]);
  });

  test('are awkward on purpose', () => {
    expect(valuesOf(Type.Double(), 400)).toEqual(expect.arrayContaining([-0, Number.NaN, Number.POSITIVE_INFINITY]));
    expect(valuesOf(Type.String(), 1000)).toEqual(expect.arrayContaining(['', 'a\r\nb', '007', '😀', '\0']));
  });

  test.each([
    ['multiples', Type.Integer({ minimum: 1000, maximum: 1200, multipleOf: 37 })],
    ['a narrow range of doubles', Type.Number({ exclusiveMinimum: 0.25, exclusiveMaximum: 0.26 })],
    ['a range of dates', Type.CalendarDate({ exclusiveMinimum: '2025-01-10', exclusiveMaximum: '2025-02-10' })],
    ['a format', Type.String({ format: 'email' })],
    ['a pattern with a length', Type.String({ pattern: '^[a-f]+$', minLength: 40 })],
    ['a pattern with lookahead', Type.String({ pattern: '^(?=.*\\d)[a-z\\d]{8}$' })],
    ['unique items', Type.Array(Type.Integer({ minimum: 1, maximum: 4 }), { uniqueItems: true, minItems: 3 })],
    ['keys with a pattern', Type.Record(Type.Integer(), Type.Null(), { minProperties: 2 })],
  ])('satisfy %s in more than one way', (_, schema) => {
    const { encode } = codec('json', schema);
    expect(new Set(valuesOf(schema, 30).map((value) => String(encode(value as never)))).size).toBeGreaterThan(1);
  });

  test('follow the classes of an XSD pattern', async () => {
    const schema = await restriction('string', String.raw`<xs:pattern value="\p{IsThai}{2}[a-e-[bcd]]"/>`);
    for (const text of valuesOf(schema, 20)) expect(text).toMatch(/^[\u0e00-\u0e7f]{2}[ae]$/);
  });
});

test('recursion goes deep, and ends', () => {
  const Sum = Type.Recursive((Self) => Type.Union([Type.Tuple([Self, Self, Self]), Type.Null()]));
  const texts = valuesOf(Sum, 50).map((value) => JSON.stringify(value));
  expect(texts.some((text) => text.includes('[[['))).toBe(true);
});

describe.each([
  ['xsd/derivation/schema.xsd', ['"$type":"Truck"', '"$type":"Bicycle"', '"$nil":true', '"bought"', '"sold"', 'null']],
  ['xsd/open-content/schema.xsd', ['"anyAttributes"', '"name":"sent"', '"em":', '"anything":[{', 'urn:example:extra']],
  ['xsd/keys/schema.xsd', ['"see":["', '"debit"', '"alias"']],
  ['xsd/simple-types/schema.xsd', ['"fixed":"1.0"', '"small"', '"version":1']],
  ['proto/proto3/schema.proto', ['"locker"', '"forwarded"', '"sent"', '"transit"', '"labels":{"']],
])('%s', (name, features) => {
  test('has each of its features in some value', async () => {
    const schema = await fixture(name);
    const text = valuesOf(schema, 60).map(codec('json', schema).encode).join();
    for (const feature of features) expect(text).toContain(feature);
  });

  test.each(BUILT_IN_FORMATS)('has values that are as decoding %s gives them', async (format) => {
    const schema = await fixture(name);
    const { encode, decode } = codec(format, schema);
    for (const value of valuesOf(schema, 30, 7)) expect(decode(encode(value))).toStrictEqual(value);
  });
});

describe('a type without values', () => {
  test('is left out where it may be', () => {
    const schema = Type.Object({
      a: Type.Optional(Type.Never()),
      b: Type.Array(Type.Integer({ minimum: 2, maximum: 1 })),
    });
    expect(valuesOf(schema, 3)).toEqual([{ b: [] }, { b: [] }, { b: [] }]);
  });

  test('is named where it is needed', async () => {
    expect(() => valuesOf(Type.Object({ id: Type.Never() }))).toThrow('found no value for the field id');
    const contradiction = await restriction('string', '<xs:pattern value="a"/><xs:minLength value="2"/>');
    expect(() => valuesOf(contradiction)).toThrow('found no value for the type T');
    const endless = await xsd(`<xs:element name="a" type="Chain"/><xs:complexType name="Chain">
      <xs:sequence><xs:element name="next" type="Chain"/></xs:sequence></xs:complexType>`);
    expect(() => valuesOf(endless)).toThrow('the type Chain, which always contains itself');
  });
});
