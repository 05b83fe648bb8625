import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Matcher } from '../../rosetta/simple/pattern/matcher.js';
import { DefinitionNames, describeJson } from '../../schemas/generate/json-schema/index.js';
import { translatePattern } from '../../schemas/generate/json-schema/patterns.js';
import { modelOf } from '../../schemas/model-of.js';
import { codec, Decimal, loadSchema, Type } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';
import { schemasWithValues } from '../support/schema-arbitrary.js';
import { failureOf, generated, parsed } from './helpers.js';

const numRuns = Number(process.env.RUNS ?? 150);

describe('generated TypeBox schemas', { timeout: 120_000 }, () => {
  // ajv passes over a property named `__proto__`, and cannot compile one whose name is a lone surrogate.
  const cases = schemasWithValues.filter(
    ({ schema }) => !/"name":"(__proto__|\\ud800)"/.test(JSON.stringify(modelOf(schema))),
  );

  test('ajv accepts our JSON, and refuses it when it is spoilt', () => {
    let refused = 0;
    fc.assert(
      fc.property(cases, ({ schema, value }) => {
        const { accepts } = generated(schema);
        const wire = codec('json', schema);
        const json = parsed(wire.encode(value));
        expect(accepts(json), JSON.stringify([json, accepts.errors])).toBe(true);
        for (const spoilt of [[json], { spoilt: json }, 'spoilt', 0.25, null]) {
          if (!failureOf(() => wire.decode(JSON.stringify(spoilt))) || JSON.stringify(spoilt).includes('$rt')) continue;
          if (!JSON.stringify(modelOf(schema)).match(/"flags":"i"|"format"|qname/)) expect(accepts(spoilt)).toBe(false);
          refused++;
        }
      }),
      { seed: 11, numRuns, endOnFailure: true },
    );
    expect(refused).toBeGreaterThan(numRuns);
  });

  test('loaded back, the schema reads and writes the same values', () => {
    fc.assert(
      fc.property(cases, ({ schema, value }) => {
        const { document, omissions } = generated(Type.Object({ value: schema }));
        fc.pre(omissions.length === 0);
        const original = codec('json', Type.Object({ value: schema }));
        const bytes = original.encode({ value });
        expect(modelOf(document).rules).toBeUndefined();
        expect(codec('json', document).decode(bytes)).toEqual(original.decode(bytes));
        expect(original.decode(codec('json', document).encode({ value }))).toEqual(original.decode(bytes));
      }),
      { seed: 12, numRuns, endOnFailure: true },
    );
  });
});

test('the facets of a decimal hold for its text', () => {
  const texts = fc.stringMatching(/^-?(0|[19][0159]{0,2})(\.[0159]{1,3})?$/);
  const bounds = { minimum: texts, maximum: texts, exclusiveMinimum: texts, exclusiveMaximum: texts };
  const facets = fc.record({ ...bounds, totalDigits: fc.integer({ min: 1, max: 5 }), fractionDigits: fc.nat(3) });
  fc.assert(
    fc.property(facets, fc.nat(5), fc.array(texts, { minLength: 40 }), (all, index, others) => {
      const [name, limit] = Object.entries(all)[index];
      const schema = Type.Decimal({ [name]: limit });
      const { accepts } = generated(schema);
      for (const text of [...others, String(limit), '0', '-0.0']) {
        expect(accepts(text), `${name} ${limit}: ${text}`).toBe(!failureOf(() => codec('json', schema).encode(text)));
      }
    }),
    { seed: 13, numRuns: 100 },
  );
});

test.each([
  [
    Type.Int64(),
    ['9223372036854775807', '-9223372036854775808'],
    ['9223372036854775808', '-9223372036854775809', 1, '1.0'],
  ],
  [Type.CalendarDate(), ['2024-02-29', '2000-02-29Z'], ['2025-02-29', '1900-02-29', '2025-04-31']],
  [Type.Duration(), ['P1D', 'PT0.5S'], ['P', 'P1DT']],
  [Type.Uint8Array({ minByteLength: 2, maxByteLength: 4 }), ['AAA=', 'AAAAAA=='], ['AA==', 'AAAAAAA=', 'AAA']],
  [Type.Number({ minimum: 1 }), [1], [0, '-0', 'INF']],
  [Type.Double(), [1, 'NaN', '-0'], ['1']],
  [Type.Union([Type.String(), Type.Int64()]), ['a', { $rt: 'member', v: [1, '1'] }], [{ $rt: 'member', v: [0, 'a'] }]],
])('the JSON of an exact type: %#', (schema, good, bad) => {
  const { accepts } = generated(schema);
  expect([...good, ...bad].filter((json) => accepts(json))).toEqual(good);
});

test.each([
  '[A-Z]{2}[0-9]+|x?',
  '[a-z-[aeiou]]+',
  String.raw`[\i-[:]][\c-[:]]*`,
  String.raw`[^\S1]*|[\Da]`,
  String.raw`[+\-^\]\\]+$`,
  String.raw`^.\.(\p{IsGreek}|\d){1,2}`,
  '[^a-z-[^1-[A]]]/?',
])('the XSD pattern %s matches the same texts once translated', (source) => {
  const translated = new RegExp(translatePattern({ dialect: 'xsd', source }), 'u');
  const matcher = new Matcher({ dialect: 'xsd', source });
  const texts = fc.string({ unit: fc.constantFrom(...'Aabx1:.-+^$]\\/ \nα😀'), maxLength: 4 });
  for (const text of fc.sample(texts, { seed: 14, numRuns: 2000 }))
    expect(translated.test(text), text).toBe(matcher.test(text));
});

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:complexType name="Party"><xs:annotation><xs:documentation>Who pays.</xs:documentation></xs:annotation>
    <xs:choice><xs:element name="iban" type="xs:string"/>
      <xs:sequence><xs:element name="bank" type="xs:string"/><xs:element name="no" type="xs:long" maxOccurs="2"/></xs:sequence>
    </xs:choice><xs:attribute name="v" type="xs:int" fixed="1"/></xs:complexType>
  <xs:complexType name="Firm"><xs:complexContent><xs:extension base="Party"><xs:attribute name="vat" use="required"/></xs:extension></xs:complexContent></xs:complexType>
  <xs:element name="payer" type="Party" nillable="true"><xs:unique name="once"><xs:selector xpath="no"/><xs:field xpath="."/></xs:unique></xs:element>
</xs:schema>`;

test('choices, subtypes and nil elements of an XSD', async () => {
  const schema = await loadSchema(join(folderWith({ 'a.xsd': XSD }), 'a.xsd'), { root: 'payer' });
  const { accepts, document, omissions } = generated(schema);
  const good = [
    { iban: 'a', no: [] },
    { bank: 'b', no: ['1'] },
    { $type: 'Firm', vat: 'x', iban: 'a', no: [] },
    null,
    { $nil: true, v: 1, no: [] },
  ];
  const bad = [
    { no: [] },
    { iban: 'a', no: ['1'] },
    { bank: 'b', no: [] },
    { iban: 'a', no: [], v: 2 },
    { $type: 'Firm', iban: 'a', no: [] },
  ];
  expect([...good, ...bad].filter((json) => accepts(json))).toEqual(good);
  for (const source of [schema, document]) {
    expect(
      [...good, ...bad].filter((json) => !failureOf(() => codec('json', source).decode(JSON.stringify(json)))),
    ).toEqual(good);
  }
  expect(document.$defs.Party.description).toBe('Who pays.');
  expect(omissions).toContainEqual({ path: '(root)', reason: 'JSON Schema leaves out the unique constraint once' });
});

test('a keyword that is added to a generated schema counts', () => {
  const wire = codec('msgpack', { ...generated(Type.Decimal()).document, maxLength: 4 });
  expect(wire.decode(wire.encode('1.50'))).toEqual(new Decimal('1.50'));
  expect(() => wire.encode('19.90')).toThrow('must not have more than 4 characters');
});

test('what a JSON Schema says beyond the types is handed on', () => {
  const { accepts } = generated({
    type: 'object',
    not: { $ref: '#/$defs/a' },
    $defs: { a: { type: 'object', maxProperties: 0 } },
  });
  expect([{}, { a: 1 }].map((json) => accepts(json))).toEqual([false, true]);
});

test('several models can share the definitions of one document', () => {
  const model = modelOf(Type.Recursive((This) => Type.Object({ next: Type.Optional(This) }), { $id: 'Link' }));
  const options = { refPrefix: '#/components/schemas/', names: new DefinitionNames() };
  expect(describeJson(model, options).schema).toEqual({ $ref: '#/components/schemas/Link' });
  expect(Object.keys(describeJson(model, options).definitions)).toEqual(['Link_2']);
});

test('the command writes the schema, and warns of what it leaves out', () => {
  const cwd = folderWith({ 'a.xsd': XSD, 'map.json': '{"type":"object","additionalProperties":{"type":"string"}}' });
  const { status, stdout, stderr } = runCli(['generate', 'jsonschema', 'a.xsd'], { cwd });
  expect([status, JSON.parse(stdout).$schema]).toEqual([0, 'https://json-schema.org/draft/2020-12/schema']);
  expect(stderr).toContain('a.xsd: payer: warning: JSON Schema leaves out the unique constraint once');
  expect(runCli(['generate', 'jsonschema', 'map.json'], { cwd }).stdout).toContain('$rt');
  expect(runCli(['generate', 'jsonschema', 'map.json', '--plain'], { cwd }).stdout).not.toContain('$rt');
});

test('a oneof of a .proto file allows at most one of its properties', async () => {
  const text = `syntax = "proto3"; message M {
    oneof x { bool a = 1; bool b = 2; bool c = 3; } oneof y { bool d = 4; bool e = 5; } oneof z { bool f = 6; } }`;
  const { accepts, omissions } = generated(await loadSchema(join(folderWith({ 'm.proto': text }), 'm.proto')));
  const allows = (names) => accepts(Object.fromEntries([...names].map((name) => [name, true])));
  expect(['', 'a', 'c', 'bef', 'ab', 'ac', 'bc', 'de'].filter(allows)).toEqual(['', 'a', 'c', 'bef']);
  expect(omissions).toEqual([]);
});
