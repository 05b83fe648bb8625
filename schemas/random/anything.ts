import { DateTime, Decimal } from '../../rosetta/values/index.js';
import { type Dice, times } from './dice.js';
import { freeText, randomBytes } from './strings.js';

const NUMBERS = [0, -0, 1, -1, 0.1, 2 ** 31, 2 ** 53, 2 ** 60, 1e21, 5e-324, Number.NaN, Number.NEGATIVE_INFINITY];

const LEAVES: readonly ((dice: Dice) => unknown)[] = [
  () => null,
  (dice) => dice.chance(0.5),
  (dice) => dice.pick(NUMBERS),
  (dice) => dice.between(-1000, 1000),
  (dice) => freeText(dice, {}, false),
  (dice) => dice.pick(['\ud800', 'text']),
  (dice) => dice.bigBetween(-9n, 9n) ** BigInt(dice.between(1, 25)),
  (dice) => randomBytes(dice, {}),
  (dice) => new Date(dice.between(-(2 ** 31), 2 ** 31) * dice.pick([1000, 1001])),
  (dice) => new Decimal(`${dice.between(-999, 999)}.50`),
  (dice) => new DateTime(`2024-02-29T12:00:00${dice.pick(['', 'Z', '.000001+05:30'])}`),
];

/** A value for a place without a schema, with at most this many levels of containers. */
export function anything(dice: Dice, levels: number): unknown {
  if (levels === 0 || dice.chance(0.3)) return dice.pick(LEAVES)(dice);
  const items = times(dice.between(0, 4), () => anything(dice, levels - 1));
  const keyed = (): [string, unknown][] => items.map((item) => [freeText(dice, {}, false), item]);
  if (dice.chance(0.15)) return dice.chance(0.5) ? new Map(keyed()) : new Set(items);
  return dice.chance(0.5) ? items : Object.fromEntries(keyed());
}
