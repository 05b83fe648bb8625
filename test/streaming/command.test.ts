import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { withProgress } from '../../src/cli/progress.js';
import { cliPath, runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';
import { BANK_XSD, bank, entry, TWO_STATEMENTS } from './bank.js';
import { all } from './helpers.js';

const cwd = folderWith({
  'bank.xsd': BANK_XSD,
  'good.xml': TWO_STATEMENTS,
  'bad.xml': bank(`\n${entry('x')}\n${entry(1)}\n${entry('y')}`),
  'bad.jsonl': '{"Amount":"1"}\n{"Amount":"x"}\n',
  'all.json': '{"Bank":{"Id":"1","Statement":[{"Account":"A","Entry":[{"$streamed":"all"}],"Total":"0"}]}}',
});
const EACH = '--schema bank.xsd --each Entry';
const run = (line: string, input?: string) => runCli(`${line} ${EACH}`.split(' '), { cwd, input });
const LINES = '{"Amount":"1.50","Note":"Mühle"}\n{"Amount":"2.00"}\n{"Amount":"4"}\n';

test('XML goes to lines and a rest, and comes back', () => {
  expect(run('convert good.xml --to jsonl --rest rest.json')).toMatchObject({ status: 0, stdout: LINES, stderr: '' });
  expect(JSON.parse(readFileSync(join(cwd, 'rest.json'), 'utf8')).Bank.Statement[0]).toEqual({
    page: 1,
    Account: 'A',
    Entry: [{ $streamed: 2 }],
    Total: '3.50',
  });
  const whole = runCli('convert good.xml --schema bank.xsd --to xml --pretty'.split(' '), { cwd });
  expect(run('convert - --from jsonl --to xml --rest rest.json --pretty', LINES).stdout).toBe(whole.stdout);
});

test('the rest is not left out in silence', () => {
  const { status, stdout, stderr } = run('convert - --to jsonl', TWO_STATEMENTS);
  expect([status, stdout]).toEqual([0, LINES]);
  expect(stderr).toMatch(/^<stdin>: warning: .* --rest FILE keeps it\n$/);
});

test('bad data names its place and leaves no file', () => {
  expect(run('convert bad.xml --to jsonl -o out.jsonl --rest out.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.xml:2:8: Bank.Statement\[0\].Entry\[0\].Amount: /),
  });
  expect(run('convert bad.jsonl --to xml -o out.xml --rest all.json').stderr).toMatch(/^bad.jsonl:2:\d+: Amount: /);
  expect(['out.jsonl', 'out.json', 'out.xml'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

test('validate lists what it lists without a stream', () => {
  const whole = runCli('validate good.xml bad.xml --schema bank.xsd'.split(' '), { cwd });
  expect(whole.stderr.trim().split('\n')).toHaveLength(2);
  expect(run('validate good.xml bad.xml')).toEqual(whole);
});

test.each([
  ['convert good.xml --to msgpack', 'xml to jsonl, or jsonl to xml'],
  ['convert bad.jsonl --to xml', 'give --rest FILE'],
  ['convert good.xml --to jsonl --rest ./good.xml', 'a file of its own'],
  ['convert good.xml --to jsonl --rest -', 'a file of its own'],
  ['validate bad.jsonl', 'only XML'],
])('%s is a wrong command line', (line, reason) => {
  expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test('a document several times the heap is converted', () => {
  const input = bank(entry(1, 'x'.repeat(2000)).repeat(50_000));
  const args = ['--max-old-space-size=32', cliPath, ...`convert - --to jsonl --rest big.json ${EACH}`.split(' ')];
  expect(spawnSync(process.execPath, args, { cwd, input, stdio: ['pipe', 'ignore', 'inherit'] }).status).toBe(0);
  expect(readFileSync(join(cwd, 'big.json'), 'utf8')).toContain('{"$streamed":50000}');
});

afterEach(() => vi.unstubAllGlobals());

test.each([
  [true, ['\r\x1b[K50% of 2.0 MB  big.xml', '\r\x1b[K100% of 2.0 MB  big.xml', '\r\x1b[K']],
  [false, []],
])('progress is shown and erased only on a terminal (%s)', async (isTTY, wanted) => {
  const written = [];
  let now = 0;
  async function* chunks() {
    for (const _ of [1, 2]) {
      now += 1000;
      yield Buffer.alloc(1e6);
    }
  }
  vi.stubGlobal('process', { ...process, env: {}, stderr: { isTTY, write: (text) => written.push(text) } });
  vi.stubGlobal('performance', { now: () => now });
  expect(await all(withProgress(chunks(), 'big.xml', 2e6))).toHaveLength(2);
  expect(written).toEqual(wanted);
});
