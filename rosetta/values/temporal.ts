import { daysInMonth, epochDay } from './calendar.js';
import type { Order } from './digits.js';
import { CHECKED, ExactValue, lossOfMeaning, refusal } from './exact.js';
import { offsetMinutes, TEMPORAL_SYNTAX, type TemporalFields, type TemporalSyntax } from './temporal-syntax.js';
import { compareMoments, momentOf } from './timeline.js';

interface TemporalClass<Value> {
  new (text: string, checked: typeof CHECKED): Value;
  readonly syntax: TemporalSyntax;
}

/** A date or time, or part of one, kept as it was written: its offset or the lack of one, and every digit. */
export abstract class TemporalValue extends ExactValue {
  declare static readonly syntax: TemporalSyntax;
  declare readonly text: string;

  constructor(text: string);
  /** @internal */
  constructor(text: string, checked: typeof CHECKED);
  constructor(text: string, checked?: typeof CHECKED) {
    super();
    if (checked !== CHECKED && !new.target.syntax.matches(text)) throw refusal(new.target.syntax.description, text);
    this.text = text;
    Object.freeze(this);
  }

  get fields(): TemporalFields {
    return (this.constructor as typeof TemporalValue).syntax.fields(this.text);
  }

  /** Orders in time. Undefined when just one of the two has an offset and they are within 14 hours of each other. */
  compare(other: this): Order | undefined {
    if (!(other instanceof this.constructor)) throw refusal(`a ${this.constructor.name}`, other);
    return compareMoments(momentOf(this.fields), momentOf(other.fields));
  }

  /** `12:00:00Z` equals `14:00:00+02:00`. */
  equals(other: this): boolean {
    return this.compare(other) === 0;
  }

  override toString(): string {
    return this.text;
  }
}

function parserOf<Value>(type: TemporalClass<Value>): (text: string) => Value | undefined {
  const { syntax } = type;
  return (text) => (syntax.matches(text) ? new type(text, CHECKED) : undefined);
}

/** xs:dateTime, such as `2025-03-30T14:30:00.250+02:00`. */
export class DateTime extends TemporalValue {
  declare protected readonly nominal: 'dateTime';
  static override readonly syntax = TEMPORAL_SYNTAX.dateTime;
  static readonly tryParse = parserOf(DateTime);

  /** The same instant in UTC, with milliseconds. */
  static fromDate(date: Date): DateTime {
    if (Number.isNaN(date?.getTime?.() ?? Number.NaN)) throw refusal('a valid Date', date);
    return new DateTime(dateTimeTextOf(date));
  }

  /** Drops digits past the millisecond. `offset`, such as `Z` or `+02:00`, is needed when the value has none. */
  toDate(offset?: string): Date {
    return startOf(this, offset);
  }
}

/** xs:date, such as `2025-03-30`. */
export class CalendarDate extends TemporalValue {
  declare protected readonly nominal: 'date';
  static override readonly syntax = TEMPORAL_SYNTAX.date;
  static readonly tryParse = parserOf(CalendarDate);

  /** The start of the day. `offset`, such as `Z` or `+02:00`, is needed when the value has none. */
  toDate(offset?: string): Date {
    return startOf(this, offset);
  }
}

/** xs:time, such as `14:30:00`. */
export class Time extends TemporalValue {
  declare protected readonly nominal: 'time';
  static override readonly syntax = TEMPORAL_SYNTAX.time;
  static readonly tryParse = parserOf(Time);
}

/** xs:gYear, such as `2025`. */
export class GYear extends TemporalValue {
  declare protected readonly nominal: 'gYear';
  static override readonly syntax = TEMPORAL_SYNTAX.gYear;
  static readonly tryParse = parserOf(GYear);
}

/** xs:gYearMonth, such as `2025-03`. */
export class GYearMonth extends TemporalValue {
  declare protected readonly nominal: 'gYearMonth';
  static override readonly syntax = TEMPORAL_SYNTAX.gYearMonth;
  static readonly tryParse = parserOf(GYearMonth);
}

/** xs:gMonth, such as `--03`. */
export class GMonth extends TemporalValue {
  declare protected readonly nominal: 'gMonth';
  static override readonly syntax = TEMPORAL_SYNTAX.gMonth;
  static readonly tryParse = parserOf(GMonth);
}

/** xs:gMonthDay, such as `--03-30`. */
export class GMonthDay extends TemporalValue {
  declare protected readonly nominal: 'gMonthDay';
  static override readonly syntax = TEMPORAL_SYNTAX.gMonthDay;
  static readonly tryParse = parserOf(GMonthDay);
}

/** xs:gDay, such as `---30`. */
export class GDay extends TemporalValue {
  declare protected readonly nominal: 'gDay';
  static override readonly syntax = TEMPORAL_SYNTAX.gDay;
  static readonly tryParse = parserOf(GDay);
}

function startOf(value: DateTime | CalendarDate, assumedOffset: string | undefined): Date {
  const { year = 1n, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = '', offset } = value.fields;
  const minutesAhead = offset ?? offsetMinutes(assumedOffset ?? '');
  if (minutesAhead === undefined)
    throw refusal(`an offset such as "Z" or "+02:00", as ${value} has none`, assumedOffset);
  // A Date has a year 0, which XSD 1.0 calls -0001.
  const isoYear = year < 0n ? year + 1n : year;
  const minutes = (Number(epochDay(isoYear, month, day)) * 24 + hour) * 60 + minute - minutesAhead;
  const date = new Date((minutes * 60 + second) * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0')));
  if (Number.isNaN(date.getTime()) || day > daysInMonth(isoYear, month)) {
    throw lossOfMeaning(`a Date cannot hold ${value}`);
  }
  return date;
}

/** A valid Date as xs:dateTime in UTC. It differs from `toISOString` outside the years 1 to 9999. */
export function dateTimeTextOf(date: Date): string {
  const year = date.getUTCFullYear();
  const digits = String(year > 0 ? year : 1 - year).padStart(4, '0');
  const afterYear = date.toISOString().slice(-'-01-01T00:00:00.000Z'.length);
  return `${year > 0 ? '' : '-'}${digits}${afterYear}`;
}
