import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CalendarDate, DateTime, Decimal, Duration, EXACT_TYPES, Time } from '../../rosetta/values/index.js';

test.each([
  ['dateTime', '2024-02-29T24:00:00.000-14:00 -0001-01-01T00:00:00 12345-12-31T23:59:59.123456789012Z'],
  ['date', '2000-02-29 -0004-02-29 2025-01-31+13:59'],
  ['duration', 'P0Y1M -PT0.000S PT.5S P99999999999999999999999D P01Y'],
])('%s keeps %s', (kind, texts) => {
  for (const text of texts.split(' ')) expect(String(new EXACT_TYPES[kind](text))).toBe(text);
});

test.each([
  ['date', '0000-01-01 -0000-01-01 02025-01-01 +2025-01-01 999-01-01 1900-02-29 2025-02-29 2024-02-30 2025-04-31'],
  ['date', '2025-13-01 2025-01-00 2025-01-01+14:01 2025-01-01z 2025-01-01+0100'],
  ['time', '24:00:01 24:00:00.01 24:01:00 23:59:60 12:00 12:00:00. 1:00:00'],
  ['gMonthDay', '--02-30 --11-31'],
  ['duration', 'P PT P1YT P1S PT1D P1M1Y P-1D +P1D P1.5D PT1.S P1W'],
])('%s refuses %s', (kind, texts) => {
  for (const text of texts.split(' ')) expect(EXACT_TYPES[kind].tryParse(text), text).toBeUndefined();
});

test('fields are those that were written', () => {
  expect(new DateTime('-0044-03-15T24:00:00.00-01:30').fields).toStrictEqual({
    year: -44n,
    month: 3,
    day: 15,
    hour: 24,
    minute: 0,
    second: 0,
    fraction: '00',
    offset: -90,
  });
  expect(new Time('01:02:03').fields).toStrictEqual({ hour: 1, minute: 2, second: 3 });
  expect(new Duration('-P0YT36H1.50S').fields).toStrictEqual({
    negative: true,
    years: 0n,
    hours: 36n,
    seconds: new Decimal('1.50'),
  });
});

test('toDate uses the offset of the value, or else the one given', () => {
  expect(new DateTime('2025-03-30T02:30:00.1239+02:00').toDate('Z')).toEqual(new Date('2025-03-30T00:30:00.123Z'));
  expect(new DateTime('2025-12-31T24:00:00').toDate('-01:00')).toEqual(new Date('2026-01-01T01:00:00Z'));
  expect(new CalendarDate('-0001-01-01Z').toDate()).toEqual(new Date('0000-01-01T00:00:00Z'));
  expect(() => new DateTime('2025-03-30T02:30:00').toDate()).toThrow('expected an offset');
  expect(() => new CalendarDate('2025-03-30').toDate('CET')).toThrow('expected an offset');
  expect(() => new CalendarDate('999999-01-01Z').toDate()).toThrow('a Date cannot hold');
});

test('a Date comes back from a DateTime, and both have one order', () => {
  const date = fc.date({ noInvalidDate: true }).filter((each) => each.getUTCFullYear() > 0 || each.getUTCMonth() !== 1);
  fc.assert(
    fc.property(date, date, (a, b) => {
      expect(DateTime.fromDate(a).toDate()).toEqual(a);
      expect(DateTime.fromDate(a).compare(DateTime.fromDate(b))).toBe(Math.sign(a - b));
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(() => DateTime.fromDate(new Date(Number.NaN))).toThrow('expected a valid Date');
});

test.each([
  ['dateTime', '2000-01-15T12:00:00', '2000-01-16T12:00:00Z', -1],
  ['dateTime', '2000-01-16T12:00:00', '2000-01-16T12:00:00Z', undefined],
  ['dateTime', '2000-01-16T00:00:00', '2000-01-16T14:00:00Z', undefined],
  ['dateTime', '2000-01-16T00:00:00', '2000-01-16T14:00:00.001Z', -1],
  ['dateTime', '1999-12-31T24:00:00Z', '2000-01-01T02:00:00.0+02:00', 0],
  ['dateTime', '-0001-12-31T24:00:00', '0001-01-01T00:00:00', 0],
  ['time', '24:00:00', '23:59:59', 1],
  ['time', '12:00:00.5', '12:00:00.49999999999999999999', 1],
  ['gYear', '99999999999999999998', '99999999999999999999', -1],
  ['duration', 'PT36H', 'P1DT12H', 0],
  ['duration', 'P1Y', 'P12M', 0],
  ['duration', '-P0D', 'PT0.0S', 0],
  ['duration', 'P1Y', 'P364D', 1],
  ['duration', 'P1Y', 'P365D', undefined],
  ['duration', 'P1Y', 'P367D', -1],
  ['duration', 'P1M', 'P30D', undefined],
  ['duration', '-P1M', '-P27D', -1],
  ['duration', 'PT1.5S', 'PT1.25S', 1],
])('%s: %s against %s is %s', (kind, a, b, order) => {
  const type = EXACT_TYPES[kind];
  expect(new type(a).compare(new type(b))).toBe(order);
  expect(new type(b).compare(new type(a))).toBe(order && -order);
  expect(new type(a).equals(new type(b))).toBe(order === 0);
});
