import { expected, invalid, quote, unsupported } from '../../../fault.js';
import { Duration } from '../../../values/index.js';
import { NANO_DIGITS, nanosOf, type Seconds, secondsCodec, wouldChange } from './seconds.js';

/** 10,000 years. */
const MAX_SECONDS = 315_576_000_000;

/** In seconds alone, such as `PT90.5S`. */
export function durationOf({ seconds, nanos }: Seconds): Duration {
  if (Math.abs(seconds) > MAX_SECONDS) throw expected("a Duration's seconds within 10,000 years", seconds);
  if (Math.abs(nanos) >= 1e9) throw expected("a Duration's nanos from -999999999 to 999999999", nanos);
  if (seconds * nanos < 0) throw invalid(`expected seconds and nanos of one sign, found ${seconds} and ${nanos}`);
  const fraction = `.${String(Math.abs(nanos)).padStart(NANO_DIGITS, '0')}`.replace(/\.?0+$/, '');
  return new Duration(`${seconds < 0 || nanos < 0 ? '-' : ''}PT${Math.abs(seconds)}${fraction}S`);
}

/** A Duration as google.protobuf.Duration. */
export const DURATION = secondsCodec<Duration>((value) => {
  const { negative, years, months, days = 0n, hours = 0n, minutes = 0n, seconds = '0' } = value.fields;
  const [whole, fraction = ''] = String(seconds).split('.');
  const total = Number(((days * 24n + hours) * 60n + minutes) * 60n) + Number(whole);
  if (years || months || total > MAX_SECONDS) {
    throw unsupported(
      `a Protobuf Duration holds up to 10,000 years in seconds, such as PT90S, not ${quote(value.text)}`,
    );
  }
  const sign = negative ? -1 : 1;
  const parts = { seconds: sign * total, nanos: sign * nanosOf(fraction) };
  const arriving = durationOf(parts);
  if (arriving.text !== value.text) throw wouldChange('Duration', value, arriving);
  return parts;
}, durationOf);
