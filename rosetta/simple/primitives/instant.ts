import { types } from 'node:util';
import { daysInMonth } from '../../values/calendar.js';
import { compareValues } from '../../values/digits.js';
import { isoText, usualInstant } from '../../values/iso-instant.js';
import { trim } from '../whitespace.js';
import type { Primitive } from './primitive.js';

const ISO_8601 = /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)T\d\d:\d\d:\d\d(?:\.\d{1,3}0*)?(?:Z|[+-]\d\d:\d\d)$/i;

export function isValidDate(value: unknown): value is Date {
  return types.isDate(value) && !Number.isNaN(value.getTime());
}

export const INSTANT: Primitive<Date> = {
  textDescription: 'an instant with an offset and whole milliseconds, such as 2025-03-30T14:30:00.250Z',
  valueDescription: 'a valid Date',
  normalize: trim,
  read(text) {
    const usual = usualInstant(text);
    if (usual) return usual;
    const match = ISO_8601.exec(text);
    if (!match) return undefined;
    const date = new Date(text);
    if (Number.isNaN(date.getTime())) return undefined;
    // Date checks every field but this one: it reads 30 February as a day in March.
    const day = Number(match[3]);
    return day <= 28 || day <= daysInMonth(BigInt(match[1]), Number(match[2])) ? date : undefined;
  },
  take: (value) => (isValidDate(value) ? value : undefined),
  write: isoText,
  key: (value) => `instant:${value.getTime()}`,
  compare: (a, b) => compareValues(a.getTime(), b.getTime()),
};
