import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { decodeText, decodeUtf8, toUtf8 } from '../../rosetta/text/decode.js';
import { Locator, positionAt } from '../../rosetta/text/position.js';
import { faultOf } from './fault-of.js';

const TEXT = '["Zoë", "日本", "😀", "\uFFFD"]';
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('%s', (encoding) => {
  const bare = iconv.encode(TEXT, encoding);
  const marked = iconv.encode(TEXT, encoding, { addBOM: true });

  test('is recognised with or without a byte-order mark', () => {
    expect(decodeText(bare)).toBe(TEXT);
    expect(decodeText(marked)).toBe(TEXT);
    expect(toUtf8(marked)).toEqual(Buffer.from(TEXT));
  });

  test('is read when named, with or without its byte order', () => {
    expect(decodeText(bare, encoding.toUpperCase())).toBe(TEXT);
    expect(decodeText(bare, encoding.replace(/[lb]e$/, ''))).toBe(TEXT);
  });

  test('has a mark that beats the charset', () => {
    expect(decodeText(marked, 'windows-1252')).toBe(TEXT);
  });
});

test('a string loses one leading U+FEFF and ignores the charset', () => {
  expect(decodeText('\uFEFF\uFEFFé', 'shift_jis')).toBe('\uFEFFé');
});

test('a view into a larger buffer is read by its own bounds', () => {
  expect(decodeText(new Uint8Array([0xff, 0x41, 0x42, 0xff]).subarray(1, 3))).toBe('AB');
});

test.each([
  ['ISO-8859-1', '5A 6F EB 80', 'Zoë\x80'],
  ['ISO_8859-1:1987', '80', '\x80'],
  ['windows-1252', '80 93', '€“'],
  ['ISO-8859-15', 'A4', '€'],
  ['windows-1251', 'C4 E0', 'Да'],
  ['Shift_JIS', '93 FA 96 7B', '日本'],
  ['ISO-2022-JP', '1B 24 42 46 7C 1B 28 42', '日'],
  ['GB18030', '84 31 A4 37', '\uFFFD'],
])('reads %s', (charset, bytes, text) => {
  expect(decodeText(hex(bytes), charset)).toBe(text);
});

test.each([
  [undefined, '61 0A 62 EB 63', /UTF-8: byte 0xEB/, 2, 2],
  [undefined, 'EF BF BD EF BF 41', /byte 0xEF/, 1, 2],
  [undefined, '61 C0 80', /byte 0xC0/, 1, 2],
  [undefined, '61 ED A0 80', /byte 0xED/, 1, 2],
  [undefined, 'FF FE 61 00 00 D8 61 00', /U\+D800 is half/, 1, 2],
  [undefined, 'FE FF 00 61 00', /middle of a character/, 1, 2],
  ['utf-32be', '00 00 00 61 00 11 00 00', /U\+110000/, 1, 2],
  ['us-ascii', '61 E9', /us-ascii/, 1, 2],
  ['windows-1252', '61 0D 0A 81', /windows-1252/, 2, 1],
  ['Shift_JIS', '61 93', /Shift_JIS/, 1, 2],
  ['ISO-2022-JP', '61 FF', /ISO-2022-JP/, 1, 2],
])('refuses wrong bytes in %s: %s', (charset, bytes, reason, line, column) => {
  const error = faultOf(() => decodeText(hex(bytes), charset));
  expect(error).toMatchObject({ code: 'malformed', line, column, reason: expect.stringMatching(reason) });
});

test.each(['klingon', 'base64', 'hex', 'utf-7', 'constructor', '__proto__'])('does not know %s', (charset) => {
  expect(faultOf(() => decodeText(hex('61'), charset)).code).toBe('unsupported');
});

test('a string in a binary format keeps its mark, and is strict', () => {
  expect(decodeUtf8(hex('FF EF BB BF EF BF BD FF'), 1, 7)).toBe('\uFEFF\uFFFD');
  expect(faultOf(() => decodeUtf8(hex('00 61 C3 A9'), 1, 3)).reason).toMatch(/0xC3 at offset 2/);
});

test('positions count every kind of line end once, and columns by character', () => {
  expect(positionAt('a\r\nb\rc\n😀é!', 10)).toEqual({ line: 4, column: 3 });
});

test('a locator agrees with counting from the start, in any order', () => {
  const pieces = fc.array(fc.constantFrom('\r', '\n', '\r\n', 'é', '😀', 'x'.repeat(97)), { size: 'large' });
  const property = fc.property(pieces, fc.array(fc.nat()), (parts, picks) => {
    const text = parts.join('');
    const locator = new Locator(Buffer.from(text));
    for (const pick of picks) {
      const before = parts.slice(0, pick % (parts.length + 1)).join('');
      const lines = before.split(/\r\n?|\n/);
      const expected = { line: lines.length, column: [...lines.at(-1)].length + 1 };
      expect(locator.positionAt(Buffer.byteLength(before))).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 1 });
});
