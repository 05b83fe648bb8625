import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codec, defineSchema, loadSchema, validate } from '../../src/index.js';
import { folderWith, userProjectWith } from '../support/project.js';
import { FORMATS, failureOf } from './helpers.js';

function load(files, options = {}) {
  const isContent = (content) => typeof content === 'string' || content instanceof Uint8Array;
  const saved = Object.entries(files).map(([name, given]) => [name, isContent(given) ? given : JSON.stringify(given)]);
  return loadSchema(join(folderWith(Object.fromEntries(saved)), saved[0][0]), options);
}

const taken = (schema, values) => values.filter((value) => !failureOf(() => codec('json', schema).encode(value)));

describe('files', () => {
  const yaml = 'type: object\r\nproperties:\r\n  né: { type: integer }\r\n';
  const json = '{"properties": {"né": {"type": "integer"}}}';
  test.each([
    ['a.yaml', `\ufeff${yaml}`],
    ['a.yml', Buffer.from(`\ufeff${yaml}`, 'utf16le')],
    ['a.json', `\ufeff${json}`],
    ['a.JSON', Buffer.from(json, 'utf16le').swap16()],
  ])('%s, as people save it', async (name, content) => {
    expect(taken(await load({ [name]: content }), [{ né: 1 }, { né: 'a' }])).toEqual([{ né: 1 }]);
  });

  test.each([
    ['a.json', '{\n  "type": "object",\n}', /a\.json:3:1: /],
    ['a.json', '{"type": "string",\n "type": "null"}', /a\.json:2:\d+: /],
    [
      'a.json',
      '{"properties": {\n  "a": {"minLength": -1}}}',
      /a\.json:2:9: properties\.a\.minLength: expected a whole/,
    ],
    ['a.json', '{"items": {\n"$ref": "#/$defs/b"}}', /a\.json:2:1: items\.\$ref: there is no schema at/],
    ['a.json', '{"pattern": "("}', /a\.json:1:2: pattern: expected a pattern/],
    ['a.json', '{"anyOf": [{"$ref": "#"}]}', /refers to itself/],
    ['a.json', '{"$ref": "b.json"}', /"b.json" was not found/],
    ['a.json', '{"$schema": "urn:other"}', /expected draft-04/],
    ['a.json', '{"name": "package"}', /expected a JSON Schema/],
    ['a.json', '{"$defs": {"A": {}, "B": {}}}', /set root to A or B/],
    ['a.json', '[]', /expected a schema, found an array/],
    ['a.yaml', 'properties:\n  a:\n    type: text\n', /a\.yaml:3:11: properties\.a\.type: expected one of string/],
    ['a.yaml', 'type: [\n', /a\.yaml:2:1: /],
    ['a.yaml', '&a\nitems: *a\n', /nested too deeply/],
  ])('an error in %s says where it is: %j', async (name, content, message) => {
    await expect(load({ [name]: content })).rejects.toMatchObject({
      code: 'schema',
      message: expect.stringMatching(message),
    });
  });

  test('root picks a definition', async () => {
    const files = { 'a.json': { definitions: { A: { type: 'null' }, 'B/b': { $id: '#b', type: 'string' } } } };
    for (const root of ['B/b', '#/definitions/B~1b', '#b'])
      expect(taken(await load(files, { root }), [null, 'a'])).toEqual(['a']);
    await expect(load(files, { root: 'C' })).rejects.toThrow('there is no definition "C"; expected A or B/b');
  });
});

describe('references', () => {
  const remote = { 'a.json': { $ref: 'https://schemas.invalid/b.json' } };

  test('lead across files, whatever their $id', async () => {
    const schema = await load({
      'a.json': { $id: 'https://schemas.invalid/a.json', type: 'array', items: { $ref: 'in%20here/b.yaml#leaf' } },
      'in here/b.yaml':
        '$defs:\n  x: { $anchor: leaf, anyOf: [{ $ref: "urn:n" }, { $ref: ../a.json }] }\n  y: { $id: "urn:n", type: integer }',
    });
    expect(taken(schema, [[1, [2]], [['a']]])).toEqual([[1, [2]]]);
  });

  test('to a URL need a catalog or a resolver', async () => {
    await expect(load(remote)).rejects.toThrow('nothing is fetched, so map https://schemas.invalid/b.json to a file');
    const catalog = { 'https://schemas.invalid/b.json': join(folderWith({ 'b.json': '{"const":1}' }), 'b.json') };
    expect(taken(await load(remote, { catalog }), [1, 2])).toEqual([1]);
    const resolver = (url) => (url === 'https://schemas.invalid/c' ? 'const: 2' : '{"$ref":"c"}');
    expect(taken(await load(remote, { resolver }), [1, 2])).toEqual([2]);
  });

  test('from a fetched schema do not reach local files', async () => {
    const file = join(folderWith({ 'b.json': '{}' }), 'b.json');
    await expect(load(remote, { resolver: () => JSON.stringify({ $ref: `file://${file}` }) })).rejects.toThrow(
      'was not found',
    );
  });

  test.each([
    [{ $dynamicAnchor: 'node' }, { $dynamicRef: '#node' }],
    [{ $recursiveAnchor: true }, { $recursiveRef: '#' }],
  ])('that are dynamic reach the outermost anchor: %j', async (anchor, items) => {
    const tree = { ...anchor, type: 'object', properties: { children: { type: 'array', items } } };
    const strict = await load({
      'a.json': { ...anchor, $ref: 'tree.json', unevaluatedProperties: false },
      'tree.json': tree,
    });
    const value = { children: [{ chidlren: [] }] };
    expect(failureOf(() => codec('json', strict).encode(value)).message).toBe(
      'children[0].chidlren: is not in the schema',
    );
    expect(taken(tree, [value])).toEqual([value]);
  });
});

describe('types', () => {
  test('allOf makes one record, and needs no ajv', async () => {
    const { model } = await load({
      'a.json': {
        allOf: [{ $ref: '#/$defs/Base' }, { properties: { id: { maxLength: 3 } }, required: ['id'] }],
        $defs: { Base: { type: 'object', properties: { id: { type: 'string' } }, additionalProperties: false } },
      },
    });
    const type = { kind: 'scalar', scalar: 'string', facets: { maxLength: 3 } };
    expect(model).toStrictEqual({ root: { kind: 'record', fields: [{ name: 'id', type }] }, types: {} });
  });

  test.each([
    [{ type: 'integer', format: 'int64' }, '7', 7],
    [{ type: 'string', format: 'int64' }, '"007"', '007'],
    [{ type: 'string', format: 'date-time' }, '"2016-12-31t23:59:60z"', '2016-12-31t23:59:60z'],
    [{ type: 'string', contentEncoding: 'base64' }, '"AAE="', Buffer.from([0, 1])],
    [{ type: 'string', nullable: true }, 'null', null],
    [{ type: ['number', 'string'] }, '"-0"', '-0'],
    [{ type: 'number', multipleOf: 0.01, not: { const: 0 } }, '19.99', 19.99],
    [{ type: 'string', pattern: '^\\_$' }, '"_"', '_'],
    [{ enum: [{ valueOf: 1 }] }, '{"valueOf":1}', { valueOf: 1 }],
  ])('%j keeps its JSON', (schema, text, value) => {
    const wire = codec('json', schema);
    expect(wire.decode(text)).toEqual(value);
    expect(String(wire.encode(value))).toBe(text);
  });

  test('an integer that a number cannot hold is refused, not rounded', () => {
    expect(failureOf(() => codec('json', { type: 'integer' }).decode('9007199254740993')).code).toBe('invalid');
  });
});

describe('keywords beyond the types', () => {
  const types = { type: 'object', properties: { lines: { type: 'array', items: { type: 'object' } } } };
  const withRule = (rule) => ({
    type: 'object',
    properties: { lines: { type: 'array', items: { type: 'object', ...rule } } },
  });

  test.each(FORMATS)('hold in %s, both ways, and after the model has been JSON', async (format) => {
    const { model } = await load({ 'a.json': withRule({ dependentRequired: { iban: ['bic'] } }) });
    const wire = codec(format, defineSchema(JSON.parse(JSON.stringify(model))));
    const [good, bad] = [{ lines: [{ iban: 'a', bic: 'b' }] }, { lines: [{}, { iban: 'a' }] }];
    const error = { code: 'invalid', path: 'lines[1].bic', reason: 'is required when iban is present' };
    expect(wire.decode(wire.encode(good))).toEqual(good);
    expect(failureOf(() => wire.encode(bad))).toMatchObject(error);
    expect(failureOf(() => wire.decode(codec(format, types).encode(bad)))).toMatchObject(error);
  });

  test.each([
    [{ if: { required: ['a'] }, else: { required: ['b'] } }, {}, 'lines[0].b: is required'],
    [
      { oneOf: [{ required: ['a'] }, { required: ['b'] }] },
      { a: 1, b: 1 },
      'lines[0]: must fit only one alternative of oneOf',
    ],
    [{ properties: {}, anyOf: [{ required: ['a'] }, { required: ['b'] }] }, {}, '(a: is required; b: is required)'],
    [
      { properties: { a: { contains: { const: 1 }, minContains: 2 } } },
      { a: [1, 2] },
      'lines[0].a: must contain at least 2',
    ],
    [
      { properties: { a: { prefixItems: [true], unevaluatedItems: false } } },
      { a: [1, 2] },
      'lines[0].a[1]: no value is allowed here',
    ],
    [{ unevaluatedProperties: false }, { 'x/1': 1 }, 'lines[0]["x/1"]: is not in the schema'],
    [{ patternProperties: { '^x': { type: 'string' } } }, { 'x/1': 1 }, 'lines[0]["x/1"]: must be string, found 1'],
    [{ not: { required: ['b'] } }, { a: new Date(0) }, 'lines[0].a: expected a value that JSON has'],
  ])('name the field: %j', (rule, line, message) => {
    expect(() => codec('msgpack', withRule(rule)).encode({ lines: [line] })).toThrow(message);
  });

  test.each([
    [{ prefixItems: [{ type: 'null' }], contains: {} }, [[null]], [[]]],
    [{ prefixItems: [true, true, { type: 'null' }], uniqueItems: true }, [[1, 2]], [[1, 1]]],
    [{ items: { contains: { const: 1 } } }, [[[1]]], [[[1], []]]],
    [
      {
        anyOf: [{ properties: { a: false } }, { required: ['a'] }],
        patternProperties: { b: true },
        unevaluatedProperties: { const: 1 },
      },
      [{ a: 1, b: 2 }],
      [{ a: 2, b: 2 }],
    ],
    [
      { anyOf: [{ patternProperties: { a: { const: 1 } } }, true], unevaluatedProperties: false },
      [{ a: 1 }],
      [{ a: 2 }, { constructor: 1 }, { a: 1, toString: 1 }],
    ],
    [{ if: { properties: { a: { const: 1 } } }, unevaluatedProperties: false }, [{ a: 1 }], [{ a: 2 }]],
    [
      { if: { properties: { a: { const: 1 } } }, else: { properties: { b: true } }, unevaluatedProperties: false },
      [{ a: 1 }],
      [
        { a: 2, b: 1 },
        { a: 1, b: 1 },
      ],
    ],
    [{ contains: { type: 'string' }, unevaluatedItems: false }, [['a', 'b']], [['a', 1]]],
    [{ anyOf: [{ items: { const: 1 } }, true], unevaluatedItems: false }, [[1, 1]], [[2], [1, 2]]],
  ])('hold where ajv alone would slip: %j', (rule, good, bad) => {
    expect(taken({ allOf: [rule] }, [...good, ...bad])).toEqual(good);
  });

  test('follow a deep recursive value, and see it afresh each time', () => {
    const next = { properties: { next: { $ref: '#' } } };
    const wire = codec('json', { type: 'object', anyOf: [next, { required: ['end'] }], unevaluatedProperties: false });
    const last = {};
    const value = Array.from({ length: 60 }).reduce((inner) => ({ next: inner }), last);
    expect(wire.decode(wire.encode(value))).toEqual(value);
    Object.assign(last, { other: 1 });
    expect(failureOf(() => wire.encode(value))?.code).toBe('invalid');
  });

  test('are all listed by validate, with their lines', () => {
    const errors = validate('json', withRule({ not: { maxProperties: 0 } }), '{"lines":[\n{},\n{"a":1},\n{}]}');
    expect(errors.map(({ path, line }) => `${line} ${path}`)).toEqual(['2 lines[0]', '4 lines[2]']);
  });

  test('are all that loads ajv', () => {
    const script = `import { codec } from 'rosettatype';
      import { createRequire } from 'node:module';
      for (const schema of [{ type: 'string' }, { type: 'string', not: { const: 'b' } }]) {
        codec('json', schema).encode('a');
        console.log(Object.keys(createRequire(import.meta.url).cache).some((file) => /[\\\\/]ajv[\\\\/]/.test(file)));
      }`;
    const { stdout } = spawnSync(process.execPath, ['main.js'], { cwd: userProjectWith({ 'main.js': script }) });
    expect(String(stdout)).toBe('false\ntrue\n');
  });
});

test('the title names the root element, and without one the definition does', async () => {
  const titled = { title: 'Order', type: 'boolean' };
  const file = { 'a.json': { $defs: { A: titled, B: { type: 'boolean' } } } };
  const schemas = [
    titled,
    await load({ 'a.json': titled }),
    await load(file, { root: 'A' }),
    await load(file, { root: 'B' }),
  ];
  const roots = schemas.map((schema) => /<(\w+)>/.exec(String(codec('xml', schema).encode(true)))?.[1]);
  expect(roots).toEqual(['Order', 'Order', 'Order', 'B']);
});

test('a key in YAML is the name as it was written', async () => {
  const schema = await load({ 'a.yaml': 'properties: { 1.10: {}, null: {}, 007: {} }\nadditionalProperties: false' });
  const good = { '1.10': 1, null: 1, '007': 1 };
  expect(taken(schema, [good, { 1.1: 1 }, { '': 1 }, { 7: 1 }])).toEqual([good]);
});

test('int32 bounds an integer that may be null', () => {
  expect(taken({ type: ['integer', 'null'], format: 'int32' }, [1, null, 2 ** 31])).toEqual([1, null]);
});
