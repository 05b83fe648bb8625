import { deepStrictEqual } from 'node:assert';
import { expect, test } from 'vitest';
import { CalendarDate, codec, DateTime, Decimal, Type } from '../../src/index.js';
import { array, date, errorOf, inside, member, response, struct } from './messages.js';

const read = (type, wire, options) => codec('xmlrpc', type, options).decode(response(wire));
const write = (type, value, options) => inside(codec('xmlrpc', type, options).encode(value));
const string = (text) => `<string>${text}</string>`;
const TEN = new Date('2024-01-05T10:00:00Z');
const Nullable = Type.Object({ n: Type.Union([Type.String(), Type.Null()]) });

test.each([
  ['<double>3.0</double>', Type.Number(), 3],
  [string('NaN'), Type.Double(), Number.NaN],
  ['<int>3</int>', Type.Int32(), 3],
  ['<i8>4294967295</i8>', Type.Uint32(), 2 ** 32 - 1],
  [string('2147483648'), Type.Uint32(), 2 ** 31, { dialect: 'standard' }],
  ['<i8>7</i8>', Type.Int64(), 7n],
  ['<ex:i8>7</ex:i8>', Type.Int64(), 7n, { dialect: 'apache' }],
  [string('7'), Type.Int64(), 7n, { dialect: 'standard', plain: true }],
  [string('18446744073709551615'), Type.Uint64(), 2n ** 64n - 1n],
  [string('19.90'), Type.Decimal(), new Decimal('19.90')],
  [string('2024-01-05T10:00:00.50+02:00'), Type.DateTime(), new DateTime('2024-01-05T10:00:00.50+02:00')],
  [string('2024-01-05'), Type.CalendarDate(), new CalendarDate('2024-01-05')],
  [date('20240105T10:00:00'), Type.Date(), TEN],
  [date('20240105T12:00:00'), Type.Date(), TEN, { utcOffset: '+02:00' }],
  [string('2024-01-05T10:00:00.250Z'), Type.Date(), new Date(TEN.getTime() + 250)],
  ['<base64>AP8=</base64>', Type.Uint8Array(), Buffer.from([0, 255])],
  [struct(member('n', '<nil/>')), Nullable, { n: null }],
  [array('<double>1.5</double>', date('20240105T10:00:00')), Type.Any(), [1.5, TEN]],
])('the schema picks %s', (wire, type, value, options) => {
  expect(write(type, value, options)).toBe(wire);
  deepStrictEqual(read(type, wire, options), value);
});

test.each([
  ['<int>3</int>', Type.Number(), 3],
  ['<int>7</int>', Type.Int64(), 7n],
  ['<i8>7</i8>', Type.Int32(), 7],
  ['<double>3.0</double>', Type.Int32(), 3],
  ['<double>9007199254740993.0</double>', Type.Int64(), 9007199254740993n],
  ['<double>19.90</double>', Type.Decimal(), new Decimal('19.90')],
  ['<ex:bigdecimal>19.90</ex:bigdecimal>', Type.Decimal(), new Decimal('19.90')],
  [date('20240105T10:00:00.1234+0200'), Type.DateTime(), new DateTime('2024-01-05T10:00:00.1234+02:00')],
  [date('20240105T10:00:00'), Type.DateTime(), new DateTime('2024-01-05T10:00:00')],
  [date('20240105T10:00:00'), Type.DateTime(), new DateTime('2024-01-05T10:00:00+02:00'), { utcOffset: '+02:00' }],
  [date('20240105T12:00:00+02:00'), Type.Date(), TEN],
])("a peer's %s is read without loss", (wire, type, value, options) => {
  deepStrictEqual(read(type, wire, options), value);
});

test.each([
  ['12', Type.Int32()],
  ['<double>3.0000000000000000001</double>', Type.Int32()],
  ['<i8>9007199254740993</i8>', Type.Number()],
  ['<double>1.5</double>', Type.String()],
  [date('20240105T10:00:00.1234'), Type.Date()],
  ['<nil/>', Type.String()],
])('%s is refused, with its place, where it would change', (wire, type) => {
  const error = errorOf(() =>
    read(
      Type.Object({ a: Type.Array(type) }),
      struct(member('a', `<array><data>\n  <value>${wire}</value></data></array>`)),
    ),
  );
  expect(error).toMatchObject({ code: 'invalid', path: 'a[0]', line: 2, column: 3 });
});

test('a missing member is placed at its struct', () => {
  const error = errorOf(() => read(Type.Array(Nullable), `<array><data>\n<value>${struct()}</value></data></array>`));
  expect(error).toMatchObject({ code: 'invalid', line: 2, column: 1 });
});

test('null is refused for a plain peer whose dialect lacks it', () => {
  const options = { dialect: 'standard', plain: true };
  expect(errorOf(() => write(Nullable, { n: null }, options))).toMatchObject({ code: 'unsupported', path: 'n' });
  expect(read(Nullable, write(Nullable, { n: null }, { dialect: 'standard' }))).toEqual({ n: null });
});

test('a plain peer gets a date, and milliseconds are dropped only when asked', () => {
  const later = new Date(TEN.getTime() + 250);
  expect(errorOf(() => write(Type.Date(), later, { plain: true })).code).toBe('unsupported');
  expect(write(Type.Date(), later, { plain: true, lossy: ['milliseconds'] })).toBe(date('20240105T10:00:00'));
});

test('the members of a union stay apart', () => {
  const members = [Type.Decimal(), Type.Int64(), Type.DateTime(), Type.Date(), Type.Number(), Type.String()];
  const values = [new Decimal('3'), 3n, new DateTime('2024-01-05T10:00:00Z'), TEN, 3, 3.5, '3'];
  const type = Type.Array(Type.Union(members));
  deepStrictEqual(read(type, write(type, values)), values);
});
