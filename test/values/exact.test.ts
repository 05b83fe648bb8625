import assert from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromBase64, toBase64 } from '../../rosetta/values/base64.js';
import { EXACT_TYPES, GYear, QName } from '../../rosetta/values/index.js';

const SAMPLES = {
  decimal: ['19.90', '19.9'],
  dateTime: ['2025-03-30T02:30:00Z', '2025-03-30T02:30:00+00:00'],
  date: ['2025-03-30', '2025-03-30-00:00'],
  time: ['24:00:00', '00:00:00'],
  gYear: ['-0044', '123456789012345678901'],
  gYearMonth: ['2025-03', '2025-03Z'],
  gMonth: ['--03', '--04'],
  gMonthDay: ['--02-29', '--02-28'],
  gDay: ['---31', '---31+14:00'],
  duration: ['PT36H', 'P1DT12H'],
  qname: ['{urn:a}name', 'name'],
};

describe.each(Object.entries(EXACT_TYPES))('%s', (kind, type) => {
  const [text, otherText] = SAMPLES[kind];
  const value = type.tryParse(text);

  test('gives its text back', () => {
    expect([String(value), `${value}`, JSON.stringify(value)]).toEqual([text, text, `"${text}"`]);
    expect(String(type.tryParse(otherText))).toBe(otherText);
    expect(inspect({ value })).toBe(`{ value: ${type.name}(${text}) }`);
  });

  test('is deeply equal only to a value with the same text', () => {
    assert.deepStrictEqual(type.tryParse(text), value);
    assert.notDeepStrictEqual(type.tryParse(otherText), value);
  });

  test('cannot be changed', () => {
    expect(Object.isFrozen(value)).toBe(true);
  });

  test('refuses operators', () => {
    for (const operate of [() => value + value, () => value * 2, () => value < type.tryParse(otherText)]) {
      expect(operate).toThrow(expect.objectContaining({ name: 'RosettaError', code: 'unsupported' }));
    }
  });

  test.each(['', ' ', '?', `${text}\n`, 2025, null, undefined, {}])('refuses %j', (bad) => {
    expect(type.tryParse(bad)).toBeUndefined();
    expect(() => new type(bad)).toThrow(expect.objectContaining({ name: 'RosettaError', code: 'invalid' }));
  });
});

test('two classes with one text differ', () => {
  assert.notDeepStrictEqual(new GYear('2025'), new EXACT_TYPES.decimal('2025'));
});

test('a QName keeps any namespace through its text', () => {
  fc.assert(
    fc.property(fc.string(), (namespace) => {
      const name = new QName(namespace, 'a');
      assert.deepStrictEqual(QName.tryParse(String(name)), name);
    }),
    { seed: 1 },
  );
  expect(() => new QName('urn:a', 'p:a')).toThrow('expected an XML name without a colon');
  expect(new QName('urn:a', 'a').equals(new QName('urn:b', 'a'))).toBe(false);
});

test('base64 is strict, and writes only the bytes of a view', () => {
  expect(toBase64(new Uint8Array([9, 0, 255, 9]).subarray(1, 3))).toBe('AP8=');
  expect(fromBase64('AP8=')).toEqual(Buffer.from([0, 255]));
  for (const bad of ['AP8', 'AP9=', 'AP 8=', 'A-8=', 'AP8=AP8=', '=', 'ĀP8=']) expect(fromBase64(bad)).toBeUndefined();
});
