import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Framing } from '../../rosetta/engines/record/framing.js';
import { readRecords, writeRecords } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith, userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';
import { copybook } from './helpers.js';

const VARIABLE = '01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 2 DEPENDING ON N.';
const VALUES = [
  { N: 1, T: ['A'] },
  { N: 0, T: [] },
];
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

async function all<Item>(items: AsyncIterable<Item>) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

test.each<[Framing, string]>([
  ['none', 'f1c1 f0'],
  ['fixed', 'f1c140 f04040'],
  ['rdw', '00060000f1c1 00050000f0'],
  ['rdw-data', '00020000f1c1 00010000f0'],
  ['rdw-le', '00000600f1c1 00000500f0'],
  ['rdw-le-data', '00000200f1c1 00000100f0'],
])('the framing %s is written, and read a byte at a time', async (framing, bytes) => {
  const schema = await copybook(VARIABLE);
  expect(Buffer.concat(await all(writeRecords(VALUES, schema, { framing })))).toEqual(hex(bytes));
  const chunks = [...hex(bytes)].map((byte) => Buffer.of(byte));
  expect(await all(readRecords(chunks, schema, { framing }))).toEqual(VALUES);
});

test.each([
  ['00050000f0 0005', /ends inside a record descriptor word, in record 2 \(from byte 5 /],
  ['00050000f0 00060000f1', /expected 2 bytes, but the file ends after 1, in record 2/],
  ['00020000', /expected a record descriptor word/],
  ['00050100f0', /expected a record descriptor word/],
  ['00060000f0c1', /has 2 bytes, but its fields take 1/],
])('the damaged file %s is an error', async (bytes, error) => {
  await expect(all(readRecords([hex(bytes)], await copybook(VARIABLE), { framing: 'rdw' }))).rejects.toThrow(error);
});

test('an endless source is read no further than needed, and closed', async () => {
  const state = { pulled: 0, isClosed: false };
  function* endless() {
    try {
      for (; ; state.pulled++) yield hex('f1f2');
    } finally {
      state.isClosed = true;
    }
  }
  for await (const value of readRecords(endless(), await copybook('01 N PIC 9.'))) if (value.N === 2) break;
  expect(state).toEqual({ pulled: 0, isClosed: true });
});

const SHAPES = '01 R. 05 K PIC X. 05 T PIC XX. 05 N REDEFINES T PIC S9V99 COMP-3.';
const flags = ['--schema', 'r.cpy', '--redefines', 'N:K=N,M'];
const LINES = '{"K":"T","T":"AB"}\n{"K":"N","N":"-1.50"}\n';

test('convert goes from records to JSON Lines and back', () => {
  const records = Buffer.concat(Array(5000).fill(hex('00070000e3c1c2 00070000d5150d')));
  const cwd = folderWith({ 'r.cpy': SHAPES, 'in.dat': records });
  const lines = runCli(['convert', 'in.dat', ...flags, '--framing', 'rdw', '--to', 'jsonl'], { cwd });
  expect(lines.stdout).toBe(LINES.repeat(5000));
  const back = runCli(['convert', '-', ...flags, '--framing', 'rdw', '--to', 'record'], { cwd, input: lines.bytes });
  expect(back.bytes.equals(records)).toBe(true);
});

test('convert takes one indented document, and writes one record as XML', () => {
  const cwd = folderWith({ 'r.cpy': SHAPES, 'one.json': '\uFEFF{\r\n "K": "T",\r\n "T": "AB"\r\n}\r\n' });
  const { bytes } = runCli(['convert', 'one.json', ...flags, '--to', 'record'], { cwd });
  expect(runCli(['convert', '-', ...flags, '--to', 'xml'], { cwd, input: bytes }).stdout).toContain('<T>AB</T>');
  const two = runCli(['convert', '-', ...flags, '--to', 'xml'], { cwd, input: Buffer.concat([bytes, bytes]) });
  expect([two.status, two.stdout, two.stderr]).toEqual([1, '', expect.stringContaining('several records')]);
});

test('a bad record is named, and leaves the output as it was', () => {
  const cwd = folderWith({ 'r.cpy': SHAPES, 'in.jsonl': `${LINES.repeat(20000)}\n{"K":"T","T":"ABC"}`, out: 'old' });
  const { status, stderr } = runCli(['convert', 'in.jsonl', ...flags, '--to', 'record', '-o', 'out'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^in.jsonl:40002:\d+: T: .*, in record 40001\n$/)]);
  expect([readdirSync(cwd).length, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([3, 'old']);
});

test('validate lists every bad record', () => {
  const cwd = folderWith({ 'r.cpy': SHAPES, 'in.dat': hex('d5ffff e3c1c2 d51234 e3'), 'good.jsonl': LINES });
  const { status, stdout, stderr } = runCli(['validate', 'in.dat', 'good.jsonl', ...flags], { cwd });
  expect([status, stdout]).toEqual([1, 'good.jsonl: valid\n']);
  expect(stderr.split('\n')).toEqual([
    "in.dat: N: expected packed digits and a sign, found X'FFFF' (at byte 1), in record 1 (from byte 0 of the file)",
    "in.dat: N: expected packed digits and a sign, found X'1234' (at byte 1), in record 3 (from byte 6 of the file)",
    'in.dat: expected 3 bytes, but the file ends after 1, in record 4 (from byte 9 of the file)',
    '',
  ]);
});

test('generated TypeScript compiles, and holds the layout', () => {
  const cwd = userProjectWith({
    'shape.cpy': SHAPES,
    'use.ts': `import { codec, type Decimal, readRecords } from 'rosettatype';
      import { Shape } from './shape.js';
      const options = { redefines: { N: { K: 'N' } } };
      const bytes = codec('record', Shape, options).encode({ K: 'N', N: '1.50' });
      for await (const { N } of readRecords([bytes], Shape, options)) console.log(String(N satisfies Decimal | undefined));
      // @ts-expect-error both branches
      export const wrong: Shape = { K: '', T: '', N: {} as Decimal };`,
  });
  expect(runCli(['generate', 'ts', 'shape.cpy', '-o', 'shape.ts'], { cwd }).stderr).toBe('');
  expect(compileProject(cwd)).toBe('');
  expect(runScript(cwd, 'out/use.js').stdout).toBe('1.50\n');
});
