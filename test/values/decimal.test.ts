import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../rosetta/values/index.js';

test.each([
  ['19.90', '19.90'],
  ['+019.90', '19.90'],
  ['.5', '0.5'],
  ['-.50', '-0.50'],
  ['5.', '5'],
  ['000', '0'],
  ['-0.0', '-0.0'],
])('%s is kept as %s', (text, kept) => {
  expect(new Decimal(text).text).toBe(kept);
});

test.each(['.', '+', '-.', '1e3', '1,5', '1.2.3', ' 1', '0x10', '١', 'NaN'])('%j is no decimal', (text) => {
  expect(Decimal.tryParse(text)).toBeUndefined();
});

test.each([
  ['1.50e1', '15.0'],
  ['1e2', '100'],
  ['-12.5E-3', '-0.0125'],
  ['0e5', '0'],
  ['0.001e+3', '1'],
  ['9007199254740993', '9007199254740993'],
  ['1e400', `1${'0'.repeat(400)}`],
  ['1e401', undefined],
  ['1e-999999999', undefined],
  ['e5', undefined],
])('the number text %s', (text, digits) => {
  expect(Decimal.fromNumberText(text)?.text).toBe(digits);
});

test('scale, digits and the nearest number', () => {
  const value = new Decimal('-19.90');
  expect([value.scale, value.unscaled, value.toNumber()]).toEqual([2, -1990n, -19.9]);
  expect(new Decimal(7n).text).toBe('7');
});

test('equality ignores scale and the sign of zero', () => {
  expect(new Decimal('19.90').equals('19.9')).toBe(true);
  expect(new Decimal('-0.0').equals(0n)).toBe(true);
  expect(new Decimal('100').equals('1')).toBe(false);
});

test('order agrees with integer arithmetic', () => {
  const scaled = fc.tuple(fc.oneof(fc.bigInt(-120n, 120n), fc.bigInt()), fc.nat(3));
  fc.assert(
    fc.property(scaled, scaled, ([a, aScale], [b, bScale]) => {
      const difference = a * 10n ** BigInt(bScale) - b * 10n ** BigInt(aScale);
      const order = Decimal.fromNumberText(`${a}e-${aScale}`).compare(Decimal.fromNumberText(`${b}e-${bScale}`));
      expect(order).toBe(Math.sign(Number(difference)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('the text of every double reads as that double', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Decimal.fromNumberText(String(value)).toNumber()).toBe(value + 0);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
