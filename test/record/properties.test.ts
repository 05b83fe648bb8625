import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codec, Decimal, loadSchema, RosettaError, validate } from '../../src/index.js';
import { projectRoot } from '../support/project.js';
import { field } from './helpers.js';

const runs = { seed: 8, numRuns: 300 };

test.each([
  'PIC S9(5)V99',
  'PIC S9(5)V99 LEADING SEPARATE',
  'PIC S9(5)V99 COMP-3',
  'PIC S9(5)V99 COMP',
  'PIC ZZ,ZZZ.ZZ-',
  'PIC $$$,$$$.99DB',
  'PIC ---,--9.99',
  'PIC +**,***.**',
])('every number of %s comes back', async (clauses) => {
  const { write, read } = await field(clauses);
  fc.assert(
    fc.property(fc.integer({ min: -9_999_999, max: 9_999_999 }), (cents) => {
      const value = new Decimal((cents / 100).toFixed(2));
      expect(read(write(value))).toStrictEqual(value);
    }),
    runs,
  );
});

test('every double in range fits a hexadecimal COMP-2', async () => {
  const { write, read } = await field('COMP-2');
  const powers = fc
    .integer({ min: -250, max: 250 })
    .chain((power) => fc.constantFrom(2 ** power, 2 ** power * (1 - 2 ** -53)));
  fc.assert(
    fc.property(fc.oneof(powers, fc.double({ min: 1e-78, max: 7e75, noNaN: true })), (value) => {
      expect(read(write(value))).toBe(value);
    }),
    runs,
  );
});

test.each(['hex', 'ieee'] as const)('every normal %s COMP-1 is written back as it was', async (floatFormat) => {
  const { write, read } = await field('COMP-1', { floatFormat });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 0x7e }), fc.integer({ min: 0x100000, max: 0xffffff }), (top, rest) => {
      const hex = (top * 2 ** 24 + rest).toString(16).padStart(8, '0');
      expect(write(read(hex))).toBe(hex);
    }),
    runs,
  );
});

const fixture = join(projectRoot, 'fixtures/copybook/account');
const schema = await loadSchema(join(fixture, 'schema.cpy'));
const { options } = JSON.parse(readFileSync(join(fixture, 'fixture.json'), 'utf8'));
const { encode, decode } = codec('record', schema, options);

test.each(['person', 'company'])('the golden %s record is written as it always was', (name) => {
  const value = codec('json', schema).decode(readFileSync(join(fixture, `expected/${name}.json`)));
  expect(Buffer.from(encode(value))).toEqual(readFileSync(join(fixture, `valid/${name}.record`)));
});

test('a damaged record is an error with an offset, or a value that can be written again', () => {
  const golden = readFileSync(join(fixture, 'valid/company.record'));
  const change = fc.tuple(fc.nat(golden.length - 1), fc.nat(255));
  fc.assert(
    fc.property(fc.array(change, { maxLength: 3 }), fc.option(fc.nat(golden.length + 5)), (changes, length) => {
      const bytes = Buffer.concat([golden], length ?? golden.length);
      for (const [offset, byte] of changes) bytes[offset] = byte;
      const errors = validate('record', schema, bytes, options);
      for (const { message } of errors) expect(message).toMatch(/\(at byte \d+\)$/);
      if (errors.length > 0) expect(() => decode(bytes)).toThrow(RosettaError);
      else expect(decode(encode(decode(bytes)))).toStrictEqual(decode(bytes));
    }),
    { ...runs, numRuns: 1500 },
  );
});
