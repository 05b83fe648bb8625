import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codecFor } from '../../rosetta/codec.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import { generateXsd } from '../../schemas/generate/xsd/index.js';
import { naturalSchema } from '../../schemas/generate/xsd/natural/index.js';
import { schemaText } from '../../schemas/generate/xsd/nodes.js';
import { xsdPattern } from '../../schemas/generate/xsd/patterns.js';
import { loadSchema } from '../../schemas/load.js';
import { modelOf } from '../../schemas/model-of.js';
import { randomValues } from '../../schemas/random/index.js';
import { Type } from '../../schemas/typebox/type.js';
import { load } from '../binding/helpers.js';
import { runCli } from '../support/cli.js';
import { folderWith, projectRoot, userProjectWith } from '../support/project.js';
import { generatedSchemas } from '../support/schema-arbitrary.js';
import { complaints, withStranger, writtenXsd } from './xsd-support.js';

const fixtures = (kind) =>
  readdirSync(join(projectRoot, 'fixtures', kind), { recursive: true })
    .filter((file) => /(^|[\\/])schema\.\w+$/.test(String(file)))
    .map((file) => join(kind, String(file)));

async function fixtureModel(file) {
  const path = join(projectRoot, 'fixtures', file);
  // A module imports the package, so it needs a project around it.
  const source = file.endsWith('.mjs')
    ? join(userProjectWith({ 'schema.mjs': readFileSync(path) }), 'schema.mjs')
    : path;
  return (await loadSchema(source)).model;
}

describe('libxml2, under the generated XSD,', () => {
  test('accepts our XML of generated schemas, and rejects a stranger in it', () => {
    const cases = generatedSchemas.chain(({ schema, values }) =>
      fc.tuple(fc.constant(schema), fc.array(values, { minLength: 4, maxLength: 4 })),
    );
    fc.assert(
      fc.property(cases, ([schema, values]) => {
        const model = modelOf(Type.Object({ data: schema }));
        const documents = values.map((data) => codecFor('xml', model).encode({ data }));
        const found = complaints(writtenXsd(model), [withStranger(documents[0]), ...documents]);
        expect(found).toEqual([expect.stringContaining('stranger'), '', '', '', '']);
      }),
      { seed: 4, numRuns: 300, endOnFailure: true },
    );
  });

  test.each(['typebox', 'proto', 'json-schema', 'xsd'].flatMap(fixtures))('accepts our XML of %s', async (file) => {
    const model = await fixtureModel(file);
    const documents = randomValues(model, { seed: 1, count: 40 }).map(codecFor('xml', model).encode);
    const xsd = writtenXsd(model);
    expect(complaints(xsd, documents).filter(Boolean)).toEqual([]);
    if (!model.xml) expect(complaints(xsd, documents.map(withStranger))).not.toContain('');
  });

  test.each([
    [Type.String({ maxLength: 2 }), 'ab', 'abc'],
    [Type.String({ pattern: '^[A-Z]{3}$' }), 'EUR', 'EURO'],
    [Type.String({ pattern: '\\d' }), 'a1b', 'a١b'],
    [Type.Integer({ exclusiveMinimum: 0 }), '1', '0'],
    [Type.Integer(), '9007199254740991', '9007199254740992'],
    [Type.Int32(), '2147483647', '2147483648'],
    [Type.Number(), '1e300', 'INF'],
    [Type.Decimal({ multipleOf: '0.01' }), '1.25', '1.255'],
    [Type.Literal(true), 'true', 'false'],
    [Type.Date(), '2025-01-01T00:00:00.000Z', '2025-01-01T00:00:00'],
    [Type.Null(), undefined, ''],
    [Type.Array(Type.Boolean(), { maxItems: 1 }), '<item>true</item>', '<item>true</item><item>true</item>'],
    [Type.Object({ a: Type.Boolean() }), '<a>true</a>', ''],
    [Type.Union([Type.Boolean(), Type.String()]), '<string/>', '<boolean>true</boolean><string/>'],
    [
      Type.Record(Type.String(), Type.String()),
      '<entry><key/><value/></entry>',
      '<entry><key/><value/></entry>'.repeat(2),
    ],
  ])('tells good content from spoilt (%#)', (schema, good, spoilt) => {
    const nil = '<value xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>';
    const documents = [good === undefined ? nil : `<value>${good}</value>`, `<value>${spoilt}</value>`];
    expect(complaints(writtenXsd(modelOf(schema), { plain: true }), documents).map(Boolean)).toEqual([false, true]);
  });

  test('rejects an escaped string only when the XSD is plain', () => {
    const model = modelOf(Type.String({ maxLength: 1 }));
    const documents = [codecFor('xml', model).encode('\0'), '<value>ab</value>'];
    expect(complaints(writtenXsd(model), documents).map(Boolean)).toEqual([false, true]);
    expect(complaints(writtenXsd(model, { plain: true }), documents).map(Boolean)).toEqual([true, true]);
  });

  test('takes several roots in a namespace', () => {
    const tags = modelOf(Type.Record(Type.String(), Type.Boolean()));
    const roots = [
      { name: 'ask', model: modelOf(Type.Object({ id: Type.Int32() })) },
      { name: 'tell', model: tags },
    ];
    const text = schemaText(naturalSchema(roots, { namespace: 'urn:shop', qualified: true, plain: true }).schema);
    const entry = '<entry><key>a</key><value>true</value></entry>';
    const documents = [
      '<ask xmlns="urn:shop"><id>1</id></ask>',
      `<tell xmlns="urn:shop">${entry}</tell>`,
      `<tell xmlns="urn:shop">${entry}${entry}</tell>`,
      '<ask><id>1</id></ask>',
    ];
    expect(complaints(join(folderWith({ 'a.xsd': text }), 'a.xsd'), documents).map(Boolean)).toEqual([
      false,
      false,
      true,
      true,
    ]);
  });
});

describe('a JavaScript pattern', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'aAbK\u212a1١@.-^] \né😀'), maxLength: 4 });
  const accepts = (pattern, text) => {
    const type = { kind: 'scalar', scalar: 'string', facets: { patterns: [pattern] } } as const;
    try {
      return compileSimple({ root: type, types: {} }, type).parse(text) === text;
    } catch {
      return false;
    }
  };

  test.each([
    /^a|b$/,
    /^\w+$/,
    /^[^@]+@[^@]+$/,
    /^k+$/i,
    /^k$/iu,
    /^.{1,2}$/u,
    /^(a|)[\]^.-]*$/,
    /\s/,
    /^\p{Lu}/u,
    /^.*$/,
    /^(?:ab?){2,}$/,
  ])('%s matches the same texts as its XSD form', (expression) => {
    const source = xsdPattern({ dialect: 'ecma', source: expression.source, flags: expression.flags });
    for (const text of fc.sample(texts, { seed: 1, numRuns: 1500 }))
      expect(accepts({ dialect: 'xsd', source }, text), text).toBe(expression.test(text));
  });

  test.each([/^(?!a)/, /^(a)\1$/, /\bx/, /^.{2}$/, /^.+.+$/, /^a$/m])('%s has no exact form', ({ source, flags }) => {
    expect(xsdPattern({ dialect: 'ecma', source, flags })).toBeUndefined();
  });
});

test('what XSD cannot say is reported with its path', () => {
  const schema = Type.Object(
    {
      mail: Type.String({ format: 'email' }),
      step: Type.Integer({ multipleOf: 5 }),
      set: Type.Array(Type.String(), { uniqueItems: true }),
      code: Type.RegExp(/(?=a)/),
    },
    { title: 'Order' },
  );
  expect(generateXsd(modelOf(schema)).omissions.map(({ path }) => path)).toEqual([
    'Order.mail',
    'Order.step',
    'Order.set',
    'Order.code',
  ]);
});

test('descriptions become annotations, and the text is the same for an equal schema', () => {
  const tree = () => Type.Recursive((This) => Type.Object({ kids: Type.Array(This, { description: 'Below <it>' }) }));
  const [first, second] = [tree(), tree()].map((schema) => generateXsd(modelOf(schema)).text);
  expect(first).toContain('<xs:documentation>Below &lt;it');
  expect(second).toBe(first);
});

test.each(fixtures('xsd'))('%s, printed and loaded again, reads and writes the same XML', async (file) => {
  const model = await fixtureModel(file);
  const again = codecFor('xml', (await loadSchema(writtenXsd(model))).model);
  const original = codecFor('xml', model);
  for (const value of randomValues(model, { seed: 2, count: 30 })) {
    expect(original.decode(again.encode(again.decode(original.encode(value))))).toEqual(value);
  }
});

describe('a copy of an XSD', () => {
  const derived = (name, content, how, base, body = '') =>
    `<xs:complexType name="${name}"><xs:${content}><xs:${how} base="${base}">${body}</xs:${how}></xs:${content}></xs:complexType>`;

  test('has a restriction in the shape of its base', async () => {
    const content = (...names) =>
      `<xs:sequence><xs:element name="first"/><xs:choice minOccurs="0" maxOccurs="unbounded">
        ${names.map((name) => `<xs:element name="${name}"/>`).join('')}
      </xs:choice></xs:sequence>`;
    const { model } = await load(
      `<xs:element name="r" type="Base"/><xs:complexType name="Base">${content('a', 'b')}</xs:complexType>
      ${derived('Narrow', 'complexContent', 'restriction', 'Base', content('b'))}`,
    );
    expect(generateXsd(model).text).toMatch(
      /<xs:choice minOccurs="0" maxOccurs="unbounded">\s*<xs:element name="b" type="xs:anyType"\/>\s*<\/xs:choice>/,
    );
  });

  test.each([
    [
      'simple content that is restricted to an anonymous string',
      `<xs:element name="r" type="C"/>${derived('A', 'simpleContent', 'extension', 'xs:string')}
      ${derived('B', 'simpleContent', 'restriction', 'A', '<xs:simpleType><xs:restriction base="xs:string"/></xs:simpleType>')}
      ${derived('C', 'simpleContent', 'extension', 'B', '<xs:attribute name="a"/>')}`,
      '<r a="1">text</r>',
    ],
    [
      'a QName that is the default of a union',
      `<xs:element name="r" default="xs:int"><xs:simpleType><xs:union memberTypes="xs:int xs:QName"/></xs:simpleType></xs:element>`,
      '<r>1</r>',
    ],
    [
      'white space where no element is left',
      `<xs:element name="head" abstract="true"/><xs:element name="r"><xs:complexType>
        <xs:sequence><xs:element ref="head" minOccurs="0"/></xs:sequence>
      </xs:complexType></xs:element>`,
      '<r> </r>',
    ],
  ])('keeps %s', async (_, body, xml) => {
    const { model } = await load(body);
    expect(complaints(writtenXsd(model), [xml])).toEqual(['']);
    expect(generateXsd(model).omissions).toEqual([]);
  });

  test('warns that it allows more where xs:all has a substitution group', async () => {
    const { model } = await load(`<xs:element name="a"/><xs:element name="b" substitutionGroup="a"/>
      <xs:element name="r"><xs:complexType><xs:all><xs:element name="c"/><xs:element ref="a"/></xs:all></xs:complexType></xs:element>`);
    expect(complaints(writtenXsd(model), ['<r><b/><c/></r>'])).toEqual(['']);
    expect(generateXsd(model).omissions).toMatchObject([{ path: 'a', reason: expect.stringContaining('xs:all') }]);
  });
});

test('the command writes a file for each namespace, and needs -o for that', () => {
  const schema = (namespace, body) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:b="urn:b" targetNamespace="${namespace}">${body}</xs:schema>`;
  const cwd = folderWith({
    'a.xsd': schema('urn:a', '<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:element name="a" type="b:B"/>'),
    'b.xsd': schema('urn:b', '<xs:complexType name="B"/>'),
  });
  expect(runCli(['generate', 'xsd', 'a.xsd'], { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('give -o'),
  });
  expect(runCli(['generate', 'xsd', 'a.xsd', '-o', 'out.xsd'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(cwd, 'out.2.xsd'), 'utf8')).toContain('targetNamespace="urn:b"');
  expect(complaints(join(cwd, 'out.xsd'), ['<a xmlns="urn:a"/>'])).toEqual(['']);
});
