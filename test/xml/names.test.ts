import { expect, test } from 'vitest';
import {
  expandedName,
  isBlank,
  isName,
  isNCName,
  isNmtoken,
  isXmlText,
  splitExpandedName,
} from '../../rosetta/xml/names.js';

test.each([
  ['a-1.b', true, true, true],
  ['é\u0301·\u{10000}', true, true, true],
  ['a:b', false, true, true],
  ['1a', false, false, true],
  ['', false, false, false],
  ['a b', false, false, false],
  ['a\n', false, false, false],
  ['a×', false, false, false],
  ['a\uD800', false, false, false],
  ['a\u{F0000}', false, false, false],
])('%j as an NCName, a Name and a token', (text, ...verdicts) => {
  expect([isNCName(text), isName(text), isNmtoken(text)]).toEqual(verdicts);
});

test('text is XML only if every character is', () => {
  expect(isXmlText('\t\n\r \x7F\uFFFD😀')).toBe(true);
  expect(['\0', '\x1F', '\uFFFE', '\uFFFF', '\uD800', '\uDC00\uD800'].filter(isXmlText)).toEqual([]);
});

test('only four characters are blank', () => {
  expect(['', ' \t\r\n', '\xA0', '\f'].map(isBlank)).toEqual([true, true, false, false]);
});

test.each(['', 'urn:a', 'urn:{odd}'])('an expanded name in %j splits again', (namespace) => {
  expect(splitExpandedName(expandedName(namespace, 'n'))).toEqual({ namespace, name: 'n' });
});
