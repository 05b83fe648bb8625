import { Decimal } from '../../values/decimal.js';
import { trimTrailingZeros } from '../../values/digits.js';

const MAX_LEADING_ZEROS = 40;
const MAX_MANTISSA_DIGITS = 20;
const MAX_EXPONENT_DIGITS = 3;

function splitSign(text: string): [signs: string[], magnitude: string] {
  return text.startsWith('-') ? [['-'], text.slice(1)] : [['', '+'], text];
}

/** With and without a plus sign and leading zeros. */
export function* integerSpellings(text: string): Iterable<string> {
  const [signs, magnitude] = splitSign(text);
  yield* padded(text === '0' ? [...signs, '-'] : signs, [magnitude], MAX_LEADING_ZEROS);
}

/** Also with a bare point, but never with other digits after it: those would change the scale. */
export function* decimalSpellings(text: string): Iterable<string> {
  const [signs, magnitude] = splitSign(text);
  yield* padded(signs, withBarePoints(magnitude), MAX_LEADING_ZEROS);
}

/** For a finite number, given as its shortest text: also with trailing zeros, and with exponents. */
export function* floatSpellings(text: string): Iterable<string> {
  yield text;
  const [signs, magnitude] = splitSign(text);
  const plain = String(Decimal.fromNumberText(magnitude));
  yield* padded(signs, withTrailingZeros(plain), MAX_MANTISSA_DIGITS / 2);

  const digits = plain.replace('.', '');
  const leadingZeros = Math.max(digits.search(/[1-9]/), 0);
  const significant = trimTrailingZeros(digits.slice(leadingZeros)) || '0';
  const point = (plain.includes('.') ? plain.indexOf('.') : plain.length) - leadingZeros;
  for (const wholeDigits of new Set([1, 0, significant.length, 2, 3, point].filter((count) => count >= 0))) {
    const mantissa = String(Decimal.fromNumberText(`0.${significant}e${wholeDigits}`));
    const exponents = exponentSpellings(point - wholeDigits);
    for (const start of padded(signs, withTrailingZeros(mantissa), 0)) {
      for (const exponent of exponents) yield start + exponent;
    }
  }
}

function* padded(signs: string[], magnitudes: string[], maxZeros: number): Iterable<string> {
  for (let zeros = 0; zeros <= maxZeros; zeros++) {
    for (const sign of signs) for (const magnitude of magnitudes) yield sign + '0'.repeat(zeros) + magnitude;
  }
}

function withBarePoints(magnitude: string): string[] {
  if (!magnitude.includes('.')) return [magnitude, `${magnitude}.`];
  return magnitude.startsWith('0.') ? [magnitude, magnitude.slice(1)] : [magnitude];
}

function withTrailingZeros(magnitude: string): string[] {
  const pointed = magnitude.includes('.') ? magnitude : `${magnitude}.`;
  const longer = Array.from({ length: MAX_MANTISSA_DIGITS }, (_, index) => pointed + '0'.repeat(index + 1));
  return [magnitude, ...longer].flatMap(withBarePoints);
}

function exponentSpellings(exponent: number): string[] {
  const [signs, magnitude] = splitSign(String(exponent));
  const texts = padded(exponent === 0 ? [...signs, '-'] : signs, [magnitude], MAX_EXPONENT_DIGITS - magnitude.length);
  return [...texts].flatMap((text) => [`E${text}`, `e${text}`]);
}
