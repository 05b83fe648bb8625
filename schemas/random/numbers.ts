import type { Facets, ScalarType } from '../../rosetta/model/types.js';
import { integerBounds } from '../../rosetta/simple/bounds.js';
import { Decimal } from '../../rosetta/values/decimal.js';
import { floorDivide } from '../../rosetta/values/digits.js';
import type { Dice } from './dice.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const WIDEST = 10n ** 30n;

/** Where the formats change from one width of integer to the next. */
const EDGES = [0n, 7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n, 64n]
  .flatMap((bits) => [2n ** bits - 1n, 2n ** bits, 2n ** bits + 1n])
  .flatMap((edge) => [edge, -edge]);

const FLOATS = ['0', '-0', '1', '0.1', '-1.5', '16777216', '1e-7', '1e21', '3.4028235e38', 'INF', '-INF', 'NaN'];
const DOUBLES = [...FLOATS, '5e-324', '1.7976931348623157e308', '0.30000000000000004', '1152921504606846976'];

export const RANGE_FACETS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;

/** A text that probably suits an integer or decimal type. The caller checks it. */
export function exactNumberText(dice: Dice, { scalar, facets = {} }: ScalarType): string {
  const step = facets.multipleOf === undefined ? undefined : Decimal.fromNumberText(facets.multipleOf);
  const isWhole = scalar === 'int' || scalar === 'bigint';
  const scale = isWhole ? 0 : (step?.scale ?? dice.length({ maxLength: mostFractionDigits(facets) }, 9));
  const unit = step?.unscaled ?? 1n;
  const bounds = integerBounds({ kind: 'scalar', scalar: 'bigint', facets: shifted(facets, scale) });
  const widest = facets.totalDigits ? 10n ** BigInt(facets.totalDigits) - 1n : scalar === 'int' ? SAFE : undefined;
  const [min, max] = rangeOf(bounds, widest);
  const unscaled = integerBetween(dice, -floorDivide(-min, unit), floorDivide(max, unit)) * unit;
  return String(Decimal.fromNumberText(`${unscaled}e-${scale}`));
}

export function floatText(dice: Dice, type: ScalarType): string {
  const bounds = RANGE_FACETS.flatMap((facet) => type.facets?.[facet] ?? []);
  if (bounds.length > 0 && dice.chance(0.2)) return dice.pick(bounds);
  if (dice.chance(0.4)) return dice.pick(type.scalar === 'float' ? FLOATS : DOUBLES);
  const finite = RANGE_FACETS.filter((facet) => Number.isFinite(Number(type.facets?.[facet])));
  const facets = Object.fromEntries(finite.map((facet) => [facet, type.facets?.[facet]]));
  const number = Number(exactNumberText(dice, { ...type, facets: { ...facets, multipleOf: type.facets?.multipleOf } }));
  return type.scalar === 'float' ? number.toPrecision(6) : String(number);
}

function mostFractionDigits({ fractionDigits, totalDigits }: Facets): number {
  return fractionDigits ?? totalDigits ?? 24;
}

/** The range facets with the decimal point moved to the right. */
function shifted(facets: Facets, places: number): Facets {
  const entries = RANGE_FACETS.flatMap((facet) => {
    const bound = Decimal.fromNumberText(facets[facet]?.trim() ?? '');
    return bound ? [[facet, `${bound}e${places}`]] : [];
  });
  return Object.fromEntries(entries);
}

function rangeOf({ min, max }: { min?: bigint; max?: bigint }, widest: bigint | undefined): [bigint, bigint] {
  if (widest === undefined) {
    const least = min ?? (max !== undefined && max < 0n ? max : 0n) - WIDEST;
    return [least, max ?? (least > 0n ? least : 0n) + WIDEST];
  }
  return [min === undefined || min < -widest ? -widest : min, max === undefined || max > widest ? widest : max];
}

function integerBetween(dice: Dice, min: bigint, max: bigint): bigint {
  const reach = 10n ** BigInt(dice.between(1, 6));
  const wish = dice.pick([dice.pick([min, max]), dice.pick(EDGES), dice.bigBetween(-reach, reach), undefined]);
  return wish !== undefined && wish >= min && wish <= max ? wish : dice.bigBetween(min, max);
}
