import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DateTime, Decimal, decode, encode } from '../../src/index.js';
import { array, call, date, EX, errorOf, inside, member, response, struct } from './messages.js';

const read = (value, options) => decode('xmlrpc', response(value), options);
const write = (value, options) => inside(encode('xmlrpc', value, options));
const TEN = new Date('2024-01-05T10:00:00Z');

afterEach(() => vi.unstubAllEnvs());

describe('writing', () => {
  test('gives a methodResponse in UTF-8', () => {
    const envelope = (text) =>
      `<?xml version="1.0" encoding="UTF-8"?><methodResponse><params><param><value><string>${text}</string></value></param></params></methodResponse>`;
    const bytes = encode('xmlrpc', '日本');
    expect(Buffer.from(bytes).toString()).toBe(envelope('日本'));
    expect(bytes.length).toBe(envelope('').length + 6);
  });

  test.each([
    [-(2 ** 31), '<int>-2147483648</int>'],
    [2 ** 31, '<double>2147483648.0</double>'],
    [-0, '<double>-0.0</double>'],
    [1e21, '<double>1000000000000000000000.0</double>'],
    [-1.5e-7, '<double>-0.00000015</double>'],
    [7n, '<i8>7</i8>'],
    [true, '<boolean>1</boolean>'],
    [null, '<nil/>'],
    [' a<\r', '<string> a&lt;&#13;</string>'],
    [TEN, date('20240105T10:00:00')],
    [new Date('0001-01-01T00:00:00Z'), date('00010101T00:00:00')],
    [Buffer.from([0, 255]), '<base64>AP8=</base64>'],
    [{ b: [1], a: {} }, struct(member('b', array('<int>1</int>')), member('a', struct()))],
  ])('carries %o natively', (value, wire) => {
    expect(write(value, { plain: true })).toBe(wire);
    deepStrictEqual(read(wire), value);
  });

  test.each([
    [Number.NaN],
    [2n ** 63n],
    ['\0'],
    [undefined],
    [{ '\0': 1 }],
    [new Date(1)],
    [new Date('+010000-01-01T00:00:00Z')],
    [new Decimal('19.90')],
  ])('rolls out %o, or refuses it under plain', (value) => {
    expect(write(value)).toContain('<name>$rt</name>');
    deepStrictEqual(read(write(value)), value);
    expect(errorOf(() => write([value], { plain: true }))).toMatchObject({
      code: 'unsupported',
      path: expect.stringMatching(/^\[0\]/),
    });
  });

  test('drops milliseconds only when asked', () => {
    expect(write(new Date(TEN.getTime() + 999), { plain: true, lossy: ['milliseconds'] })).toBe(
      date('20240105T10:00:00'),
    );
  });

  test("in Apache's dialect declares the extensions", () => {
    const bytes = encode('xmlrpc', [null, 7n], { dialect: 'apache' });
    expect(Buffer.from(bytes).toString()).toContain(`<methodResponse ${EX}>`);
    expect(inside(bytes)).toBe(array('<ex:nil/>', '<ex:i8>7</ex:i8>'));
  });

  test.each([null, 7n])('in the standard dialect has no %o', (n) => {
    const wire = write({ n }, { dialect: 'standard' });
    expect(wire).not.toMatch(/nil|i8/);
    expect(read(wire)).toEqual({ n });
    expect(errorOf(() => write({ n }, { dialect: 'standard', plain: true }))).toMatchObject({
      code: 'unsupported',
      path: 'n',
    });
  });

  test('indents without touching strings', () => {
    const value = { ' ': [' ', '', '\r\n', null] };
    const bytes = encode('xmlrpc', value, { pretty: true, dialect: 'apache' });
    expect(Buffer.from(bytes).toString()).toContain('\n  <params>\n    <param>\n');
    expect(decode('xmlrpc', bytes)).toEqual(value);
  });
});

describe('reading', () => {
  test.each([
    ['', ''],
    [' a\n', ' a\n'],
    ['007', '007'],
    ['\n <string/>\n', ''],
    ['<i4> +7 </i4>', 7],
    ['<int>-0</int>', 0],
    ['<int>4294967296</int>', 2 ** 32],
    ['<int>9007199254740993</int>', 9007199254740993n],
    ['<ex:i8>7</ex:i8>', 7n],
    ['<ex:i1>7</ex:i1>', 7],
    ['<ex:nil/>', null],
    ['<ex:float>1.5E3</ex:float>', 1500],
    ['<ex:biginteger>18446744073709551616</ex:biginteger>', 2n ** 64n],
    ['<ex:bigdecimal>1.990E+1</ex:bigdecimal>', new Decimal('19.90')],
    ['<ex:dateTime>2024-01-05T11:00:00.000+01:00</ex:dateTime>', TEN],
    ['<double>-inf</double>', Number.NEGATIVE_INFINITY],
    ['<double>NaN</double>', Number.NaN],
    ['<boolean>false</boolean>', false],
    ['<base64>\nAP\r\n8=\n</base64>', Buffer.from([0, 255])],
    ['<array/>', []],
    ['<struct><member><value>1</value><name>a</name></member></struct>', { a: '1' }],
    [date('20240105T10:00:00.1234'), new DateTime('2024-01-05T10:00:00.1234Z')],
  ])('takes %j', (wire, value) => {
    deepStrictEqual(read(wire), value);
  });

  test.each([
    '20240105T10:00:00',
    '20240105T100000Z',
    '2024-01-05T10:00:00.000000Z',
    '2024-01-05 10:00',
    '20240105T12:00:00+02:00',
    '20240105T04:30:00-0530',
    '20240105T11:00:00+01',
  ])("takes the date %s, whatever the host's zone", (text) => {
    vi.stubEnv('TZ', 'Pacific/Auckland');
    expect(read(date(text))).toEqual(TEN);
  });

  test('dates without an offset follow utcOffset, both ways', () => {
    const options = { utcOffset: '-02:30' };
    expect(write(TEN, options)).toBe(date('20240105T07:30:00'));
    expect(read(array(date('20240105T07:30:00'), date('20240105T10:00:00Z')), options)).toEqual([TEN, TEN]);
  });

  test('takes a call: one parameter as itself, and any other number as an array', () => {
    const calls = [call('a'), call('a', 'b'), call(), '<methodCall><methodName>m</methodName></methodCall>'];
    expect(calls.map((text) => decode('xmlrpc', text))).toEqual(['a', ['a', 'b'], [], []]);
  });

  test('keeps the order of members, and __proto__ as data', () => {
    const value = read(
      struct(member('z', ''), member('__proto__', struct(member('x', '1'))), member('constructor', '')),
    );
    expect(Object.keys(value)).toEqual(['z', '__proto__', 'constructor']);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  test('turns a fault response into an error', () => {
    const fault = struct(member('faultCode', '<int>4</int>'), member('faultString', 'Too many.'));
    const error = errorOf(() =>
      decode('xmlrpc', `<methodResponse><fault><value>${fault}</value></fault></methodResponse>`),
    );
    expect(error).toMatchObject({ code: 'fault', cause: { faultCode: 4, faultString: 'Too many.' } });
    expect(error.message).toBe('the response is XML-RPC fault 4: Too many.');
  });

  test.each([
    '<int>12abc</int>',
    '<int/>',
    '<int>1.0</int>',
    '<i8>9223372036854775808</i8>',
    '<double>1e999</double>',
    '<double>0x10</double>',
    '<ex:bigdecimal>1E999999999</ex:bigdecimal>',
    '<boolean>2</boolean>',
    '<base64>A*8=</base64>',
    '<nil>x</nil>',
    date('20240230T10:00:00'),
    '<ex:serializable>AA==</ex:serializable>',
    '<int xmlns="urn:other">1</int>',
    'x<int>1</int>',
    '<int>1</int><int>2</int>',
    '<string><b/></string>',
    '<struct>x</struct>',
    '<struct><member><name>b</name></member></struct>',
    '<array><value/></array>',
  ])('refuses %s with its path and line', (wire) => {
    expect(errorOf(() => read(struct(member('a', array('', `\n${wire}`)))))).toMatchObject({
      code: 'malformed',
      path: 'a[1]',
      line: 2,
    });
  });

  test('refuses a member that is given twice', () => {
    expect(errorOf(() => read(struct(member('a', '1'), member('a', '2'))))).toMatchObject({
      code: 'malformed',
      path: 'a',
    });
  });

  test.each(['<html><title>down</title></html>', '<methodResponse/>', `${response('')}<x/>`])(
    'refuses the document %s',
    (text) => {
      expect(errorOf(() => decode('xmlrpc', text))).toMatchObject({ code: 'malformed', line: 1 });
    },
  );

  test('counts depth in values', () => {
    const options = { limits: { maxDepth: 2 } };
    expect(read(write([{ a: 1 }], options), options)).toEqual([{ a: 1 }]);
    expect(errorOf(() => read(array(array(array())), options))).toMatchObject({
      code: 'limit',
      path: '[0][0]',
      line: 1,
    });
  });
});

test('any value comes back, in every dialect', () => {
  const values = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    stringUnit: 'binary',
  });
  const options = fc.record({
    dialect: fc.constantFrom('common', 'apache', 'standard'),
    utcOffset: fc.constantFrom('Z', '+14:00'),
    pretty: fc.boolean(),
  });
  const property = fc.property(values, options, (value, chosen) => {
    expect(decode('xmlrpc', encode('xmlrpc', value, chosen), chosen)).toStrictEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('every finite double is written exactly, without an exponent', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const wire = write(value);
    expect(wire).toMatch(/^<int>|^<double>-?\d+\.\d+</);
    expect(read(wire)).toBe(value);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
