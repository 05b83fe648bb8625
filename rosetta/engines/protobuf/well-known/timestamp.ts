import { expected, unsupported } from '../../../fault.js';
import { DateTime } from '../../../values/index.js';
import { NANO_DIGITS, nanosOf, type Seconds, secondsCodec, wouldChange } from './seconds.js';

const NANOS_PER_MILLISECOND = 1e6;
/** The years 1 to 9999. */
const MIN_SECONDS = -62_135_596_800;
const MAX_SECONDS = 253_402_300_799;

const isInRange = (seconds: number): boolean => seconds >= MIN_SECONDS && seconds <= MAX_SECONDS;

function checkParts({ seconds, nanos }: Seconds): void {
  if (!isInRange(seconds)) throw expected("a Timestamp's seconds within the years 1 to 9999", seconds);
  if (nanos < 0 || nanos >= 1e9) throw expected("a Timestamp's nanos from 0 to 999999999", nanos);
}

function wholeSeconds(milliseconds: number, describe: () => string): number {
  const seconds = Math.floor(milliseconds / 1000);
  if (!isInRange(seconds)) throw unsupported(`a Protobuf Timestamp holds the years 1 to 9999, not ${describe()}`);
  return seconds;
}

/** A Date as google.protobuf.Timestamp. */
export const DATE_TIMESTAMP = secondsCodec<Date>(
  (date) => {
    const seconds = wholeSeconds(date.getTime(), () => date.toJSON() ?? 'an invalid date');
    return { seconds, nanos: (date.getTime() - seconds * 1000) * NANOS_PER_MILLISECOND };
  },
  (parts) => {
    checkParts(parts);
    if (parts.nanos % NANOS_PER_MILLISECOND !== 0) {
      throw expected('nanos in whole milliseconds, which is all that a Date holds', parts.nanos);
    }
    return new Date(parts.seconds * 1000 + parts.nanos / NANOS_PER_MILLISECOND);
  },
);

/** In UTC, with 0, 3, 6 or 9 digits after the point, as in Protobuf's JSON. */
export function timestampOf(parts: Seconds): DateTime {
  checkParts(parts);
  const fraction = `.${String(parts.nanos).padStart(NANO_DIGITS, '0')}`.replace(/\.0+$|(000)+$/, '');
  return new DateTime(new Date(parts.seconds * 1000).toISOString().replace('.000', fraction));
}

/** A DateTime as google.protobuf.Timestamp, which has no offset and does not count its digits. */
export const EXACT_TIMESTAMP = secondsCodec<DateTime>((value) => {
  const { year = 1n, fraction = '' } = value.fields;
  const milliseconds = year < 1n || year > 9999n ? Number.NaN : value.toDate('Z').getTime();
  const parts = { seconds: wholeSeconds(milliseconds, () => `the year ${year}`), nanos: nanosOf(fraction) };
  const arriving = timestampOf(parts);
  // Refusing `.000` would refuse one Date in a thousand.
  if (arriving.text !== value.text.replace('.000Z', 'Z')) throw wouldChange('Timestamp', value, arriving);
  return parts;
}, timestampOf);
