import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'vitest';
import { codec } from '../../src/index.js';
import { schemasWithValues } from '../support/schema-arbitrary.js';

const RUNS = { seed: 20_250_330, numRuns: 400 };

// Typed Protobuf is real Protobuf, with no tags to fall back on. These are the two things that it must refuse.
const BEYOND_PROTOBUF = /cannot hold the lone surrogate|Timestamp holds the years 1 to 9999/;

function encodeOrDiscard(format, wire, value) {
  try {
    return wire.encode(value);
  } catch (error) {
    fc.pre(!(format === 'protobuf' && error.code === 'unsupported' && BEYOND_PROTOBUF.test(error.reason)));
    throw error;
  }
}

test.each([
  ['json', {}],
  ['msgpack', {}],
  ['protobuf', {}],
  ['xmlrpc', {}],
  ['xml', {}],
  ['xml', { pretty: true }],
  ['soap', {}],
  ['soap', { soapVersion: '1.2', prefixes: { '': 'http://www.w3.org/2003/05/soap-envelope' } }],
])('values of generated schemas survive %s %j', (format, options) => {
  fc.assert(
    fc.property(schemasWithValues, ({ schema, value }) => {
      const wire = codec(format, schema, options);
      deepStrictEqual(wire.decode(encodeOrDiscard(format, wire, value)), value);
    }),
    RUNS,
  );
});
