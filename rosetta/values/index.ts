import { Decimal } from './decimal.js';
import { Duration } from './duration.js';
import { QName } from './qname.js';
import { CalendarDate, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time } from './temporal.js';

export type { DurationFields } from './duration.js';
export type { TemporalFields } from './temporal-syntax.js';
export { CalendarDate, DateTime, Decimal, Duration, GDay, GMonth, GMonthDay, GYear, GYearMonth, QName, Time };

/** The class of each scalar kind that has one. */
export const EXACT_TYPES = {
  decimal: Decimal,
  dateTime: DateTime,
  date: CalendarDate,
  time: Time,
  gYear: GYear,
  gYearMonth: GYearMonth,
  gMonth: GMonth,
  gMonthDay: GMonthDay,
  gDay: GDay,
  duration: Duration,
  qname: QName,
} as const;

export type ExactKind = keyof typeof EXACT_TYPES;
