import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile as compileOracle } from 'xspattern';
import { backtracksSafely } from '../../rosetta/simple/pattern/backtracking.js';
import { Matcher } from '../../rosetta/simple/pattern/matcher.js';
import { UNICODE_BLOCKS } from '../../rosetta/simple/pattern/unicode-blocks.js';
import { parseXsdPattern, XSD_FLAGS } from '../../rosetta/simple/pattern/xsd-parser.js';

const xsd = (source) => new Matcher({ dialect: 'xsd', source });
const words = (text) => text.split(' ');

function patternsOf(atoms, quantifiers) {
  const quantifier = fc.constantFrom('', '', '', ...words(quantifiers));
  const branches = (atom) => {
    const piece = fc.tuple(atom, quantifier).map((parts) => parts.join(''));
    const branch = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
    return fc.array(branch, { minLength: 1, maxLength: 2 }).map((options) => options.join('|'));
  };
  const leaf = fc.constantFrom(...words(atoms));
  const orGroup = (inner) =>
    fc.oneof(
      leaf,
      branches(inner).map((body) => `(${body})`),
    );
  return branches(orGroup(orGroup(leaf)));
}

const textsOf = (characters) =>
  fc.array(fc.string({ unit: fc.constantFrom(...characters), maxLength: 6 }), { minLength: 25, maxLength: 25 });

const CLASSES = String.raw`. ^ $ - 😀 \. \n \d \D \s \S \w \W \i \I \c \C \p{Lu} \P{L} \p{IsBasicLatin} \P{IsGreek} [^a] [a-] [\^$] [^\s\d] [\w-[a]] [^a-[\d]] [a-z-[a-c-[b]]] [\S-[\P{L}]] [^\W] [&&a] [😀-😎]`;

test.each([
  ['structure', 'a b c [ab]', 'aabc'],
  ['classes', CLASSES, 'abA1٣ \n-^$&_:.éλ😀'],
])('XSD patterns agree with xspattern: %s', (_, atoms, characters) => {
  fc.assert(
    fc.property(patternsOf(atoms, '? * + {2} {0,2} {2,3} {2,} {0}'), textsOf(characters), (source, texts) => {
      const matcher = xsd(source);
      const verdicts = texts.map(compileOracle(source));
      expect(texts.map((text) => matcher.test(text))).toEqual(verdicts);
      expect(texts.map((text) => matcher.automaton.test(text))).toEqual(verdicts);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each(['', 'u', 'is', 'iu', 'g', 'm', 'y'])('JavaScript patterns with the flags %j agree with RegExp', (flags) => {
  const atoms = String.raw`a b . 😀 \d \W \x61 \ud83d\ude00 (?:\u{61}) \p{L} [^a] [\]a] [] [^] (?:a|b) (?:a\b) (?:(?=a)) (?:a$)`;
  const anchored = fc.tuple(fc.constantFrom('', '^'), patternsOf(atoms, '? * +? {2} {1,2}'), fc.constantFrom('', '$'));
  fc.assert(
    fc.property(anchored, textsOf('aabA1\n]😀'), (parts, texts) => {
      const source = parts.join('');
      const matcher = new Matcher({ dialect: 'ecma', source, flags });
      const verdicts = texts.map((text) => new RegExp(source, flags).test(text));
      expect(texts.map((text) => matcher.test(text))).toEqual(verdicts);
      expect(texts.map((text) => (matcher.automaton ?? matcher).test(text))).toEqual(verdicts);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('blocks start and end where xspattern has them', () => {
  // Unicode has since moved the ends of these, and xspattern has no surrogates.
  const changed = /Surrogates|^PrivateUse$|Specials|Forms-B|HangulSyllables|IdeographsExtension/;
  for (const [name, range] of Object.entries(UNICODE_BLOCKS).filter(([name]) => !changed.test(name))) {
    const [first, last] = range.split('-').map((hex) => Number.parseInt(hex, 16));
    const edges = [Math.max(first - 1, 0), first, last, last + 1].map((code) => String.fromCodePoint(code));
    const source = `\\p{Is${name}}`;
    expect(
      edges.map((edge) => xsd(source).test(edge)),
      name,
    ).toEqual(edges.map(compileOracle(source)));
  }
});

test('a hyphen that makes no range stands for itself', () => {
  expect([...'a-_^'].map((text) => xsd('[a-z0-9-_]').test(text))).toEqual([true, true, true, false]);
});

test.each([
  ...words(
    String.raw`( ) a** a+? *a a{ a{,2} a{2,1} [ [] [^] [b-a] [a-\d] [[a]] [a-[b]c] ] \ \b \1 \$ \p \p{Xx} \p{IsNowhere} (?:a)`,
  ),
])('%s is a schema error', (source) => {
  expect(() => xsd(source)).toThrow(expect.objectContaining({ name: 'RosettaError', code: 'schema' }));
});

test('a pattern nested past all use is a schema error', () => {
  expect(() => xsd('('.repeat(10_000))).toThrow('nested too deeply');
});

test('a bad JavaScript pattern is a schema error', () => {
  expect(() => new Matcher({ dialect: 'ecma', source: '(' })).toThrow(expect.objectContaining({ code: 'schema' }));
});

test.each(words(String.raw`[A-Z]{3} [A-Z]{2}[0-9]{2}[a-zA-Z0-9]{1,30} \d+(\.\d+)? [a-z]+(-[a-z]+)* .{1,100000}`))(
  '%s runs on RegExp',
  (source) => expect(backtracksSafely(parseXsdPattern(source), XSD_FLAGS)).toBe(true),
);

test.each(['(A+)+', '([A-Z]+ ?)*', '(A|AA)*', '(A*)*', 'A*A*A*A*A*', '(A?){20000}', '([A-Z]{1,35} ?){1,1000}'])(
  '%s does not backtrack',
  (source) => {
    const text = 'A'.repeat(10_000);
    expect(backtracksSafely(parseXsdPattern(source), XSD_FLAGS)).toBe(false);
    for (const matcher of [xsd(source), new Matcher({ dialect: 'ecma', source: `^${source}$` })]) {
      expect([matcher.test(text), matcher.test(`${text}!`)]).toEqual([true, false]);
    }
  },
);

test('a text too long for the stack of RegExp is matched', () => {
  expect(xsd('(a|bc)*').test('abc'.repeat(5_000_000))).toBe(true);
});
