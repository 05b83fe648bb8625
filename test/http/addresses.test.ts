import { expect, test } from 'vitest';
import { addressFilter } from '../../transports/http/server/addresses.js';

test.each([
  ['192.0.2.7', ['192.0.2.7', '::ffff:192.0.2.7', '::ffff:c000:207'], ['192.0.2.70', '::1']],
  ['192.0.*.7', ['192.0.2.7', '::FFFF:192.0.200.7'], ['192.0.2.8', '192.1.2.7']],
  ['192.*', ['192.0.2.7'], ['19.2.0.2', 'c0::']],
  ['192.0.2.128/25', ['192.0.2.128', '::ffff:192.0.2.255'], ['192.0.2.127', '2001:db8::1']],
  ['::ffff:192.0.2.7', ['192.0.2.7', '::ffff:192.0.2.7'], ['192.0.2.8']],
  ['::ffff:192.0.2.*', ['192.0.2.7'], ['192.0.3.7']],
  ['2001:db8::/32', ['2001:db8:1::1', '2001:0DB8::'], ['2001:db9::1', '192.0.2.7']],
  ['2001:db8:*', ['2001:db8::1'], ['2001:db80::1', '192.0.2.7']],
  ['::1', ['::1', '0:0:0:0:0:0:0:1'], ['::2', '127.0.0.1']],
  ['fe80::/10', ['fe80::1%eth0'], ['fec0::1']],
  ['*', ['192.0.2.7', '::1'], []],
])('%s', (pattern, inside, outside) => {
  const all = [...inside, ...outside];
  expect(all.filter(addressFilter([pattern], undefined))).toEqual(inside);
  expect(all.filter(addressFilter(undefined, [pattern]))).toEqual(outside);
});

test('denying goes first, an empty accept list admits nobody, and no list admits an unknown address', () => {
  expect(['192.0.2.1', '192.0.2.2'].filter(addressFilter(['192.0.2.*'], ['192.0.2.1']))).toEqual(['192.0.2.2']);
  expect(addressFilter([], undefined)('127.0.0.1')).toBe(false);
  expect(addressFilter(undefined, ['192.0.2.1'])(undefined)).toBe(false);
});

test.each(['', 'localhost', '192.0.2', '192.0.2.0/33', '192.0.2.0/', '192.0.2.1*', '300.*', '2001:db8::*', '*.1'])(
  '%j is a mistake',
  (pattern) => expect(() => addressFilter([pattern], undefined)).toThrow(/expected an IP address/),
);
