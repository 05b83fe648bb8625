import { expect, test } from 'vitest';
import { faultOf } from '../text/fault-of.js';
import { contentOf, elementOf, open } from './content.js';

const withSubset = (subset, root = '<a>&e;</a>') => `<!DOCTYPE a [${subset}]>\n${root}`;
const chain = (length, uses, last) =>
  Array.from({ length }, (_, index) => `<!ENTITY e${index || ''} "${`&e${index + 1};`.repeat(uses)}">`).join('') +
  `<!ENTITY e${length} "${last}">`;

test('entities expand into the text around them, and their markup takes the namespaces there', () => {
  const text = withSubset('<!ENTITY f "F"><!ENTITY e "1<b k=\'&f;\'/>2&f;">', '<a xmlns="u">0&e;3</a>');
  expect(contentOf(text)).toEqual(['{u}a', {}, '01', ['{u}b', { k: 'F' }], '2F3']);
});

test('a CR that an entity got from a reference stays in text, and is a space in an attribute', () => {
  const text = withSubset('<!ENTITY e "&#13;&#10;\r\n">', '<a k="&e;">&e;</a>');
  expect(contentOf(text)).toEqual(['a', { k: '   ' }, '\r\n\n']);
});

test('defaults are supplied, namespaces too, and tokens are collapsed', () => {
  const subset = '<!ATTLIST a xmlns CDATA #FIXED "u" d CDATA " x " g CDATA "no" t IDREFS #IMPLIED>';
  expect(contentOf(withSubset(subset, '<a t=" x  y " g="yes"/>'))).toEqual(['{u}a', { d: ' x ', g: 'yes', t: 'x y' }]);
});

test('an external DTD is passed over, and unparsed entities are recorded', () => {
  const reader = open('<!DOCTYPE a PUBLIC "-//A//EN" "absent.dtd" [<!ENTITY logo SYSTEM "l.png" NDATA png>]><a/>');
  reader.finish();
  expect([...reader.unparsedEntities]).toEqual(['logo']);
});

test('reading an element again, from inside an entity, does not count its entities twice', () => {
  const reader = open(withSubset('<!ENTITY f "12345"><!ENTITY e "<b>&f;</b>">'), {
    limits: { maxEntityExpansion: 15 },
  });
  reader.next();
  reader.next();
  const mark = reader.mark();
  reader.finish();
  reader.rewind(mark);
  expect(elementOf(reader)).toEqual(['b', {}, '12345']);
});

test.each([
  ['<!ENTITY e SYSTEM "absent.txt">', /external entities are never read/],
  ['<!ENTITY e SYSTEM "l.png" NDATA png>', /unparsed/],
  ['<!ENTITY e "&f;"><!ENTITY f "&e;">', /&e; refers to itself/],
  ['<!ENTITY e "<b>">', /not closed, in the entity &e;/],
  ['<!ENTITY e "</a><a>">', /no start tag, in the entity &e;/],
  ['<!ENTITY e "<b">', /in the entity &e;/],
  ['<!ENTITY f "&#60;"><!ENTITY e "<b k=\'&f;\'/>">', /"<" is not allowed/],
])('refuses to expand %s, at the reference', (subset, reason) => {
  const error = faultOf(() => contentOf(withSubset(subset)));
  expect(error).toMatchObject({ code: 'malformed', line: 2, column: 4, reason: expect.stringMatching(reason) });
});

test.each([
  ['<!ENTITY % p SYSTEM "absent.dtd">%p;', /external entities are never read/],
  ['<!ENTITY % p "&#37;p;">%p;', /refers to itself/],
  ['<!ENTITY % p "x"><!ENTITY e "%p;">', /"%" is not allowed/],
  ['<!ELEMENT a (b, c | d)>', /both/],
  ['<!ELEMENT a (#PCDATA | b)>', /mixed content/],
  ['<!ATTLIST a b TEXT #IMPLIED>', /attribute type/],
  ['<![INCLUDE[]]>', /a declaration/],
])('refuses the subset %s', (subset, reason) => {
  expect(faultOf(() => open(withSubset(subset)))).toMatchObject({
    code: 'malformed',
    reason: expect.stringMatching(reason),
  });
});

test.each([
  ['entities that multiply', withSubset(chain(10, 10, 'ha'))],
  ['empty entities that multiply', withSubset(chain(30, 10, ''))],
  ['entities that multiply in an attribute', withSubset(chain(10, 10, 'ha'), '<a k="&e;"/>')],
  ['a long entity used often', withSubset(chain(1, 2000, 'x'.repeat(2000)))],
  ['a long chain of entities', withSubset(chain(1000, 1, 'x'))],
  [
    'a long default used often',
    withSubset(`<!ATTLIST b k CDATA "${'x'.repeat(5000)}">`, `<a>${'<b/>'.repeat(5000)}</a>`),
  ],
])('limits %s', (_, text) => {
  expect(faultOf(() => contentOf(text))).toMatchObject({ code: 'limit', line: 2 });
});

test('a content model may nest deeper than the call stack', () => {
  const model = `${'('.repeat(100_000)}b${')'.repeat(100_000)}`;
  expect(contentOf(withSubset(`<!ELEMENT a ${model}>`, '<a/>'))).toEqual(['a', {}]);
});
