import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { DateTime, Decimal, decode, encode } from '../../src/index.js';
import { errorLike } from '../xml-engine/helpers.js';

const PEER = fileURLToPath(new URL('soap-peer.php', import.meta.url));

const OURS = {
  text: ' Zoë <&>\r\n',
  empty: '',
  none: null,
  yes: true,
  numbers: [-5, 0.1 + 0.2, 2 ** 31, -0, Infinity, Number.NaN, 2n ** 63n - 1n],
  at: new Date(1),
  bytes: Buffer.of(0, 255),
  nested: [[1], [], {}],
  map: { 'a b': 1 },
};

const OURS_IN_PHP = {
  object: {
    text: 'string %20Zo%C3%AB%20%3C%26%3E%0D%0A',
    empty: 'string ',
    none: 'null NULL',
    yes: 'bool true',
    numbers: {
      array: [
        'int -5',
        'float 0.30000000000000004',
        'float 2147483648.0',
        'float -0.0',
        'float INF',
        'float NAN',
        'int 9223372036854775807',
      ],
    },
    at: 'string 1970-01-01T00%3A00%3A00.001Z',
    bytes: 'string %00%FF',
    nested: { array: [{ array: ['int 1'] }, { array: [] }, { object: [] }] },
    map: { array: { 'a b': 'int 1' } },
  },
};

const THEIRS = {
  text: 'Zoë <&>\r\n',
  empty: '',
  none: null,
  yes: true,
  small: -5,
  large: 2n ** 63n - 1n,
  ratio: 0.25,
  one: [1],
  mixed: [1, 'a', [2.5]],
  nothing: [],
  map: { 'a b': 1 },
  gaps: new Map([[5, 'x']]),
  total: new Decimal('19.90'),
  long: 7n,
  bytes: Buffer.of(0, 255),
  at: new DateTime('2024-01-05T10:00:00+02:00'),
};

describe.each(['1.1', '1.2'])('PHP, SOAP %s', (soapVersion) => {
  const php = (role, value) =>
    execFileSync('php', [PEER, role, soapVersion], { input: encode('soap', value, { soapVersion, plain: true }) });

  test('SoapServer reads our value as its parameter', () => {
    expect(JSON.parse(decode('soap', php('describe', OURS)))).toEqual(OURS_IN_PHP);
  });

  test('SoapClient reads our value as its result', () => {
    expect(JSON.parse(php('client', OURS))).toEqual(OURS_IN_PHP);
    expect(JSON.parse(php('client', 5))).toBe('int 5');
  });

  test('we read the reply of SoapServer', () => deepStrictEqual(decode('soap', php('sample', null)), THEIRS));

  test('we read the request of SoapClient', () => {
    deepStrictEqual(decode('soap', php('request', null)), { '{urn:peer}place': { order: THEIRS } });
  });

  test('a SoapFault is an error', () => {
    expect(() => decode('soap', php('fail', null))).toThrow(errorLike('fault', 'No funds'));
  });

  test('an object that PHP sends by reference is read as a copy', () => {
    expect(decode('soap', php('share', { a: 1 }))).toEqual([{ a: 1 }, { a: 1 }]);
  });
});
