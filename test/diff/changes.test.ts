import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diffModels } from '../../schemas/diff/index.js';
import { loadSchema } from '../../schemas/load.js';
import { modelOf } from '../../schemas/model-of.js';
import { Type } from '../../schemas/typebox/type.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';

const ALL = 'json msgpack protobuf xml xmlrpc soap';
const NOT_PROTOBUF = 'json msgpack xml xmlrpc soap';
const XML = 'xml soap';

/** Checks the formats that break for old writers and for old readers, and that going back breaks the reverse. */
function expectBreaks([old, now], words, writers, readers, options = {}) {
  const verdict = (changes) =>
    ['breaksOldWriters', 'breaksOldReaders'].map((direction) =>
      ALL.split(' ')
        .filter((format) => changes.some((change) => change[direction].includes(format)))
        .join(' '),
    );
  const changes = diffModels(old, now, options);
  expect(changes.map(({ description }) => description).join('\n')).toContain(words);
  expect(verdict(changes)).toEqual([writers, readers]);
  expect(verdict(diffModels(now, old, options))).toEqual([readers, writers]);
}

const text = Type.String;
const object = Type.Object;
const pinned = (protoField) => text({ protoField });
const tagged = (kind) => object({ kind: Type.Literal(kind) });

describe('TypeBox', () => {
  test.each([
    ['optional field added', object({ a: pinned(1) }), object({ a: pinned(1), b: Type.Optional(pinned(2)) }), '', ALL],
    ['required field added', object({ a: text() }), object({ a: text(), b: text() }), ALL, ALL],
    ['fingerprint', object({ a: text() }), object({ a: text(), b: Type.Optional(text()) }), 'protobuf', ALL],
    ['renamed from a', object({ a: text() }), object({ b: text() }), ALL, ALL],
    ['renamed from a', object({ a: pinned(1) }), object({ b: pinned(1) }), NOT_PROTOBUF, NOT_PROTOBUF],
    ['reordered', object({ a: text(), b: text() }), object({ b: text(), a: text() }), 'protobuf', 'protobuf'],
    ['reordered', object({ a: pinned(1), b: pinned(2) }), object({ b: pinned(2), a: pinned(1) }), '', ''],
    ['number 1 -> 2', object({ a: pinned(1) }), object({ a: pinned(2) }), 'protobuf', 'protobuf'],
    ['now optional', object({ a: pinned(1) }), object({ a: Type.Optional(pinned(1)) }), 'protobuf', ALL],
    ['now nullable', text(), Type.Union([text(), Type.Null()]), 'protobuf', ALL],
    [
      'wrapped',
      object({ a: Type.Array(text()) }),
      object({ a: Type.Optional(Type.Array(text())) }),
      'protobuf xml soap',
      ALL,
    ],
    ['type string -> list', text(), Type.Array(text()), ALL, ALL],
    ['type decimal -> double', Type.Decimal(), Type.Double(), ALL, ALL],
    ['type int -> bigint', Type.Int32(), Type.Int64(), '', ALL],
    ['int32 -> sint32', Type.Int32(), Type.Int32({ protoType: 'sint32' }), 'protobuf', 'protobuf'],
    ['maxLength 3 -> 4', text({ maxLength: 3 }), text({ maxLength: 4 }), '', ALL],
    ['minLength 0 -> 1', Type.Array(text()), Type.Array(text(), { minItems: 1 }), ALL, ''],
    ['minimum 0 -> 0 (exclusive)', Type.Number({ minimum: 0 }), Type.Number({ exclusiveMinimum: 0 }), ALL, ''],
    ['maximum 9.5 -> 10', Type.Decimal({ maximum: '9.5' }), Type.Decimal({ maximum: '10' }), '', ALL],
    ['totalDigits', Type.Decimal({ totalDigits: 5 }), Type.Decimal({ totalDigits: 4 }), ALL, ''],
    ['fractionDigits', Type.Decimal({ fractionDigits: 2 }), Type.Decimal(), '', ALL],
    ['multipleOf', Type.Integer({ multipleOf: 10 }), Type.Integer({ multipleOf: 5 }), '', ALL],
    ['finite', Type.Double(), Type.Number(), ALL, ''],
    ['format email added', text(), text({ format: 'email' }), ALL, ''],
    ['unique items', Type.Array(text()), Type.Array(text(), { uniqueItems: true }), ALL, ''],
    ['pattern', text({ pattern: 'a' }), text(), '', ALL],
    ['pattern', text({ pattern: 'a' }), text({ pattern: '[a]' }), ALL, ALL],
    ['now allows "c"', text({ enum: ['a', 'b'] }), text({ enum: ['b', 'a', 'c'] }), '', ALL],
    ['maxLength 1 added', text({ enum: ['a'] }), text({ enum: ['a'], maxLength: 1 }), '', ''],
    ['member c added', Type.Union(['a', 'b'].map(tagged)), Type.Union(['a', 'b', 'c'].map(tagged)), 'protobuf', ALL],
    ['members moved', Type.Union(['a', 'b'].map(tagged)), Type.Union(['b', 'a'].map(tagged)), 'protobuf', 'protobuf'],
    [
      'look alike',
      Type.Union([Type.Decimal(), text()]),
      Type.Union([text(), Type.Decimal()]),
      'json msgpack protobuf xmlrpc',
      'json msgpack protobuf xmlrpc',
    ],
    ['now a union', text(), Type.Union([text(), Type.Boolean()]), 'protobuf xml soap', ALL],
    ['number of items', Type.Tuple([text()]), Type.Tuple([text(), text()]), ALL, ALL],
    ['other properties', object({ a: pinned(1) }), object({ a: pinned(1) }, { additionalProperties: text() }), '', ALL],
    ['root element A -> B', object({}, { title: 'A' }), object({}, { title: 'B' }), XML, XML],
  ])('%s (%#)', (words, old, now, writers, readers) =>
    expectBreaks([modelOf(old), modelOf(now)], words, writers, readers),
  );

  test('tolerant readers take a new field, but not a new name', () => {
    const [old, added, renamed] = [
      { a: Type.Optional(text()) },
      { a: Type.Optional(text()), b: Type.Optional(text()) },
      { c: Type.Optional(text()) },
    ].map((fields) => modelOf(object(fields)));
    expectBreaks([old, added], 'added', '', '', { tolerant: true, formats: ['json', 'xml'] });
    expectBreaks([old, renamed], 'renamed', 'json', 'json', { tolerant: true, formats: ['json'] });
  });

  test('recursive types are compared by structure, and a change in them is told once', () => {
    const tree = (maxLength) =>
      modelOf(
        Type.Recursive((This) =>
          object({ name: text({ maxLength }), left: Type.Optional(This), right: Type.Optional(This) }),
        ),
      );
    expect(diffModels(tree(1), tree(1))).toEqual([]);
    expect(diffModels(tree(1), tree(2))).toMatchObject([{ path: 'Type.name' }]);
  });
});

const load = (extension, sources, options = {}) =>
  Promise.all(
    sources.map(
      async (source) =>
        (await loadSchema(join(folderWith({ [`a.${extension}`]: source }), `a.${extension}`), options)).model,
    ),
  );

const xsd = (content, more = '', attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}><xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>${more}</xs:schema>`;
const element = (name, more = '') => `<xs:element name="${name}" type="xs:string" ${more}/>`;
const group = (kind, ...items) => `<xs:${kind}>${items.join('')}</xs:${kind}>`;
const sequence = (...items) => group('sequence', ...items);
const [a, b, c] = ['a', 'b', 'c'].map((name) => element(name));
const [maybeA, maybeB] = ['a', 'b'].map((name) => element(name, 'minOccurs="0"'));
const attribute = (more) => `<xs:attribute name="a" type="xs:string" ${more}/>`;
const typed = (type) => sequence(`<xs:element name="t" type="${type}"/>`);
const family = (...names) =>
  xsd(
    typed('Base'),
    `<xs:complexType name="Base"/>${names.map((name) => `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>`).join('')}`,
  );
const any = (more) => xsd(sequence(`<xs:any ${more}/>`));

describe('XSD, in JSON and XML', () => {
  const both = 'json xml';
  test.each([
    ['reordered', xsd(sequence(a, b)), xsd(sequence(b, a)), 'xml', 'xml'],
    ['no longer free', xsd(group('all', a, b)), xsd(sequence(a, b)), 'xml', ''],
    ['optional field added', xsd(group('choice', a, b)), xsd(group('choice', a, b, c)), '', both],
    ['allows less', xsd(sequence(maybeA, maybeB)), xsd(group('choice', a, b)), both, ''],
    ['now a list', xsd(sequence(a)), xsd(sequence(element('a', 'maxOccurs="9"'))), 'json', both],
    ['now nullable', xsd(sequence(a)), xsd(sequence(element('a', 'nillable="true"'))), '', both],
    ['element -> attribute', xsd(sequence(a)), xsd(attribute('use="required"')), 'xml', 'xml'],
    [
      'namespace urn:1 -> urn:2',
      xsd(sequence(a), '', 'targetNamespace="urn:1"'),
      xsd(sequence(a), '', 'targetNamespace="urn:2"'),
      'xml',
      'xml',
    ],
    ['default "1" -> "2"', xsd(attribute('default="1"')), xsd(attribute('default="2"')), both, both],
    ['default "1" added', xsd(sequence(a)), xsd(sequence(element('a', 'default="1"'))), 'xml', 'xml'],
    ['fixed value "1" added', xsd(attribute('')), xsd(attribute('fixed="1"')), both, ''],
    ['white space', xsd(typed('xs:string')), xsd(typed('xs:token')), both, ''],
    ['lexical form', xsd(typed('xs:hexBinary')), xsd(typed('xs:base64Binary')), 'xml', 'xml'],
    ['subtype Y added', family('X'), family('X', 'Y'), '', both],
    ['subtype X removed', family('X'), family('Y'), both, both],
    [
      'option c added',
      xsd(group('choice', a, b).replace('>', ' maxOccurs="9">')),
      xsd(group('choice', a, b, c).replace('>', ' maxOccurs="9">')),
      '',
      both,
    ],
    ['wildcard namespaces', any('namespace="urn:a" processContents="skip"'), any('processContents="skip"'), '', both],
    ['processContents', any('processContents="skip"'), any('processContents="lax"'), both, ''],
    [
      'unique u added',
      xsd(sequence(a)),
      xsd(sequence(a)).replace(
        '</xs:complexType>',
        '$&<xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>',
      ),
      both,
      '',
    ],
  ])('%s (%#)', async (words, old, now, writers, readers) => {
    expectBreaks(await load('xsd', [old, now]), words, writers, readers, { formats: ['json', 'xml'] });
  });

  test('the name of a type is no change', async () => {
    const [old, now] = await load(
      'xsd',
      ['A', 'B'].map((name) => xsd(typed(name), `<xs:complexType name="${name}">${sequence(a)}</xs:complexType>`)),
    );
    expect(diffModels(old, now)).toEqual([]);
  });
});

describe('.proto, in JSON and Protobuf', () => {
  const both = 'json protobuf';
  test.each([
    ['optional field added', 'string a = 1;', 'string a = 1; string b = 2;', '', 'json'],
    ['renamed from a', 'string a = 1;', 'string b = 1;', 'json', 'json'],
    ['number 1 -> 2', 'string a = 1; string b = 2;', 'string a = 2; string b = 1;', 'protobuf', 'protobuf'],
    ['int32 -> sfixed32', 'int32 a = 1;', 'sfixed32 a = 1;', 'protobuf', 'protobuf'],
    ['int32 -> int64', 'int32 a = 1;', 'int64 a = 1;', '', both],
    ['oneof', 'optional bool a = 1; optional bool b = 2;', 'oneof o { bool a = 1; bool b = 2; }', both, ''],
    ['value B = 1 added', 'enum E { A = 0; } E e = 1;', 'enum E { A = 0; B = 1; } E e = 1;', 'json', 'json'],
    [
      'value 1 renamed B -> C',
      'enum E { A = 0; B = 1; C = 2; } E e = 1;',
      'enum E { A = 0; C = 1; B = 2; } E e = 1;',
      both,
      both,
    ],
  ])('%s', async (words, old, now, writers, readers) => {
    const models = await load(
      'proto',
      [old, now].map((body) => `syntax = "proto3"; message M { ${body} }`),
      { root: 'M' },
    );
    expectBreaks(models, words, writers, readers, { formats: ['json', 'protobuf'] });
  });

  test('a new field without presence breaks no old writer in any format', async () => {
    const sources = ['', 'int64 b = 2;'].map((more) => `syntax = "proto3"; message M { string a = 1; ${more} }`);
    expectBreaks(await load('proto', sources), 'optional field added', '', NOT_PROTOBUF);
  });
});

test('the command exits 1 when a chosen format breaks, and says what it cannot decide', () => {
  const matching = (pattern) =>
    xsd(
      typed('P'),
      `<xs:simpleType name="P"><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType>`,
    );
  const cwd = folderWith({
    'ab.xsd': xsd(sequence(a, b)),
    'ba.xsd': xsd(sequence(b, a)),
    'p.xsd': matching('p'),
    'q.xsd': matching('q'),
  });
  const diff = (...args) => runCli(['diff', ...args], { cwd });
  expect(diff('ab.xsd', 'ab.xsd')).toMatchObject({ status: 0, stdout: 'No changes.\n' });
  expect(diff('ab.xsd', 'ba.xsd', '--format', 'json')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Harmless'),
  });
  expect(diff('p.xsd', 'q.xsd')).toMatchObject({ status: 1, stdout: expect.stringContaining('undecided') });
  expect(JSON.parse(diff('ab.xsd', 'ba.xsd', '--json').stdout).changes[0].breaksOldReaders).toEqual(['xml', 'soap']);
  expect(diff('ab.xsd', 'ba.xsd', '--format', 'yaml').status).toBe(2);
});

test('a lock makes an inserted field harmless in Protobuf', () => {
  const inserted = '<xs:element name="n" type="xs:string" minOccurs="0"/>';
  const cwd = folderWith({ 'old.xsd': xsd(sequence(a, b)), 'new.xsd': xsd(sequence(inserted, a, b)) });
  const diff = () => runCli(['diff', 'old.xsd', 'new.xsd', '--format', 'protobuf', '--tolerant'], { cwd }).status;
  expect(diff()).toBe(1);
  runCli(['generate', 'proto', 'old.xsd', '-o', 'old.proto'], { cwd });
  copyFileSync(join(cwd, 'old.xsd.proto-lock.json'), join(cwd, 'new.xsd.proto-lock.json'));
  runCli(['generate', 'proto', 'new.xsd', '-o', 'new.proto'], { cwd });
  expect(diff()).toBe(0);
});

test('the same values in other bytes break records alone', () => {
  const copybook = (usage) => `       01 R.\n          05 A PIC X(2).\n          05 TOTAL PIC S9(5)V99 ${usage}.\n`;
  const cwd = folderWith({ 'old.cpy': copybook('COMP-3'), 'new.cpy': copybook('DISPLAY') });
  expect(runCli(['diff', 'old.cpy', 'old.cpy'], { cwd }).status).toBe(0);
  const { status, stdout } = runCli(['diff', 'old.cpy', 'new.cpy', '--json'], { cwd });
  expect(status).toBe(1);
  expect(JSON.parse(stdout).changes).toMatchObject([
    {
      description: 'TOTAL (packed, 4 bytes at 2) -> TOTAL (zoned, 7 bytes at 2)',
      breaksOldReaders: ['record'],
      breaksOldWriters: ['record'],
    },
  ]);
});

test.each([
  ['05 CARD REDEFINES IBAN PIC 9(4).', 1],
  ['', 0],
])('other values of a level 88 break records where there is a branch to choose: %j', (branch, status) => {
  const copybook = (value) => `01 R.\n05 KIND PIC X.\n88 IS-CARD VALUE '${value}'.\n05 IBAN PIC X(4).\n${branch}\n`;
  const cwd = folderWith({ 'old.cpy': copybook('C'), 'new.cpy': copybook('K') });
  expect(runCli(['diff', 'old.cpy', 'new.cpy'], { cwd }).status).toBe(status);
});
