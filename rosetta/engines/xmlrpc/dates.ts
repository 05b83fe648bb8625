import type { Settings } from '../../options.js';
import { DateTime } from '../../values/index.js';
import { TEMPORAL_SYNTAX } from '../../values/temporal-syntax.js';

const DAY = String.raw`(\d{4})-?(\d\d)-?(\d\d)`;
const TIME = String.raw`(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?`;
const ZONE = String.raw`(Z)|([+-]\d\d)(?::?(\d\d))?`;
const SPELLINGS = new RegExp(`^${DAY}(?:[T ]${TIME} ?(?:${ZONE})?)?$`);
const FINER_THAN_MILLISECONDS = /\.\d{3}0*[1-9]/;

const FIRST_TIME = Date.parse('0001-01-01T00:00:00Z');
const LAST_TIME = Date.parse('9999-12-31T23:59:59Z');

/** A `<dateTime.iso8601>` as it was read, before it is known whether a Date or a DateTime is wanted. */
export class XmlRpcDate {
  constructor(
    /** As an xs:dateTime, with the offset that it had or that `utcOffset` gave it. */
    readonly text: string,
    private readonly hasOffset: boolean,
  ) {}

  get textWithOffset(): string {
    return this.hasOffset ? this.text : `${this.text}Z`;
  }

  /** A Date, unless that would lose digits. */
  toValue(): Date | DateTime {
    const text = this.textWithOffset;
    return FINER_THAN_MILLISECONDS.test(text) ? new DateTime(text) : new Date(text);
  }
}

export function parseDate(text: string, utcOffset: string | undefined): XmlRpcDate | undefined {
  const match = SPELLINGS.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = '00', minute = '00', second = '00', fraction, utc, hours, minutes = '00'] = match;
  const offset = utc ?? (hours === undefined ? utcOffset : `${hours}:${minutes}`);
  const lexical = `${year}-${month}-${day}T${hour}:${minute}:${second}${fraction ? `.${fraction}` : ''}${offset ?? ''}`;
  return TEMPORAL_SYNTAX.dateTime.matches(lexical) ? new XmlRpcDate(lexical, offset !== undefined) : undefined;
}

/** In milliseconds ahead of UTC. */
export function utcOffsetOf({ utcOffset }: Settings): number {
  return utcOffset === undefined ? 0 : 0 - Date.parse(`1970-01-01T00:00:00${utcOffset}`);
}

/** Whether the standard spelling, with its four-digit year and no fraction, holds this date. */
export function isWritableDate(date: Date, offset: number): boolean {
  const time = date.getTime() + offset;
  return time % 1000 === 0 && time >= FIRST_TIME && time <= LAST_TIME;
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : String(value));

/** `19980717T14:08:55`, on the clock of that offset. Many peers refuse a date that names its own. */
export function dateText(date: Date, offset: number): string {
  const clock = offset === 0 ? date : new Date(date.getTime() + offset);
  const day = String(clock.getUTCFullYear() * 10_000 + (clock.getUTCMonth() + 1) * 100 + clock.getUTCDate());
  const time = `${twoDigits(clock.getUTCHours())}:${twoDigits(clock.getUTCMinutes())}:${twoDigits(clock.getUTCSeconds())}`;
  return `${day.padStart(8, '0')}T${time}`;
}
