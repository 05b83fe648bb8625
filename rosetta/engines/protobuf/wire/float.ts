const SURE_DIGITS = 6;
const MAX_DIGITS = 9;

/**
 * The number that stands for the 32-bit float nearest to `value`: the one with the fewest digits, as other languages
 * print it. So 0.1 comes back as 0.1, and no two floats become the same number.
 */
export function nearestFloat(value: number): number {
  const float = Math.fround(value);
  if (!Number.isFinite(float) || (Number.isInteger(float) && Math.abs(float) <= 2 ** 24)) return float;
  // Only the tiniest floats are so coarse that fewer digits could give another number.
  const fewest = Math.abs(float) < 2 ** -126 ? 1 : SURE_DIGITS;
  for (let digits = fewest; digits <= MAX_DIGITS; digits++) {
    const rounded = Number(float.toPrecision(digits));
    if (Math.fround(rounded) === float) return rounded;
  }
  return float;
}
