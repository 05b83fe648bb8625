import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode, RosettaError } from '../../src/index.js';
import { typedValues } from './generated.js';
import { model, wireOf } from './models.js';
import { everything, sample } from './samples.js';

test('generated values of generated types come back', () => {
  fc.assert(
    fc.property(typedValues, ([type, values]) => {
      const wire = wireOf(model(type));
      for (const value of values) deepStrictEqual(wire.decode(wire.encode(value)), value);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 })), { minLength: 1, maxLength: 3 });

function damaged(bytes, changes) {
  const result = [...bytes];
  for (const [at, removed, added] of changes) result.splice(at % result.length, removed, ...added);
  return Uint8Array.from(result);
}

test.each([
  ['typed', wireOf(everything)],
  ['tolerant', wireOf(everything, { onUnknown() {} })],
  ['schemaless', { encode: (value) => encode('protobuf', value), decode: (bytes) => decode('protobuf', bytes) }],
])('damaged %s bytes give a RosettaError, or a value that can be sent on', (_, wire) => {
  const bytes = wire.encode(sample);
  const inputs = [
    ...Array.from(bytes, (_, length) => bytes.subarray(0, length)),
    ...fc.sample(edits, { seed: 11, numRuns: 4000 }).map((changes) => damaged(bytes, changes)),
  ];
  let readCount = 0;
  for (const input of inputs) {
    let value: unknown;
    try {
      value = wire.decode(input);
    } catch (error) {
      expect(error).toBeInstanceOf(RosettaError);
      continue;
    }
    readCount++;
    expect(wire.decode(wire.encode(value))).toEqual(value);
  }
  expect(readCount).toBeGreaterThan(0);
  expect(readCount).toBeLessThan(inputs.length);
});
