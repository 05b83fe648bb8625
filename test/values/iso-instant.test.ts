import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isoText, usualInstant } from '../../rosetta/values/iso-instant.js';

const EDGES = [
  '0999-12-31T23:59:59.999Z',
  '1000-01-01',
  '1969-12-31T23:59:59.999Z',
  '2024-02-29',
  '9999-12-31T23:59:59.999Z',
  '+010000-01-01',
];

test('instants are written and read as Date does it', () => {
  const near = fc.date({ noInvalidDate: true, min: new Date('0900-01-01'), max: new Date('+010100-01-01') });
  for (const date of [...EDGES.map((text) => new Date(text)), ...fc.sample(near, { seed: 9, numRuns: 2000 })]) {
    const text = date.toISOString();
    expect(isoText(date)).toBe(text);
    expect(usualInstant(text)).toEqual(/^[1-9]/.test(text) ? date : undefined);
  }
});

test.each([
  '2025-02-29T00:00:00.000Z',
  '2025-04-31T00:00:00.000Z',
  '2025-13-01T00:00:00.000Z',
  '2025-01-01T00:60:00.000Z',
])('%s is no instant', (text) => expect(usualInstant(text)).toBeUndefined());
