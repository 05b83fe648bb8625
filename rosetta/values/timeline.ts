import { epochDay, SECONDS_PER_DAY } from './calendar.js';
import { compareValues, type Order, trimTrailingZeros } from './digits.js';
import type { TemporalFields } from './temporal-syntax.js';

/** Where a date or time starts. One without an offset is placed as if it were in UTC. */
export interface Moment {
  readonly seconds: bigint;
  /** Without trailing zeros, so that fractions compare as text. */
  readonly fraction: string;
  readonly hasOffset: boolean;
}

/** A leap year, so that --02-29 has a place. */
const ANY_YEAR = 2000n;
const DAYS_IN_YEAR_ZERO = 366n;
const WIDEST_OFFSET = 14n * 3600n;

export function momentOf(fields: TemporalFields): Moment {
  const { year = ANY_YEAR, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = '', offset } = fields;
  const days = epochDay(year, month, day) + (year < 0n ? DAYS_IN_YEAR_ZERO : 0n);
  return {
    seconds: days * SECONDS_PER_DAY + BigInt(hour * 3600 + (minute - (offset ?? 0)) * 60 + second),
    fraction: trimTrailingZeros(fraction),
    hasOffset: offset !== undefined,
  };
}

/** XSD's partial order: undefined when only one has an offset, and the other's could put it on either side. */
export function compareMoments(a: Moment, b: Moment): Order | undefined {
  const compareShifted = (shift: bigint): Order =>
    compareValues(a.seconds + shift, b.seconds) || compareValues(a.fraction, b.fraction);
  if (a.hasOffset === b.hasOffset) return compareShifted(0n);
  const order = compareShifted(WIDEST_OFFSET);
  return order === compareShifted(-WIDEST_OFFSET) ? order : undefined;
}
