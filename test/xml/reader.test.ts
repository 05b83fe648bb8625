import { describe, expect, test } from 'vitest';
import { XML_NAMESPACE } from '../../rosetta/xml/names.js';
import { END, EOF, START, TEXT } from '../../rosetta/xml/reader.js';
import { readTree } from '../../rosetta/xml/tree.js';
import { faultOf } from '../text/fault-of.js';
import { contentOf, elementOf, open } from './content.js';

function onStartOf(name, text) {
  const reader = open(text);
  while (reader.next() !== START || reader.name !== name);
  return reader;
}

const repeated = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

describe('tokens', () => {
  test('come with their depth and position', () => {
    const reader = open('<?xml version="1.1"?>\r\n<a>é<b/>\n</a >');
    const tokens = Array.from({ length: 7 }, () => [reader.next(), reader.depth, ...Object.values(reader.position())]);
    expect(tokens).toEqual([
      [START, 1, 2, 1],
      [TEXT, 1, 2, 4],
      [START, 2, 2, 5],
      [END, 2, 2, 5],
      [TEXT, 1, 2, 9],
      [END, 1, 3, 1],
      [EOF, 0, 3, 6],
    ]);
  });

  test('text is whole and never empty', () => {
    expect(contentOf('<a>1<!--c-->2<![CDATA[<3>]]><?p?>&#52;&amp;<b/><![CDATA[]]></a>')).toEqual([
      'a',
      {},
      '12<3>4&',
      ['b', {}],
    ]);
  });

  test('literal line ends and white space are normalised, and references are not', () => {
    expect(contentOf('<a b="1\r\n2\t3&#10;">x\r\ny\rz&#13;</a>')).toEqual(['a', { b: '1 2 3\n' }, 'x\ny\nz\r']);
  });

  test('nextTag passes over blank text only', () => {
    const reader = onStartOf('a', '<a> <!--c--> <b/> x </a>');
    expect([reader.nextTag(), reader.nextTag(), reader.nextTag(), reader.text]).toEqual([START, END, TEXT, ' x ']);
  });

  test('nextTag keeps the blanks around a comment when text follows it', () => {
    const reader = onStartOf('a', '<a> <!--c--> <?p?>\r\n<![CDATA[x]]><!--d--> </a>');
    expect([reader.nextTag(), reader.text, reader.nextTag()]).toEqual([TEXT, '  \nx ', END]);
  });

  test('readText stops on the end tag, or on a child', () => {
    const reader = onStartOf('a', '<a>before<b> x </b><c/></a>');
    expect([reader.readText(), reader.name, reader.text]).toEqual([undefined, 'b', 'before']);
    expect([reader.readText(), reader.next(), reader.readText(), reader.name]).toEqual([' x ', START, '', 'c']);
  });

  test('skipTo reads on to an end tag, and stays there', () => {
    const reader = onStartOf('c', '<a><b><c><b/></c>x</b><d/></a>');
    reader.skipTo(2);
    reader.skipTo(2);
    expect([reader.name, reader.depth, reader.next(), reader.name]).toEqual(['b', 2, START, 'd']);
  });

  test('rewind goes back to a start tag, with its scope, from anywhere', () => {
    const reader = onStartOf('b', '<a><x xmlns:p="urn:1"><p:b k="v"><p:c/></p:b></x><y xmlns:p="urn:2"><z/></y></a>');
    const mark = reader.mark();
    const first = elementOf(reader);
    while (reader.name !== 'z') reader.next();
    reader.rewind(mark);
    expect(elementOf(reader)).toEqual(first);
    expect([reader.next(), reader.name]).toEqual([END, 'x']);
    reader.finish();
  });
});

describe('namespaces', () => {
  test('apply to elements, and to attributes with a prefix', () => {
    expect(contentOf('<a p:k="1" k="2" xml:lang="en" xmlns="urn:d" xmlns:p="urn:p"><b xmlns=""/><c/></a>')).toEqual([
      '{urn:d}a',
      { '{urn:p}k': '1', k: '2', [`{${XML_NAMESPACE}}lang`]: 'en' },
      ['b', {}],
      ['{urn:d}c', {}],
    ]);
  });

  test('last through the end tag and no further', () => {
    const reader = onStartOf('b', '<a><b xmlns:p="urn:p">x</b>y</a>');
    reader.readText();
    expect([reader.resolvePrefix('p'), reader.declarations]).toEqual(['urn:p', { p: 'urn:p' }]);
    reader.next();
    expect([reader.resolvePrefix('p'), reader.resolvePrefix('')]).toEqual([undefined, '']);
  });

  test('and attributes may be many more than the name table holds', () => {
    const attributes = repeated(30_000, (index) => ` xmlns:p${index}="urn:${index}" p${index}:k="${index}"`);
    const [, read] = contentOf(`<a${attributes}></a>`);
    expect([Object.keys(read).length, read['{urn:29999}k']]).toEqual([30_000, '29999']);
    expect(faultOf(() => contentOf(`<a${attributes} xmlns:q="urn:7" q:k=""/>`)).reason).toMatch(/\{urn:7\}k.*twice/);
  });
});

describe('encodings', () => {
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>Zoë</a>`;

  test.each([
    ['the declaration', Buffer.from(declared('ISO-8859-1'), 'latin1'), undefined],
    ['the charset over the declaration', Buffer.from(declared('UTF-8'), 'latin1'), 'ISO-8859-1'],
    ['the mark over both', Buffer.from(`\uFEFF${declared('ISO-8859-1')}`), 'windows-1252'],
    ['UTF-16 under a stale declaration', Buffer.from(declared('UTF-8'), 'utf16le'), undefined],
    ['UTF-8 that calls itself UTF-16', Buffer.from(declared('utf-16')), undefined],
    ['a string as it is', `\uFEFF${declared('Shift_JIS')}`, undefined],
  ])('takes %s', (_, input, charset) => {
    expect(contentOf(input, { charset })).toEqual(['a', {}, 'Zoë']);
  });

  test('wrong bytes are an error with a place', () => {
    const error = faultOf(() => contentOf(Buffer.from('<a>\nZoë</a>', 'latin1')));
    expect(error).toMatchObject({
      code: 'malformed',
      line: 2,
      column: 3,
      reason: expect.stringMatching(/UTF-8.*0xEB/),
    });
  });
});

test.each([
  ['', 1, /root element, found the end/],
  ['{"a":1}', 1, /root element, found "\{"/],
  [' <?xml version="1.0"?><a/>', 2, /very start/],
  ['<?xml encoding="UTF-8"?><a/>', 1, /declaration must be like/],
  ['<?xml version="2.0"?><a/>', 1, /declaration must be like/],
  ['<a/><b/>', 5, /one root/],
  ['<a/>x', 5, /nothing after the root/],
  ['<a><b>x', 8, /expected <\/b>, found the end/],
  ['<a></ab>', 4, /expected <\/a>, found <\/ab>/],
  ['<a></a b>', 8, /to close the end tag/],
  ['<a>1 < 2</a>', 7, /write "&lt;"/],
  ['<a>R & D</a>', 7, /write "&amp;"/],
  ['<a>?x=1&y=2</a>', 10, /";" after "&y"/],
  ['<a>&nbsp;</a>', 4, /"&nbsp;" is not declared/],
  ['<a>]]></a>', 4, /"\]\]>" is not allowed/],
  ['<a>\x01</a>', 4, /U\+0001/],
  ['<a>é\uFFFF</a>', 5, /U\+FFFF/],
  ['<a>\uD800</a>', 4, /U\+D800/],
  ['<a><!--\x0B--></a>', 8, /U\+000B/],
  ['<a>&#0;</a>', 4, /not allowed in XML/],
  ['<a>&#x110000;</a>', 4, /not allowed in XML/],
  ['<a>&#X41;</a>', 4, /character reference must be/],
  ['<a><!-- -- --></a>', 9, /"--" is not allowed/],
  ['<a><![CDATA[x</a>', 13, /never closed/],
  ['<1a/>', 2, /element name/],
  ['<a:b:c/>', 2, /"prefix:name"/],
  ['<a b/>', 5, /"=" after the attribute "b"/],
  ['<a b=1/>', 6, /in quotes/],
  ['<a b="1"c="2"/>', 9, /white space/],
  ['<a b="<"/>', 7, /"<" is not allowed/],
  ['<a b="1" b="2"/>', 1, /"b" appears twice/],
  ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 1, /"\{u\}b" appears twice/],
  ['<a xmlns="u" xmlns="u"/>', 14, /"xmlns" appears twice/],
  ['<p:a/>', 1, /"p" is not declared/],
  ['<a p:b=""/>', 1, /"p" is not declared/],
  ['<a xmlns:p=""/>', 4, /needs a namespace/],
  ['<a xmlns:xml="u"/>', 4, /only to each other/],
  [`<a xmlns="${XML_NAMESPACE}"/>`, 4, /only to each other/],
  ['<a xmlns:xmlns="u"/>', 4, /reserved/],
])('refuses %j', (text, column, reason) => {
  const error = faultOf(() => contentOf(text));
  expect(error).toMatchObject({ code: 'malformed', line: 1, column, reason: expect.stringMatching(reason) });
});

test('elements may nest to the limit and no deeper', () => {
  const options = { limits: { maxDepth: 2 } };
  expect(contentOf('<a><b/></a>', options)).toEqual(['a', {}, ['b', {}]]);
  expect(faultOf(() => contentOf('<a><b><c/></b></a>', options))).toMatchObject({ code: 'limit', column: 7 });
});

test('a tree keeps places, text and scope', () => {
  const root = readTree(open('<a xmlns:p="urn:p">x\n<b k="v" xmlns="urn:d"/>y</a>'));
  const [child] = root.children;
  expect(root).toMatchObject({ name: 'a', text: 'x\ny', declarations: { p: 'urn:p' } });
  expect(child).toMatchObject({ namespace: 'urn:d', position: { line: 2, column: 1 }, attributes: [{ value: 'v' }] });
  expect(['p', '', 'constructor'].map((prefix) => child.resolvePrefix(prefix))).toEqual(['urn:p', 'urn:d', undefined]);
  expect(faultOf(() => readTree(open('<a/><b/>'))).code).toBe('malformed');
});
