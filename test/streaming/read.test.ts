import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ebcdicPage } from '../../rosetta/text/ebcdic.js';
import { Decimal, readElements, Type } from '../../src/index.js';
import { load, XSI } from '../binding/helpers.js';
import { bank, bankSchema, entry, HEAD, TAIL, TWO_STATEMENTS } from './bank.js';
import { all, assertAsWhole, failureOf, inChunks } from './helpers.js';

const schema = await bankSchema();
const SIZES = [1, 2, 3, 5, 64, 1e6];
const entriesOf = (source, options = {}) => readElements(source, schema, { element: 'Entry', ...options });

test('each element comes with its path and its parent, and the rest is kept', async () => {
  const entries = entriesOf(inChunks(TWO_STATEMENTS, 10));
  const seen = [];
  for await (const { Amount } of entries) seen.push([entries.path, entries.parent.Account, String(Amount)]);
  expect(seen).toEqual([
    ['Bank.Statement[0].Entry[0]', 'A', '1.50'],
    ['Bank.Statement[0].Entry[1]', 'A', '2.00'],
    ['Bank.Statement[1].Entry[0]', 'B', '4'],
  ]);
  expect(entries.rest).toStrictEqual({
    Bank: {
      Id: '7',
      Statement: [
        { page: 1, Account: 'A', Entry: [{ $streamed: 2 }], Total: new Decimal('3.50') },
        { Account: 'B', Entry: [{ $streamed: 1 }], Total: new Decimal('4') },
      ],
    },
  });
});

const DTD = `<!DOCTYPE Bank [<!-- it's > --><!ENTITY e "${entry(9)}"><!ENTITY n '"]>"'><!ATTLIST Entry ref CDATA "a>b">]>`;

test.each([
  ['markup that holds tags', bank(`<!--> </Entry> --><?p > ?>${entry(1, '<![CDATA[</Entry>]] >]]]><!-- <a> -->')}`)],
  ['quotes', bank(`<Entry ref="/>'"><Amount>1</Amount><Note/></Entry ><Entry\nref='">'><Amount>2</Amount></Entry>`)],
  ['a DTD with entities', `<?xml version="1.0"?>${DTD}${bank(`&e;${entry(1, '&n;')}&e;&e;`)}<!-- end -->\n`],
  ['no elements', bank('')],
])('chunks may end anywhere in %s', async (_, xml) => {
  for (const size of SIZES) expect(await assertAsWhole(schema, 'Entry', xml, size)).toEqual([]);
});

test.each([
  ['nothing', ''],
  ['other text', '{"a": 1}'],
  ['another root', '<Other><a/></Other>'],
  ['a bad header', '<Bank><Statement page="x"><Entry/></Statement></Bank>'],
  ['bad elements among good ones', bank(`\r\n${entry('x')}\r\n${entry(1)}\r\n<Odd><Entry/></Odd>é ${entry('y')}`)],
  ['a bad total', `${HEAD}${entry(1)}\n<Total>x</Total></Statement></Bank>`],
  ['a missing end tag', bank(`<Entry><Amount>1</Entry>${entry(1)}`)],
  ['a missing quote', bank(`<Entry ref="a>${entry(1)}`)],
  ['an open comment', bank(`${entry(1)}<!-- ${entry(1)}`)],
  ['a cut', HEAD + entry(1).slice(0, -3)],
  ['a second root', bank('') + bank('')],
  ['half a character at the end', Buffer.from(`${bank('')}\n€`).subarray(0, -1)],
  ['an unknown encoding', Buffer.from(`<?xml version="1.0" encoding="none"?>${bank('')}`)],
])('%s gives the errors, lines and paths that it gives without a stream', async (_, xml) => {
  for (const size of SIZES) expect(await assertAsWhole(schema, 'Entry', xml, size)).not.toEqual([]);
});

test.each([
  ['\uFFFF', 'utf8', /U\+FFFF is not allowed/],
  ['é', 'latin1', /not valid UTF-8/],
] as const)('a bad character (%s) is placed exactly, in the element that holds it', async (note, encoding, reason) => {
  const bytes = Buffer.from(bank(`${entry(1)}\r\n\r\n${entry(1, note)}`), encoding);
  for (const size of SIZES) {
    const error = await failureOf(entriesOf(inChunks(bytes, size)));
    expect(error).toMatchObject({ code: 'malformed', path: 'Bank.Statement[0].Entry[1]', line: 3, column: 32 });
    expect(error.reason).toMatch(reason);
  }
});

test('a document that is cut or changed anywhere reads as it does without a stream', async () => {
  const insertion = fc.constantFrom('', '<', '>', '"', '/', '&', '<a>', '</Entry>', '<!--', '<![CDATA[', '\r\n', '<?p');
  const edit = fc.tuple(fc.nat(TWO_STATEMENTS.length), fc.nat(12), insertion, fc.integer({ min: 1, max: 40 }));
  await fc.assert(
    fc.asyncProperty(edit, async ([at, length, inserted, size]) => {
      const xml = TWO_STATEMENTS.slice(0, at) + inserted + TWO_STATEMENTS.slice(at + length);
      await assertAsWhole(schema, 'Entry', xml, size);
    }),
    { seed: 9, numRuns: 400 },
  );
});

const declared = (charset: string, note: string) =>
  `<?xml version="1.0" encoding="${charset}"?>${bank(entry(1, note))}`;

test.each([
  ['utf-8', 'é€😀', { addBOM: true }],
  ['utf-16le', 'é€😀', { addBOM: true }],
  ['utf-16be', 'é€😀', {}],
  ['utf-32be', 'é€😀', { addBOM: true }],
  ['windows-1252', 'é€', {}],
  ['shift_jis', '見本ソ表', {}],
  ['big5-hkscs', '見𠄌Ê̄本', {}],
  ['gb18030', '见😀\uFFFD本', {}],
])('%s is read in chunks of any size', async (charset, note, options) => {
  const bytes = iconv.encode(declared(charset, note), charset, options);
  for (const size of SIZES) expect(await all(entriesOf(inChunks(bytes, size)))).toMatchObject([{ Note: note }]);
});

test('so are an encoding with shifts, and EBCDIC', async () => {
  const shifted = Buffer.from(declared('ISO-2022-JP', '\x1b$B8+K\\\x1b(B'), 'latin1');
  expect(await all(entriesOf(inChunks(shifted, 1)))).toMatchObject([{ Note: '見本' }]);
  const ebcdic = ebcdicPage(37).encode(bank(entry(1, 'é')));
  expect(await all(entriesOf(inChunks(ebcdic, 3), { charset: 'IBM037' }))).toMatchObject([{ Note: 'é' }]);
});

/** A document without an end, which counts the chunks taken and notes being closed. */
function endless(start: string, repeated: string) {
  const source = {
    taken: 0,
    isClosed: false,
    *[Symbol.iterator]() {
      try {
        yield Buffer.from(start);
        for (const chunk = Buffer.from(repeated); ; source.taken++) yield chunk;
      } finally {
        source.isClosed = true;
      }
    },
  };
  return source;
}

test('no more is read than is needed, and leaving the loop closes the source', async () => {
  const source = endless(HEAD, entry(1));
  let count = 0;
  for await (const _ of entriesOf(source)) if (++count === 3) break;
  expect(source).toMatchObject({ taken: 2, isClosed: true });
});

test('a missing end tag is found without reading on to the limit', async () => {
  const source = endless(`${HEAD}\n<Entry><Amount>1</Entry>`, entry(1).repeat(1000));
  expect(await failureOf(entriesOf(source))).toMatchObject({ code: 'malformed', line: 2, column: 17 });
  expect(source.taken).toBeLessThan(40);
});

test('an element larger than the first look at it is read whole', async () => {
  const note = 'x'.repeat(3e6);
  const [{ Note }] = await all(entriesOf(inChunks(bank(entry(1, note)), 50_000)));
  expect(Note === note).toBe(true);
});

test.each([
  ['<!--', 'x', /before the root/],
  [`${HEAD}<!--`, 'x', /a text or a tag/],
  [`${HEAD}<Entry><Note>`, 'x', /the element <Entry>/],
  ['<Bank><Id>1</Id>', `<Statement><Account>A</Account><Total>0</Total></Statement>`, /what is not streamed/],
])('maxBytes bounds what is held after %s', async (start, repeated, reason) => {
  const source = endless(start, repeated);
  const error = await failureOf(entriesOf(source, { limits: { maxBytes: 500 } }));
  expect([error.code, source.isClosed]).toEqual(['limit', true]);
  expect(error.reason).toMatch(reason);
});

test('maxBytes does not bound the document', async () => {
  const xml = HEAD + `\n  ${entry(1)}`.repeat(500) + TAIL;
  expect(await all(entriesOf(inChunks(xml, 100), { limits: { maxBytes: 500 } }))).toHaveLength(500);
});

test('tolerant decoding passes on unknown elements at any level', async () => {
  const unknown = [];
  const xml = bank(`<Odd><a>1</a></Odd>\n<Entry><Amount>1</Amount><New/></Entry>`);
  await all(entriesOf(inChunks(xml, 3), { onUnknown: (field) => unknown.push(field) }));
  expect(unknown).toMatchObject([
    { path: 'Bank.Statement[0].Odd', line: 1, value: { name: 'Odd', children: [{ name: 'a', children: ['1'] }] } },
    { path: 'Bank.Statement[0].Entry[0].New', line: 2, column: 26 },
  ]);
});

test('ordered, mixed, nested and retyped content keeps its order and its types', async () => {
  const folders = await load(`
    <xs:element name="f" type="F" nillable="true"/>
    <xs:complexType name="F" mixed="true"><xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element ref="f"/><xs:element name="n" type="xs:decimal" nillable="true"/><xs:element name="o" type="xs:decimal"/>
    </xs:choice></xs:complexType>
    <xs:complexType name="G" mixed="true"><xs:complexContent>
      <xs:extension base="F"><xs:attribute name="g" type="xs:int"/></xs:extension>
    </xs:complexContent></xs:complexType>`);
  const xml = `<f ${XSI}><n>1</n><n xsi:type="xs:int">2</n>text<f xsi:type="G" g="1"><n xsi:nil="1"/><f/></f><f xsi:nil="1"/><o xsi:type="xs:int">3</o><n>4</n></f>`;
  for (const size of SIZES) expect(await assertAsWhole(folders, 'n', xml, size)).toEqual([]);
});

test('the element must be one that repeats, and be named without doubt', async () => {
  const list = (type: string) =>
    `<xs:complexType><xs:sequence><xs:element name="item" type="${type}" maxOccurs="9"/></xs:sequence></xs:complexType>`;
  const two = await load(`<xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="a">${list('xs:int')}</xs:element><xs:element name="b">${list('xs:string')}</xs:element>
  </xs:sequence></xs:complexType></xs:element>`);
  expect(() => entriesOf([], { element: 'Total' })).toThrow(
    'no repeating element Total; choose from Statement or Entry',
  );
  expect(() => entriesOf([], { element: undefined })).toThrow('must be Name or Parent/Name');
  expect(() => readElements([], two, { element: 'item' })).toThrow('choose from a/item or b/item');
  expect(() => readElements([], Type.Object({}), { element: 'item' })).toThrow('needs a schema from an XSD');
  const xml = '<r><a><item>1</item></a><b><item>x</item></b></r>';
  expect(await all(readElements(Buffer.from(xml), two, { element: 'b/{}item' }))).toEqual(['x']);
  await assertAsWhole(two, 'a/item', xml, 4);
});

test.each(['bank.xml', new URL('file:///bank.xml'), undefined])('%s is no stream of bytes', async (source) => {
  await expect(async () => all(entriesOf(source))).rejects.toMatchObject({
    code: 'config',
    message: expect.stringContaining('such as createReadStream(path)'),
  });
});
