/** Arithmetic on decimal text without a plus sign, leading zeros or a bare point. It takes linear time. */

const ZERO = 0x30;
const MINUS = 0x2d;

export type Order = -1 | 0 | 1;

export function compareValues<Value extends string | number | bigint>(a: Value, b: Value): Order {
  return a < b ? -1 : a > b ? 1 : 0;
}

// A loop, because /0+$/ is quadratic.
export function trimTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits.charCodeAt(end - 1) === ZERO) end--;
  return digits.slice(0, end);
}

/** The one text of a number: no trailing zeros in its fraction, and no sign on zero. */
export function canonical(text: string): string {
  const point = text.indexOf('.');
  const digits = point < 0 ? 0 : fractionDigits(text);
  const trimmed = point < 0 ? text : text.slice(0, digits === 0 ? point : point + 1 + digits);
  return trimmed === '-0' ? '0' : trimmed;
}

/** Digits after the point, trailing zeros aside. */
export function fractionDigits(text: string): number {
  const point = text.indexOf('.');
  if (point < 0) return 0;
  let last = text.length - 1;
  while (text.charCodeAt(last) === ZERO) last--;
  return last - point;
}

/** Digits before the point; none in `0.5`. */
export function wholeDigits(text: string): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.charCodeAt(start) === ZERO) return 0;
  const point = text.indexOf('.');
  return (point < 0 ? text.length : point) - start;
}

function signOf(text: string): Order {
  const isNegative = text.charCodeAt(0) === MINUS;
  if (text.charCodeAt(isNegative ? 1 : 0) === ZERO && fractionDigits(text) === 0) return 0;
  return isNegative ? -1 : 1;
}

export function compareDecimals(a: string, b: string): Order {
  const sign = signOf(a);
  const otherSign = signOf(b);
  if (sign !== otherSign || sign === 0) return compareValues(sign, otherSign);
  return sign > 0 ? compareMagnitudes(a, b) : compareMagnitudes(b, a);
}

function compareMagnitudes(a: string, b: string): Order {
  return compareValues(wholeDigits(a), wholeDigits(b)) || compareValues(canonical(a), canonical(b));
}

/** The number times ten to the `scale`, which must be at least its count of fraction digits. */
export function scaleUp(text: string, scale: number): bigint {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.slice(0, scale).padEnd(scale, '0'));
}

/** Rounds toward minus infinity, where `/` rounds toward zero. The divisor is positive. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}
