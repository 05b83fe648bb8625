import type { TemporalKind } from '../model/types.js';
import { isLeapYear } from './calendar.js';

/** The parts of a date or time as written. Those that its kind lacks are absent. */
export interface TemporalFields {
  /** There is no year 0: the year before 1 is -1. */
  readonly year?: bigint;
  readonly month?: number;
  readonly day?: number;
  /** 24 in `24:00:00`. */
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  /** The digits after the seconds' point. */
  readonly fraction?: string;
  /** Minutes ahead of UTC; absent when the text has no offset. */
  readonly offset?: number;
}

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{3,}|0(?!000)\d{3}))`;
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const MONTH_DAY = `(?!02-3|0[469]-31|11-31)${MONTH}-${DAY}`;
const HOUR = String.raw`(?<hour>[01]\d|2[0-3]|24(?=:00:00(?:\.0+)?(?![.\d])))`;
const TIME = String.raw`${HOUR}:(?<minute>[0-5]\d):(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?`;
const OFFSET = String.raw`(?<offset>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`;
const OFFSET_ALONE = new RegExp(`^${OFFSET}$`);

/** One kind's grammar in XSD 1.0. */
export class TemporalSyntax {
  readonly #withFields: RegExp;
  readonly #bare: RegExp;
  readonly #hasFullDate: boolean;

  constructor(
    readonly description: string,
    body: string,
  ) {
    const source = `^${body}${OFFSET}?$`;
    this.#withFields = new RegExp(source);
    this.#bare = new RegExp(source.replaceAll(/\?<\w+>/g, '?:'));
    this.#hasFullDate = body.startsWith(`${YEAR}-${MONTH_DAY}`);
  }

  matches(text: string): boolean {
    if (typeof text !== 'string' || !this.#bare.test(text)) return false;
    const leapDay = this.#hasFullDate ? text.indexOf('-02-29') : -1;
    // The last four digits of a year decide whether it is a leap year.
    return leapDay < 0 || isLeapYear(BigInt(text.slice(leapDay - 4, leapDay)));
  }

  /** For a text that matches. */
  fields(text: string): TemporalFields {
    const fields: Record<string, unknown> = {};
    for (const [name, part] of Object.entries(this.#withFields.exec(text)?.groups ?? {})) {
      if (part !== undefined) fields[name] = readField(name, part);
    }
    return fields;
  }
}

function readField(name: string, part: string): unknown {
  if (name === 'year') return BigInt(part);
  if (name === 'offset') return offsetMinutes(part);
  return name === 'fraction' ? part : Number(part);
}

/** Reads `Z` or `+02:00`. */
export function offsetMinutes(text: string): number | undefined {
  if (!OFFSET_ALONE.test(text)) return undefined;
  const minutes = Number(text.slice(1, 3)) * 60 + Number(text.slice(4));
  return text[0] === '-' ? 0 - minutes : minutes;
}

export const TEMPORAL_SYNTAX: Readonly<Record<TemporalKind, TemporalSyntax>> = {
  dateTime: new TemporalSyntax('a date and time such as 2025-03-30T14:30:00Z', `${YEAR}-${MONTH_DAY}T${TIME}`),
  date: new TemporalSyntax('a date such as 2025-03-30', `${YEAR}-${MONTH_DAY}`),
  time: new TemporalSyntax('a time such as 14:30:00', TIME),
  gYear: new TemporalSyntax('a year such as 2025', YEAR),
  gYearMonth: new TemporalSyntax('a year and month such as 2025-03', `${YEAR}-${MONTH}`),
  gMonth: new TemporalSyntax('a month such as --03', `--${MONTH}`),
  gMonthDay: new TemporalSyntax('a month and day such as --03-30', `--${MONTH_DAY}`),
  gDay: new TemporalSyntax('a day of the month such as ---30', `---${DAY}`),
};
