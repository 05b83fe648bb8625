import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codecFor } from '../../rosetta/codec.js';
import { escapeName, escapeText, unescapeText } from '../../rosetta/engines/xml/escapes.js';
import { defineSchema } from '../../rosetta/model/schema.js';
import { isNCName, isXmlText } from '../../rosetta/xml/names.js';
import { modelFromTypeBox } from '../../schemas/typebox/to-model.js';
import { codec, Decimal, QName, Type, validate } from '../../src/index.js';
import { errorLike, markupOf, textOf, XSI } from './helpers.js';

const text = Type.String();
const nullable = (type) => Type.Union([type, Type.Null()]);
const one = (type) => Type.Object({ a: type });
const tagged = (kind) => Type.Object({ version: Type.Literal('1'), kind: Type.Literal(kind) });

function expectForm(schema, value, inside) {
  const wire = codec('xml', schema);
  const bytes = wire.encode(value);
  expect(markupOf(bytes)).toBe(inside ? `<value>${inside}</value>` : '<value/>');
  deepStrictEqual(wire.decode(bytes), value);
}

test.each([
  ['schema order', Type.Object({ from: text, to: text }), { to: '2', from: '1' }, '<from>1</from><to>2</to>'],
  ['absent', one(Type.Optional(nullable(text))), {}, ''],
  ['null', one(Type.Optional(nullable(text))), { a: null }, '<a xsi:nil="true"/>'],
  ['empty', one(Type.Optional(nullable(text))), { a: '' }, '<a/>'],
  ['white space', one(text), { a: ' a\rb ' }, '<a> a&#13;b </a>'],
  ['decimal', Type.Decimal(), new Decimal('19.90'), '19.90'],
  ['QName', one(Type.QName()), { a: new QName('urn:q', 'b') }, '<a>ns1:b</a>'],
  ['required list', one(Type.Array(nullable(text))), { a: ['x', null] }, '<a>x</a><a xsi:nil="true"/>'],
  ['empty required list', one(Type.Array(text)), { a: [] }, ''],
  ['optional list', one(Type.Optional(Type.Array(text))), { a: ['x'] }, '<a><item>x</item></a>'],
  ['empty optional list', one(Type.Optional(Type.Array(text))), { a: [] }, '<a/>'],
  ['list that is never empty', one(Type.Optional(Type.Array(text, { minItems: 1 }))), { a: ['x'] }, '<a>x</a>'],
  ['nested list', one(Type.Array(Type.Array(text))), { a: [[], ['x']] }, '<a/><a><item>x</item></a>'],
  ['tuple', Type.Tuple([text, Type.Int64()]), ['x', 1n], '<item1>x</item1><item2>1</item2>'],
  ['map', Type.Record(text, text), { 'a b': 'x' }, '<entry><key>a b</key><value>x</value></entry>'],
  [
    'rest',
    Type.Object({ entry: text }, { additionalProperties: text }),
    { entry: 'x', b: 'y' },
    '<entry>x</entry><entry_2><key>b</key><value>y</value></entry_2>',
  ],
  ['union', Type.Union([Type.Integer(), text]), '1', '<string>1</string>'],
  ['like members', Type.Union([one(Type.Integer()), one(text)]), { a: '1' }, '<record_2><a>1</a></record_2>'],
  [
    'discriminated union',
    Type.Union([tagged('card'), tagged('cash')]),
    { version: '1', kind: 'cash' },
    '<cash><version>1</version><kind>cash</kind></cash>',
  ],
  ['any', one(Type.Any()), { a: 5n }, '<a xsi:type="xsd:long">5</a>'],
  ['escaped name', Type.Object({ '1 é': text }), { '1 é': '' }, '<_x0031__x0020_é/>'],
  ['escaped text', one(text), { a: '\0_x0000_' }, '<a rt:escaped="true">_x0000__x005F_x0000_</a>'],
  ['text that only looks escaped', one(text), { a: '_x0000_' }, '<a>_x0000_</a>'],
])('%s', (_, schema, value, inside) => expectForm(schema, value, inside));

describe('kinds that TypeBox does not make', () => {
  const string = { kind: 'scalar', scalar: 'string' };
  const field = (name, type = string, more = {}) => ({ name, type, ...more });
  const types = {
    Pet: { kind: 'record', fields: [field('name')] },
    Dog: { kind: 'record', fields: [field('name'), field('breed')] },
  };
  const choice = { kind: 'choice', options: [field('add'), field('text')], text: true };
  const derived = { kind: 'derived', base: 'Pet', subtypes: ['Dog'] };

  test.each([
    [choice, { text: 'x' }, '<text>x</text>'],
    [choice, 'x', '<text_2>x</text_2>'],
    [derived, { name: 'x' }, '<Pet><name>x</name></Pet>'],
    [derived, { $type: 'Dog', name: 'x', breed: 'y' }, '<Dog><name>x</name><breed>y</breed></Dog>'],
    [{ kind: 'list', simple: true, item: { kind: 'scalar', scalar: 'int' } }, [1, 2], '1 2'],
  ])('%#', (root, value, inside) => expectForm(defineSchema({ root, types }), value, inside));

  test('a map may be left out when it is empty', () => {
    const root = { kind: 'record', fields: [field('a', { kind: 'map', value: string }, { emptyWhenAbsent: true })] };
    expect(codec('xml', defineSchema({ root, types })).decode('<value/>')).toStrictEqual({ a: {} });
  });
});

test('escapes can be undone, and give what XML allows', () => {
  const pieces = fc.constantFrom(
    '_',
    'x',
    '_x',
    '_x_',
    '0041',
    '005F',
    ' ',
    ':',
    '\0',
    '\ud800',
    '\udc00',
    '😀',
    '·',
    '\uffff',
  );
  const strings = fc.array(pieces, { maxLength: 6 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(strings, (string) => {
      const name = escapeName(string);
      expect(isNCName(name) && isXmlText(escapeText(string))).toBe(true);
      expect(name === '_x_' ? '' : unescapeText(name)).toBe(string);
      expect(unescapeText(escapeText(string))).toBe(string);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

const Order = Type.Object(
  {
    id: Type.Int32(),
    lines: Type.Array(Type.Object({ price: Type.Decimal() }), { maxItems: 2 }),
    codes: Type.Optional(Type.Array(text, { uniqueItems: true })),
    notes: Type.Optional(Type.Record(Type.RegExp(/^[a-z]$/), Type.Int32(), { maxProperties: 1 })),
    pair: Type.Optional(Type.Tuple([text, text])),
    either: Type.Optional(Type.Union([text, Type.Int32()])),
  },
  { title: 'Order' },
);
const order = (second) => `<Order ${XSI}><id>1</id>\n ${second}</Order>`;
const line = (price) => `<lines><price>${price}</price></lines>`;
const entry = (key, value) => `<entry><key>${key}</key><value>${value}</value></entry>`;

describe('decoding', () => {
  const wire = codec('xml', Order);

  test('takes fields in any order, and gives them in the order of the schema', () => {
    const value = wire.decode(`<Order>${line(1)}<id> 7 </id>${line(2)}</Order>`);
    expect(Object.entries(value)).toStrictEqual([
      ['id', 7],
      ['lines', [{ price: new Decimal('1') }, { price: new Decimal('2') }]],
    ]);
  });

  test('checks the root only when the schema has a name', () => {
    expect(() => wire.decode('<Refund><id>1</id></Refund>')).toThrow(errorLike('invalid', '<Order>, found <Refund>'));
    expect(codec('xml', one(text)).decode('<r><a>00420</a></r>')).toStrictEqual({ a: '00420' });
  });

  test.each([
    [line(1) + line('x'), 'lines[1].price', '"x"', 2, 40],
    ['<lines/>', 'lines[0].price', 'is required', 2, 2],
    [line(1).repeat(3), 'lines', 'at most 2', 1, 1],
    ['<id>2</id>', 'id', 'twice', 2, 2],
    ['<extra/>', 'extra', 'not in the schema; expected id', 2, 2],
    ['<codes xmlns="urn:x"/>', '["{urn:x}codes"]', 'not in the schema', 2, 2],
    ['<codes a="1"/>', 'codes.@a', 'not in the schema', 2, 2],
    ['<codes xsi:nil="true"/>', 'codes', 'does not allow null', 2, 2],
    ['<codes>loose</codes>', 'codes', 'found the text "loose"', 2, 9],
    ['<codes><item>a</item><item>a</item></codes>', 'codes[1]', 'unique', 2, 2],
    ['<codes><item><b/></item></codes>', 'codes[0]', 'found the element <b>', 2, 9],
    [`<notes>${entry('a', 'x')}</notes>`, 'notes.a', '"x"', 2, 28],
    [`<notes>${entry('A', 1)}</notes>`, 'notes', '"A"', 2, 16],
    [`<notes>${entry('a', 1)}${entry('a', 1)}</notes>`, 'notes.a', 'twice', 2, 52],
    [`<notes>${entry('a', 1)}${entry('b', 1)}</notes>`, 'notes', 'at most 1', 2, 2],
    ['<notes><entry><key>a</key></entry></notes>', 'notes', '<key> and then <value>', 2, 9],
    ['<pair><item2/></pair>', 'pair[0]', 'is required', 2, 2],
    ['<either/>', 'either', 'string or int, found none', 2, 2],
    ['<either><string/><int>1</int></either>', 'either', 'a second', 2, 19],
  ])('places the error in %s', (inside, path, reason, line, column) => {
    expect(() => wire.decode(order(inside))).toThrow(errorLike('invalid', reason, { path, line, column }));
  });

  test('refuses content in a nil element, a field among the rest, and anything after the root', () => {
    const open = codec('xml', Type.Object({ a: Type.Optional(nullable(text)) }, { additionalProperties: text }));
    expect(() => open.decode(`<r ${XSI}><a xsi:nil="1">x</a></r>`)).toThrow(errorLike('invalid', 'must be empty'));
    expect(() => open.decode(`<r>${entry('a', 1)}</r>`)).toThrow(errorLike('invalid', 'its own element'));
    expect(() => open.decode('<r/><r/>')).toThrow(errorLike('malformed', 'one root'));
  });

  test('finds every error when asked to', () => {
    const errors = validate('xml', Order, `<Order>\n${line('<b>1</b>')}\n<extra><deep/></extra>\n${line('y')}</Order>`);
    const found = errors.map((error) => `${error.line} ${error.path}`);
    expect(found).toEqual(['1 id', '2 lines[0].price', '3 extra', '4 lines[1].price']);
  });

  test('hands what it does not know to onUnknown', () => {
    const found = [];
    const tolerant = codec('xml', Order, { onUnknown: (field) => found.push(field) });
    const value = tolerant.decode(order('<lines><price unit="EUR">1</price><vat>2</vat></lines>'));
    expect(value).toStrictEqual({ id: 1, lines: [{ price: new Decimal('1') }] });
    expect(found).toMatchObject([
      { path: 'lines[0].price.@unit', line: 2, column: 9, value: 'EUR' },
      { path: 'lines[0].vat', line: 2, column: 36, value: { name: 'vat', children: ['2'] } },
    ]);
  });
});

describe('options', () => {
  test('pretty, prefixes and schemaLocation', () => {
    const prefixes = { i: 'http://www.w3.org/2001/XMLSchema-instance' };
    const wire = codec('xml', one(Type.Array(nullable(text))), { pretty: true, prefixes, schemaLocation: 'a.xsd' });
    expect(markupOf(wire.encode({ a: [' ', null] }))).toBe(
      '\n<value i:noNamespaceSchemaLocation="a.xsd">\n  <a> </a>\n  <a i:nil="true"/>\n</value>\n',
    );
    expect(wire.decode(wire.encode({ a: [' ', null] }))).toStrictEqual({ a: [' ', null] });
  });

  test('charset', () => {
    expect(codec('xml', text, { charset: 'ISO-8859-1' }).decode(Buffer.from('<a>Zoë</a>', 'latin1'))).toBe('Zoë');
  });

  test('plain neither writes nor reads an escape', () => {
    const plain = codec('xml', one(Type.Array(text)), { plain: true });
    expect(() => plain.encode({ a: ['', '\0'] })).toThrow(errorLike('unsupported', 'XML lacks', { path: 'a[1]' }));
    const escaped = textOf(codec('xml', one(Type.Array(text))).encode({ a: ['\0'] }));
    expect(() => plain.decode(escaped)).toThrow(errorLike('invalid', 'not in the schema'));
  });

  test.each(['xml', 'soap'])('%s never writes what maxDepth would refuse to read', (format) => {
    const Nest = Type.Recursive((This) => Type.Union([text, Type.Record(text, This), Type.Array(Type.Any())]));
    for (const [schema, value] of [
      [Nest, { a: { b: '' } }],
      [Nest, [{ '?': [1] }]],
      [undefined, { '?': { '?': [1] } }],
    ]) {
      const model = schema && modelFromTypeBox(schema);
      const outcomes = new Set();
      for (let maxDepth = 0; maxDepth < 12; maxDepth++) {
        const wire = codecFor(format, model, { limits: { maxDepth } });
        const bytes = codecFor(format, model).encode(value);
        const [written, read] = [() => wire.encode(value), () => wire.decode(bytes)].map((step) => {
          try {
            return step() && 'done';
          } catch (error) {
            return error.code;
          }
        });
        expect(read).toBe(written);
        outcomes.add(read);
      }
      expect([...outcomes]).toEqual(['limit', 'done']);
    }
  });
});
