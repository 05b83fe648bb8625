import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codec, loadSchema, RosettaError, type Schema } from '../../src/index.js';
import { copybook } from '../record/helpers.js';
import { folderWith, projectRoot } from '../support/project.js';

const sizes = ({ model }: Schema) => model.record?.members.map(({ name, size }) => `${name}:${size}`).join(' ');
const numbered = (...lines: string[]) =>
  lines.map((line, index) => `${`00${index}100`.slice(-6)}${line.padEnd(66)}BOOK0001`).join('\n');

test.each<[string, string | Uint8Array]>([
  ['free form', "01 R. *> it's a record\n  05 A PIC X(2).\n* old\n  05 B pic is s9(5), usage is comp-3."],
  ['fixed form', numbered(' 01 R.', "* it's old", '/', '     05 A PIC XX.', ' EJECT', '     05 B PIC S9(5) COMP-3.')],
  ['a continued word', numbered(' 01 R. 05 A PIC XX. 05 B PIC S9(5) COM', '-    P-3.')],
  ['change marks', '       01 R.\n*CHG1      05 A PIC XX.\nAB12       05 B PIC S9(5) COMP-3.'],
  ['no level 01', '    05 A PIC XX.\n    05 B PIC S9(5) COMP-3.'],
  ['a BOM, CRLF and tabs', '\uFEFF\t01 R.\r\n\t\t05 A\tPIC XX.\r\n\t\t05 B\tPIC S9(5) COMP-3.\r\n\x1a'],
  ['Latin-1', Buffer.from('      * Größe\n       01 R. 05 A PIC XX. 05 B PIC S9(5) COMP-3.', 'latin1')],
  ['UTF-16', Buffer.from('\uFEFF01 R. 05 A PIC XX. 05 B PIC S9(5) COMP-3.', 'utf16le')],
  ['long lines', `       01 R. 05 A PIC XX.\n${'           05 B PIC S9(5)'.padEnd(74)}COMP-3.`],
  ['a directive', '       >>SOURCE FORMAT IS FREE\n01 R. 05 A PIC XX. 05 B PIC S9(5) COMP-3.'],
  ['a usage on the group', '01 R. 05 A PIC XX. 05 B COMP-3. 10 C PIC S9(5).'],
  ['keys and indexes', '01 R. 05 A OCCURS 2 TIMES ASCENDING KEY IS A INDEXED BY I J PIC X. 05 B PIC XXX.'],
  ['levels 88 and 66', "01 R. 05 A PIC XX. 88 OK VALUE 'A. B' X'C1' SPACES. 05 B PIC XXX. 66 C RENAMES A THRU B."],
])('a copybook with %s loads', async (_, source) => {
  expect(sizes(await copybook(source))).toBe('A:2 B:3');
});

test('an item may have the name of a heading', async () => {
  expect(sizes(await copybook('01 R. 05 DIVISION PIC X. 05 SECTION PIC X. 05 B PIC X.'))).toBe(
    'DIVISION:1 SECTION:1 B:1',
  );
});

test('a continued literal keeps its spaces up to the margin', async () => {
  const schema = await copybook(numbered(` 01 R. 05 PIC X(50) VALUE${' '.repeat(36)}'A''`.padEnd(65), "-    'B'."));
  expect(String(codec('record', schema, { codePage: 'ascii' }).encode({})).trimEnd()).toBe("A' B");
});

const PROGRAM = `       IDENTIFICATION DIVISION.
       PROGRAM-ID. P.
       AUTHOR. O'NEIL.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL. SELECT F ASSIGN TO 'f'.
       DATA DIVISION.
       FILE SECTION.
       FD F RECORDING MODE IS V.
       01 HEAD. 05 K PIC X.
       01 LINE-ITEM. 05 K PIC X. 05 N PIC 99.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       77 P USAGE POINTER.
       LINKAGE SECTION.
       01 REQUEST.
           COPY PARTS REPLACING ==:P:== BY ==IN== ==X(2)== BY ==X(5)==.
       PROCEDURE DIVISION.
           COPY ABSENT.`;

test("a program's records are chosen by root", async () => {
  const file = join(folderWith({ 'p.cbl': PROGRAM, 'parts.cpy': '05 :P:-A PIC X(2).' }), 'p.cbl');
  expect(sizes(await loadSchema(file, { root: 'request' }))).toBe('IN-A:5');
  const ofFile = codec('record', await loadSchema(file, { root: 'F' }), { redefines: { 'LINE-ITEM': { K: 'L' } } });
  expect(ofFile.decode(Buffer.from('d3f1f2', 'hex'))).toEqual({ 'LINE-ITEM': { K: 'L', N: 12 } });
  await expect(loadSchema(file)).rejects.toThrow(
    'name one of its records as the root; it has HEAD, LINE-ITEM, P, REQUEST',
  );
  await expect(loadSchema(file, { root: 'P' })).rejects.toThrow(/p.cbl:14:19: the usage POINTER is not supported/);
});

test.each([
  ['01 R.\n 05 A PIC X DYNAMIC LENGTH.', '2:13: "DYNAMIC" is not a clause that is supported'],
  ['01 R.\n 05 A PIC N(4).', '2:11: N(4) is not a picture'],
  ['01 R.\n 05 A PIC 9(4.', '2:11: 9(4 is not a picture'],
  ['01 R.\n 05 A PIC 9Z9.', '2:11: 9Z9 is not a picture'],
  ['01 R.\n 05 A PIC +99+.', '2:11: +99+ is not a picture'],
  ['01 R.\n 05 A PIC 9(39).', '2:11: a number has at most 38 digits'],
  ['01 R.\n 05 A PIC 9 COMP-X.', '2:13: "COMP-X" is not a clause'],
  ['01 R.\n 05 A PIC X COMP-3.', '2:2: a usage other than DISPLAY'],
  ['01 R.\n 05 A PIC X\n 05 B PIC X.', '3:2: "05" follows an entry that lacks its period'],
  ['01 R.\n 05 A PIC X', '2:2: this entry does not end with a period'],
  ['01 R.\n 05 A PIC X PIC 9.', '2:13: PIC repeats an earlier clause'],
  ["01 R.\n 05 A PIC X VALUE 'A.", '2:19: this literal has no closing quote'],
  ['01 R.\n 05 A.', '2:2: A has neither a picture nor items'],
  ['01 R PIC X.\n 05 A PIC X.', '2:2: R has a picture'],
  ['77 R PIC X.\n 05 A PIC X.', '2:2: a level 77 cannot have items'],
  ['01 R.\n 78 A VALUE 1.', '2:2: expected a level number'],
  ['01 R.\n 05 A REDEFINES B PIC X.', '2:17: B is not the item before'],
  ['01 R.\n 05 A PIC X OCCURS 1 TO 2 DEPENDING ON N.', '2:2: DEPENDING ON: the record has no elementary item N'],
  ['01 R.\n 05 A PIC X OCCURS 2 DEPENDING N. 05 N PIC 9.', '2:2: N must be an integer that comes before A'],
  ['01 R.\n 05 A PIC X(99999) OCCURS 99999.', '1:1: R makes the record longer'],
  ["01 R.\n 05 PIC X VALUE 'AB'.", '2:2: the VALUE of this FILLER does not fit'],
  ['01 R.\n COPY ABSENT.', '2:7: there is no copybook ABSENT'],
  ['01 R.\n COPY BOOK.', '2:7: BOOK copies itself'],
  ['000100 01 R.\n000200X 05 A PIC X.', '2:7: expected a space'],
  ['', ' it describes no data'],
])('%j is a schema error', async (source, message) => {
  const error = { code: 'schema', message: expect.stringContaining(`book.cpy:${message}`) };
  await expect(copybook(source)).rejects.toMatchObject(error);
});

test('a damaged copybook loads or is a schema error', async () => {
  const words = readFileSync(join(projectRoot, 'fixtures/copybook/account/schema.cpy'), 'utf8').split(
    /(?<=\S)(?=[\s.])/,
  );
  const index = fc.nat(words.length - 1);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(index, fc.option(index)), { minLength: 1, maxLength: 3 }), async (swaps) => {
      const damaged = [...words];
      for (const [at, from] of swaps) damaged[at] = from === null ? '' : words[from];
      const outcome = await copybook(damaged.join('')).then(
        (schema) => codec('record', schema),
        (error) => error,
      );
      if (!('contentType' in outcome)) expect([outcome.constructor, outcome.code]).toEqual([RosettaError, 'schema']);
    }),
    { seed: 8, numRuns: 300 },
  );
});

test.each([':P:', '(P)'])('names that start with the tag %s say how to replace it', async (tag) => {
  const folder = folderWith({
    'member.cpy': `01 ${tag}-R.\n05 ${tag}-A PIC X.\n`,
    'main.cpy': `COPY member REPLACING ==${tag}== BY ==WS==.\n`,
  });
  await expect(loadSchema(join(folder, 'member.cpy'))).rejects.toThrow(`REPLACING ==${tag}== BY`);
  expect(codec('record', await loadSchema(join(folder, 'main.cpy'))).decode(Buffer.of(0xc1))).toEqual({ 'WS-A': 'A' });
});
