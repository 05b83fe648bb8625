import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCarefully } from '../../rosetta/engines/json/careful-parser.js';
import { settingsFrom } from '../../rosetta/options.js';
import { decode, encode } from '../../src/index.js';
import { expectSame, failureOf, textOf } from '../rollout/helpers.js';

const RUNS = { seed: 8259, numRuns: 1000 };

it('writes a native value as JSON.stringify does', () => {
  const value = { z: [1, 0.1, 1e20, 1e21, 2 ** 53, null, true], a: 'é\0\ud800"', constructor: {} };
  expect(textOf(encode('json', value))).toBe(JSON.stringify(value));
  expect(textOf(encode('json', value, { pretty: true }))).toBe(JSON.stringify(value, null, 2));
});

it.each<[string, unknown]>([
  ['9007199254740991', 9007199254740991],
  ['9007199254740992', 2 ** 53],
  ['9007199254740993', 9007199254740993n],
  ['-9007199254740993', -9007199254740993n],
  ['1152921504606847000', 1152921504606847000n],
  ['1152921504606846976', 2n ** 60n],
  ['1000000000000000000000', 10n ** 21n],
  ['1'.padEnd(400, '0'), 10n ** 399n],
  ['1e21', 1e21],
  ['1.152921504606847e18', 2 ** 60],
  ['-0', -0],
])('reads %s without changing an integer', (text, value) => {
  expectSame(decode('json', `{"n":[${text}]}`), { n: [value] });
});

it('tags a number whose usual digits are those of another integer', () => {
  expect(textOf(encode('json', 2 ** 60))).toBe('{"$rt":"number","v":"1152921504606847000"}');
});

it('refuses a number that would become infinite', () => {
  expect(failureOf(() => decode('json', '{"n":1e400}'))).toMatchObject({ code: 'unsupported', path: 'n' });
});

it('takes the last of two equal keys', () => {
  expect(decode('json', '{"a":1,"a":2}')).toEqual({ a: 2 });
});

it.each([
  ['', 1, 1, 'expected a value, found the end of the text'],
  ['{\n  "a": 1,\n}', 3, 1, 'expected a key in double quotes, found "}"'],
  ['[1,\r\n 2 3]', 2, 4, 'expected "," or "]", found "3"'],
  ['{"💶" 1}', 1, 6, 'expected ":", found "1"'],
  ['[01]', 1, 3, 'expected "," or "]", found "1"'],
  ['[NaN]', 1, 2, 'expected a value, found "N"'],
  ['"a\\x"', 1, 3, 'expected an escape such as \\n or \\u00e9, found "\\\\x\\""'],
  ['"a\nb"', 1, 3, 'expected the rest of a string, with control characters escaped, found "\\n"'],
  ['{} {}', 1, 4, 'expected the end of the text, found "{"'],
])('says where %j goes wrong', (text, line, column, reason) => {
  expect(failureOf(() => decode('json', text))).toMatchObject({ code: 'malformed', line, column, reason });
});

it('reads the encodings that files are saved in, and refuses wrong bytes', () => {
  expect(decode('json', Buffer.from('\ufeff"Zoë"'))).toBe('Zoë');
  expect(decode('json', Buffer.from('\ufeff"Zoë"', 'utf16le'))).toBe('Zoë');
  expect(decode('json', Buffer.from('"Zoë"', 'latin1'), { charset: 'ISO-8859-1' })).toBe('Zoë');
  expect(failureOf(() => decode('json', Buffer.from('"Zoë"', 'latin1'))).code).toBe('malformed');
});

it.each([257, 5_000_000])('refuses %i levels of nesting', (depth) => {
  expect(failureOf(() => decode('json', '['.repeat(depth) + ']'.repeat(depth))).code).toBe('limit');
});

it('has a careful parser that agrees with JSON.parse on damaged texts', () => {
  const piece = fc.constantFrom(...'{}[]:,"\\ \n-+.0eEu1t', '');
  const outcome = (parse: () => unknown) => {
    try {
      return JSON.stringify(parse(), (_, item) => (typeof item === 'bigint' ? Number(item) : item));
    } catch (error) {
      return error instanceof SyntaxError ? 'malformed' : (error as { code: string }).code;
    }
  };
  const agrees = (json: string, place: number, cut: number, insert: string) => {
    const at = place % json.length;
    const text = json.slice(0, at) + insert + json.slice(at + cut);
    const ours = outcome(() => parseCarefully(text, settingsFrom().limits, false));
    fc.pre(ours !== 'unsupported');
    expect(ours).toBe(outcome(() => JSON.parse(text)));
  };
  fc.assert(fc.property(fc.json(), fc.nat(), fc.nat(1), piece, agrees), RUNS);
});
