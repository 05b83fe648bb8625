import { describe, expect, test } from 'vitest';
import { type CodecOptions, codec, validate } from '../../src/index.js';
import { copybook, errorOf, wire } from './helpers.js';

const bytes = (hex: string) => Buffer.from(hex, 'hex');

async function expectBothWays(source: string, value: Record<string, unknown>, hex: string, options?: CodecOptions) {
  const { write, read } = await wire(source, options);
  expect(write(value)).toBe(hex.replaceAll(' ', ''));
  expect(read(hex)).toStrictEqual(value);
}

describe('tables', () => {
  const ORDER = '01 R. 05 N PIC 9. 05 L OCCURS 0 TO 3 DEPENDING ON N. 10 Q PIC 99. 05 Z PIC X.';

  test('what follows a variable table moves up', async () => {
    await expectBothWays(ORDER, { N: 1, L: [{ Q: 12 }], Z: 'A' }, 'f1 f1f2 c1');
  });

  test('a padded record keeps what its padding holds', async () => {
    const [value, options] = [{ N: 2, L: [{ Q: 1 }, { Q: 2 }], Z: 'A' }, { recordLength: 'longest' } as const];
    await expectBothWays(ORDER, value, 'f2 f0f1 f0f2 c1 4040', options);
    await expectBothWays(ORDER, { ...value, UNUSED: bytes('0001') }, 'f2 f0f1 f0f2 c1 0001', options);
    const { write } = await wire(ORDER);
    expect(errorOf(() => write({ ...value, UNUSED: bytes('0001') }))).toMatch(/UNUSED: expected exactly 0 bytes/);
  });

  test('errors give the offset in this record', async () => {
    const { write, read } = await wire(ORDER);
    expect(errorOf(() => write({ N: 1, L: [{ Q: 1 }], Z: 'AB' }))).toMatch(/^invalid: Z: .* \(at byte 3\)$/);
    expect(errorOf(() => write({ N: 2, L: [{ Q: 1 }, { Q: 100 }], Z: '' }))).toMatch(/L\[1\].Q: .* \(at byte 3\)$/);
    expect(errorOf(() => write({ N: 2, L: [{ Q: 1 }], Z: '' }))).toMatch(/L: has 1 entries, but N is 2/);
    expect(errorOf(() => read('f4'))).toMatch(/^malformed: L: has 0 to 3 entries, but N is 4 \(at byte 0\)/);
  });

  test('each entry has its own counter', async () => {
    const source = '01 R. 05 G OCCURS 2. 10 N PIC 9. 10 T PIC X OCCURS 1 TO 2 DEPENDING N OF G.';
    await expectBothWays(
      source,
      {
        G: [
          { N: 2, T: ['A', 'B'] },
          { N: 1, T: ['C'] },
        ],
      },
      'f2c1c2 f1c3',
    );
  });

  test('validate lists every bad field', async () => {
    const errors = validate('record', await copybook(ORDER), bytes('f2c1c1f040c1'));
    expect(errors.map(({ path }) => path)).toEqual(['L[0].Q', 'L[1].Q']);
  });
});

describe('REDEFINES', () => {
  const SHAPES = `01 R. 05 K PIC X. 88 IS-NUMBER VALUES 'N' '1' THRU '3'.
    05 T PIC X(3). 05 N REDEFINES T PIC 99.`;

  test('without a rule, the first branch is the one', async () => {
    await expectBothWays(SHAPES, { K: 'N', T: '12' }, 'd5 f1f240');
    const { write } = await wire(SHAPES);
    expect(errorOf(() => write({ K: 'N', N: 12 }))).toMatch(/^invalid: N: would be read as T.*\(at byte 1\)$/);
    expect(errorOf(() => write({ K: 'N' }))).toMatch(/expected T or N/);
    expect(errorOf(() => write({ K: 'N', T: '', N: 1 }))).toMatch(/at most one/);
  });

  test.each([true as const, 'is-number', { K: '2' }, { 'K OF R': ['N', 2] }])(
    'the rule %j picks a branch',
    async (N) => {
      await expectBothWays(SHAPES, { K: '2', N: 12 }, 'f2 f1f240', { redefines: { N } });
    },
  );

  test('the unused tail is kept, or left off', async () => {
    const redefines = { N: 'IS-NUMBER' };
    await expectBothWays(SHAPES, { K: 'N', N: 12, 'T-UNUSED': bytes('ff') }, 'd5 f1f2ff', { redefines });
    await expectBothWays(SHAPES, { K: 'N', N: 12 }, 'd5 f1f2', { redefines, recordLength: 'shortest' });
  });

  test('the deciding field may be in the branch, or after it', async () => {
    const source = `01 R. 05 E OCCURS 2. 10 A. 15 K PIC X. 15 T PIC X.
      10 B REDEFINES A. 15 K PIC 9. 15 N PIC 9. 10 Z PIC X.`;
    const value = {
      E: [
        { A: { K: 'A', T: 'B' }, Z: '' },
        { B: { K: 1, N: 2 }, Z: 'B' },
      ],
    };
    await expectBothWays(source, value, 'c1c240 f1f2c2', { redefines: { B: { K: 1 } } });
    await expectBothWays(source, value, 'c1c240 f1f2c2', { redefines: { B: { Z: 'B' } } });
  });

  test('a record that no rule fits is an error', async () => {
    const { read } = await wire(SHAPES, { redefines: { T: { K: 'T' }, N: { K: 'N' } } });
    expect(errorOf(() => read('e7f1f2f3'))).toBe('invalid: no rule holds for T or N: K is "X" (at byte 1)');
  });

  test.each<[CodecOptions['redefines'], RegExp]>([
    [{ K: true }, /no branch of a REDEFINES; the record has T, N/],
    [{ N: 'IS-TEXT' }, /no level 88 IS-TEXT/],
    [{ N: { KIND: 'N' } }, /no elementary item KIND/],
    [{ N: { K: 'NN' } }, /K is too short/],
    [{ T: { N: 'x' } }, /N is a number/],
  ])('the rule %j is refused', async (redefines, error) => {
    const schema = await copybook(SHAPES);
    expect(errorOf(() => codec('record', schema, { redefines }))).toMatch(new RegExp(`^config: .*${error.source}`));
  });
});

describe('FILLER', () => {
  const SOURCE = `01 R. 05 FILLER PIC XX. 05 PIC XX VALUE ALL '-'. 05 FILLER PIC S9 COMP-3 VALUE -1.
    05 FILLER PIC X VALUE HIGH-VALUE. 05 FILLER. 10 A PIC X.`;

  test('is absent when it holds its initial value', async () => {
    await expectBothWays(SOURCE, { A: 'A' }, '4040 6060 1d ff c1');
  });

  test('is kept when it holds anything else', async () => {
    const value = { FILLER: 'B', 'FILLER-2': '', 'FILLER-3': bytes('40'), A: 'A' };
    await expectBothWays(SOURCE, value, 'c240 4040 40 ff c1');
  });

  test('is refused where it would not arrive', async () => {
    const { write } = await wire(SOURCE);
    expect(errorOf(() => write({ 'FILLER-2': '--', A: '' }))).toMatch(/^unsupported: FILLER-2: /);
  });
});

test('SYNC adds slack before an item, and at the end of the entries of a table', async () => {
  const source = '01 R. 05 A PIC X. 05 G OCCURS 2. 10 N PIC 9(9) COMP SYNC. 10 T PIC X.';
  const value = {
    A: 'A',
    G: [
      { N: 1, T: 'B' },
      { N: 2, T: 'C', SLACK: bytes('404040') },
    ],
  };
  await expectBothWays(source, value, 'c1 000000 00000001 c2 000000 00000002 c3 404040');
});
