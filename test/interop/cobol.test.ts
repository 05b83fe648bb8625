import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scaledText } from '../../rosetta/engines/record/numbers.js';
import { isNumber, type Leaf, storedRange } from '../../rosetta/model/record-notes.js';
import { type CodecOptions, codec, loadSchema } from '../../src/index.js';
import { folderWith } from '../support/project.js';

const DISPLAY = [
  'X(6)',
  'X(6) JUSTIFIED RIGHT',
  '9(5)',
  'S9(5)V99',
  'S9(18)',
  'S9(3) SIGN LEADING',
  'S9(3)V9 SIGN LEADING SEPARATE',
  'S9(3) SIGN TRAILING SEPARATE',
  '9(3)PP',
  'SVPP9(3)',
  '9(4) BLANK WHEN ZERO',
  'ZZ,ZZ9.99-',
  'ZZZ.ZZ',
  '$$,$$9.99CR',
  '$$$$.$$',
  '$**,**9.99DB',
  '***.**',
  '+++,++9',
  '----.99',
  '+9(4).9',
  '-ZZ9',
  '99/99/99',
  '99B990',
  'ZZ9.99 BLANK WHEN ZERO',
];
const COMPUTATIONAL = [
  'S9(5)V99 COMP-3',
  '9(4) COMP-3',
  'S9(21)V9(10) COMP-3',
  'S9(2) COMP',
  '9(9) BINARY',
  'S9(15)V999 COMP',
  'S9(4) COMP-5',
  '9(18) COMP-5',
  'S9(4) COMP SYNC',
  'S9(9) COMP SYNC',
];
const ROWS = 24;

/** Texts of values that fit a field, zero and the limits among them. */
function samples(field: Leaf, seed: number) {
  if (field.kind === 'float') return Array.from({ length: ROWS }, (_, row) => String((row - 9) * 20.25));
  if (!isNumber(field)) return fc.sample(fc.stringMatching(/^[A-Za-z0-9]{1,6}$/), { seed, numRuns: ROWS });
  const [min, max] = storedRange({ ...field, ...(field.kind === 'binary' && { isNative: false }) });
  const random = fc.sample(fc.bigInt({ min, max }), { seed, numRuns: ROWS - 3 });
  return [0n, min, max, ...random.map((each, index) => each / 10n ** BigInt(index % field.digits))].map((stored) =>
    scaledText({ isNegative: stored < 0n, digits: String(stored < 0n ? -stored : stored) }, field.scale),
  );
}

/** A program writes rows of values to one file, and checks those of another. */
async function build(clauses: string[], flags: string[]) {
  const fields = clauses.map((clause, index) => `05 F${index} ${clause}.`).join('\n');
  const cwd = folderWith({ 'fields.cpy': fields });
  const schema = await loadSchema<Record<string, unknown>>(join(cwd, 'fields.cpy'));
  const leaves = schema.model.record?.members.filter(({ kind }) => kind !== 'filler') as Leaf[];
  const columns = leaves.map(samples);
  const rows = columns[0].map((_, row) => leaves.map((leaf, index) => [leaf, columns[index][row]] as const));
  const literal = ([leaf, text]: readonly [Leaf, string]) => (leaf.kind === 'text' ? `'${text}'` : text);
  const statements = rows.flatMap((row) => [
    'MOVE LOW-VALUES TO OUTGOING',
    ...row.map((cell) => `MOVE ${literal(cell)} TO ${cell[0].name} OF OUTGOING`),
    'WRITE OUTGOING READ SOURCE-FILE',
    ...row.map(([{ name }]) => `IF ${name} OF INCOMING NOT = ${name} OF OUTGOING DISPLAY '${name}' END-IF`),
  ]);
  writeFileSync(
    join(cwd, 'p.cob'),
    `IDENTIFICATION DIVISION. PROGRAM-ID. P.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
SELECT SOURCE-FILE ASSIGN TO 'in.dat'. SELECT TARGET-FILE ASSIGN TO 'out.dat'.
DATA DIVISION. FILE SECTION.
FD SOURCE-FILE. 01 INCOMING. COPY fields.
FD TARGET-FILE. 01 OUTGOING. COPY fields.
PROCEDURE DIVISION.
OPEN INPUT SOURCE-FILE OUTPUT TARGET-FILE
${statements.join('\n')}
CLOSE SOURCE-FILE TARGET-FILE DISPLAY 'done' STOP RUN.\n`,
  );
  execFileSync('cobc', ['-x', '-free', '-std=ibm', ...flags, 'p.cob'], { cwd, stdio: 'pipe' });
  const json = codec('json', schema);
  const cell = ([leaf, text]: readonly [Leaf, string]) =>
    `"${leaf.name}":${leaf.kind === 'text' ? `"${text}"` : text.replace(/^0+(?=\d)/, '')}`;
  return { cwd, schema, values: rows.map((row) => json.decode(`{${row.map(cell).join(',')}}`)) };
}

const pictures = (list: string[]) => list.map((picture) => `PIC ${picture}`);
const EVERYTHING = [...pictures([...DISPLAY, ...COMPUTATIONAL]), 'COMP-1', 'COMP-2'];
const NATIVE = { codePage: 'ascii', byteOrder: 'mixed' } as const;

describe.each<[string, string[], string[], CodecOptions]>([
  ['ASCII signs', EVERYTHING, [], NATIVE],
  ['overpunched signs', EVERYTHING, ['-fsign=EBCDIC'], { ...NATIVE, overpunch: true }],
  ['EBCDIC, through iconv', pictures(DISPLAY), ['-fsign=EBCDIC'], {}],
])('GnuCOBOL with %s', (_, clauses, flags, options) => {
  const recode = (input: Buffer, from: string, to: string) =>
    options.codePage ? input : execFileSync('iconv', ['-f', from, '-t', to], { input });

  test('reads our records, and writes those that we read', { timeout: 120_000 }, async () => {
    const { cwd, schema, values } = await build(clauses, flags);
    const { encode, decode } = codec('record', schema, options);
    const ours = Buffer.concat(values.map(encode));
    writeFileSync(join(cwd, 'in.dat'), recode(ours, 'IBM037', 'ASCII'));
    expect(execFileSync(join(cwd, 'p'), { cwd, encoding: 'utf8' })).toBe('done\n');

    const theirs = recode(readFileSync(join(cwd, 'out.dat')), 'ASCII', 'IBM037');
    const size = theirs.length / ROWS;
    expect(values.map((_, row) => decode(theirs.subarray(row * size, (row + 1) * size)))).toStrictEqual(values);
    expect(theirs.toString('hex')).toBe(ours.toString('hex'));
  });
});

test('GnuCOBOL agrees on tables, REDEFINES and variable records', async () => {
  const cwd = folderWith({
    'p.cob': `IDENTIFICATION DIVISION. PROGRAM-ID. P.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
SELECT F ASSIGN TO 'in.dat'. SELECT G ASSIGN TO 'out.dat'.
DATA DIVISION. FILE SECTION.
FD F. 01 INCOMING PIC X(40).
FD G RECORDING MODE V. 01 R.
  05 K PIC X. 88 IS-SUM VALUE 'S'.
  05 T PIC X(4). 05 TOTAL REDEFINES T PIC S9(5)V99 COMP-3.
  05 N PIC 9. 05 L OCCURS 1 TO 5 DEPENDING ON N. 10 AMOUNT PIC S9(3)V99 COMP-3 OCCURS 2.
PROCEDURE DIVISION.
OPEN INPUT F OUTPUT G READ F MOVE 5 TO N MOVE INCOMING TO R
SET IS-SUM TO TRUE COMPUTE TOTAL = AMOUNT(1, 2) + AMOUNT(2, 1) WRITE R CLOSE F G STOP RUN.\n`,
  });
  const schema = await loadSchema(join(cwd, 'p.cob'), { root: 'R' });
  const { encode, decode } = codec('record', schema, { codePage: 'ascii', redefines: { TOTAL: 'IS-SUM' } });
  const table = { N: 2, L: [{ AMOUNT: ['0.01', '-999.99'] }, { AMOUNT: ['0.49', '7.00'] }] };
  const framed = (bytes: Uint8Array) => Buffer.concat([Buffer.of(0, bytes.length, 0, 0), bytes]);
  writeFileSync(join(cwd, 'in.dat'), Buffer.concat([encode({ K: 'T', T: 'none', ...table })], 40));
  execFileSync('cobc', ['-x', '-free', '-std=ibm', 'p.cob'], { cwd, stdio: 'pipe' });
  execFileSync(join(cwd, 'p'), { cwd });
  const [theirs, expected] = [readFileSync(join(cwd, 'out.dat')), encode({ K: 'S', TOTAL: '-999.50', ...table })];
  expect(theirs).toEqual(framed(expected));
  expect(decode(theirs.subarray(4))).toStrictEqual(decode(expected));
});
