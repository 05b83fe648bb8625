import { floorDivide } from './digits.js';

export const SECONDS_PER_DAY = 86_400n;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162n;

export function isLeapYear(year: bigint): boolean {
  return year % 4n === 0n && (year % 100n !== 0n || year % 400n === 0n);
}

export function daysInMonth(year: bigint, month: number): number {
  return DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 && isLeapYear(year) ? 1 : 0);
}

/** Days since 1970-01-01, in a Gregorian calendar that has a year 0. */
export function epochDay(year: bigint, month: number, day: number): bigint {
  const past = year - 1n;
  const leapDays = floorDivide(past, 4n) - floorDivide(past, 100n) + floorDivide(past, 400n);
  const inYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0) + day - 1;
  return past * 365n + leapDays + BigInt(inYear) - DAYS_BEFORE_1970;
}
