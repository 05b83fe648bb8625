import { describe, expect, it } from 'vitest';
import { decode, encode, RosettaError } from '../../src/index.js';
import { AWKWARD_VALUES } from '../support/awkward-values.js';
import { expectSame, FORMATS } from './helpers.js';

const WIRES = [
  ...FORMATS.map((format) => [format, {}] as const),
  ['xmlrpc', { dialect: 'standard' }],
  ['xmlrpc', { dialect: 'apache' }],
  ['soap', { soapVersion: '1.2' }],
] as const;

describe.each(WIRES)('%s %j', (format, options) => {
  const roundTrip = (value: unknown, more = {}) =>
    decode(format, encode(format, value, { ...options, ...more }), { ...options, ...more });

  it.each(Object.entries(AWKWARD_VALUES))('keeps %s', (_, value) => {
    expectSame(roundTrip(value), value);
    expectSame(roundTrip({ field: [value] }, { pretty: true }), { field: [value] });
    expectSame(roundTrip([value, value], { references: true }), [value, value], { identity: true });
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  it.each(Object.entries(AWKWARD_VALUES))('with plain, keeps or refuses %s', (_, value) => {
    let bytes: Uint8Array;
    try {
      bytes = encode(format, value, { ...options, plain: true });
    } catch (error) {
      expect(error).toBeInstanceOf(RosettaError);
      expect(error).toMatchObject({ code: 'unsupported' });
      return;
    }
    expectSame(decode(format, bytes, { ...options, plain: true }), value);
  });

  it('gives a Uint8Array back as a Buffer', () => {
    expectSame(roundTrip(Uint8Array.of(1, 2)), Buffer.of(1, 2));
  });
});
