import type { Facets, TemporalKind } from '../../rosetta/model/types.js';
import type { Dice } from './dice.js';
import { RANGE_FACETS } from './numbers.js';

type Kind = TemporalKind | 'instant' | 'duration';

const YEARS = ['0001', '1582', '1900', '1969', '1970', '2038', '9999'];
const FAR_YEARS = ['-0044', '12345'];
const OFFSETS = ['', '', 'Z', 'Z', '+00:00', '-00:00', '+05:30', '-08:00', '+14:00'];
const FRACTIONS = ['', '', '.0', '.5', '.120', '.999', '.123456789012'];
const DURATIONS = ['PT0S', 'P1D', 'PT24H', 'P1M', 'P13M', '-P1Y', 'PT0.000000001S', 'P1Y2M3DT4H5M6.70S'];

/** A text that probably suits a date, time or duration type. The caller checks it. */
export function temporalText(dice: Dice, kind: Kind, facets: Facets = {}): string {
  const bounds = RANGE_FACETS.flatMap((facet) => facets[facet] ?? []);
  if (bounds.length > 0 && dice.chance(0.5)) return near(dice, dice.pick(bounds));
  const twoDigits = (min: number, max: number): string =>
    String(dice.chance(0.3) ? dice.pick([min, max]) : dice.between(min, max)).padStart(2, '0');
  const isFar = kind !== 'instant' && dice.chance(0.05);
  const year = isFar ? dice.pick(FAR_YEARS) : dice.chance(0.3) ? dice.pick(YEARS) : dice.between(1990, 2040);
  const [month, day] = [twoDigits(1, 12), twoDigits(1, 31)];
  const clock = `${twoDigits(0, 23)}:${twoDigits(0, 59)}:${twoDigits(0, 59)}`;
  if (kind === 'instant') return `${year}-${month}-${day}T${clock}${dice.pick(['', '.001', '.250', '.999'])}Z`;
  if (kind === 'duration') return dice.chance(0.5) ? dice.pick(DURATIONS) : `P${day}DT${dice.between(0, 999)}M`;
  const time = clock + dice.pick(FRACTIONS);
  const texts: Record<TemporalKind, string> = {
    dateTime: `${year}-${month}-${day}T${time}`,
    date: `${year}-${month}-${day}`,
    time,
    gYear: `${year}`,
    gYearMonth: `${year}-${month}`,
    gMonth: `--${month}`,
    gMonthDay: `--${month}-${day}`,
    gDay: `---${day}`,
  };
  return texts[kind] + dice.pick(OFFSETS);
}

/** In the one spelling that Protobuf's Timestamp or Duration gives back. */
export function wellKnownText(dice: Dice, form: 'timestamp' | 'duration'): string {
  const fraction = dice.pick(['', '.001', '.999999', '.123456789']);
  if (form === 'timestamp') return temporalText(dice, 'instant').replace(/(\.\d+)?Z$/, `${fraction}Z`);
  return `${dice.pick(['', '-'])}PT${dice.pick([1, 90, dice.between(1, 2 ** 36)])}${fraction}S`;
}

/** A bound, or the same with one of its numbers moved by one. */
function near(dice: Dice, bound: string): string {
  const target = dice.between(0, bound.match(/\d+/g)?.length ?? 0);
  let index = 0;
  return bound.replace(/\d+/g, (digits) =>
    index++ === target ? String(BigInt(digits) + dice.pick([-1n, 1n])).padStart(digits.length, '0') : digits,
  );
}
