import { invalid } from '../../fault.js';
import type { TemporalKind } from '../../model/types.js';
import { DURATION_DESCRIPTION, Duration, spanOf } from '../../values/duration.js';
import { EXACT_TYPES } from '../../values/index.js';
import { ofReadableLength } from '../../values/long-integers.js';
import { dateTimeTextOf, type TemporalValue } from '../../values/temporal.js';
import { momentOf } from '../../values/timeline.js';
import { trim } from '../whitespace.js';
import { isValidDate } from './instant.js';
import type { Primitive } from './primitive.js';

const MIDNIGHT = 'T00:00:00.000Z';
const FIRST_DAY = '1970-01-01T';

/** The text of a Date as this kind, when that says all that the Date does. */
function textOfDate(kind: TemporalKind, date: Date): string {
  const text = dateTimeTextOf(date);
  if (kind === 'dateTime') return text;
  if (kind === 'date' && text.endsWith(MIDNIGHT)) return `${text.slice(0, -MIDNIGHT.length)}Z`;
  if (kind === 'time' && text.startsWith(FIRST_DAY)) return text.slice(FIRST_DAY.length);
  const { description } = EXACT_TYPES[kind].syntax;
  throw invalid(`expected ${description}, found the Date ${text}, part of which would be lost; pass a string`);
}

export function temporalPrimitive(kind: TemporalKind): Primitive<TemporalValue> {
  const type = EXACT_TYPES[kind];
  return {
    textDescription: type.syntax.description,
    valueDescription: `${type.syntax.description}, as a ${type.name} or a string`,
    normalize: trim,
    read: (text) => type.tryParse(ofReadableLength(text, 'a date or a time')),
    take(value, exact) {
      if (value instanceof type) return value;
      if (exact) return undefined;
      if (typeof value === 'string') return type.tryParse(value);
      return isValidDate(value) ? type.tryParse(textOfDate(kind, value)) : undefined;
    },
    write: (value) => ofReadableLength(value.text, 'a date or a time'),
    key(value) {
      const { seconds, fraction, hasOffset } = momentOf(value.fields);
      return `${kind}:${seconds}.${fraction}${hasOffset ? 'Z' : ''}`;
    },
    compare: (a, b) => a.compare(b),
  };
}

export const DURATION: Primitive<Duration> = {
  textDescription: DURATION_DESCRIPTION,
  valueDescription: `${DURATION_DESCRIPTION}, as a Duration or a string`,
  normalize: trim,
  read: (text) => Duration.tryParse(ofReadableLength(text, 'a duration')),
  take(value, exact) {
    if (value instanceof Duration) return value;
    return !exact && typeof value === 'string' ? Duration.tryParse(value) : undefined;
  },
  write: (value) => ofReadableLength(value.text, 'a duration'),
  key(value) {
    const { months, units, scale } = spanOf(value);
    return `duration:${months}M${units}E-${scale}`;
  },
  compare: (a, b) => a.compare(b),
};
