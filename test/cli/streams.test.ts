import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { cliPath, runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';

const LINES = '{"a":"é\u010a"}\n{"a":"😀"}\n';
const COPY = ['convert', '-', '--from', 'jsonl', '--to', 'jsonl'];
const windows = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

test.each([
  ['UTF-16LE', windows(LINES.repeat(5000)), []],
  ['UTF-16BE without a mark', Buffer.from(LINES.repeat(5000), 'utf16le').swap16(), []],
  ['UTF-8, whose mark goes before --charset', `\ufeff${LINES.repeat(5000)}`, ['--charset', 'latin1']],
])('JSON Lines in %s', (_, input, flags) => {
  expect(runCli([...COPY, ...flags], { input })).toMatchObject({ status: 0, stdout: LINES.repeat(5000) });
});

test('bytes that are not of the encoding are named by their line', () => {
  const input = Buffer.concat([windows(LINES.repeat(5000)), Buffer.of(0x7b)]);
  expect(runCli(COPY, { input })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^<stdin>:10001: the input is not valid UTF-16/),
  });
});

test('--tolerant warns of a field, at its line', () => {
  const cwd = folderWith({
    'a.json': '{"type": "object", "properties": {"a": {"type": "null"}}, "additionalProperties": false}',
    'in.jsonl': '{}\n\n{"b":1}\n',
  });
  const { stderr } = runCli(['validate', 'in.jsonl', '--schema', 'a.json', '--tolerant'], { cwd });
  expect(stderr.match(/.*warning/g)).toEqual(['in.jsonl:3:2: b: warning']);
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'])('%s leaves no draft behind', async (signal) => {
  const cwd = folderWith({ out: 'old' });
  const child = spawn(process.execPath, [cliPath, ...COPY, '-o', 'out'], { cwd });
  const exit = once(child, 'exit');
  try {
    await vi.waitUntil(() => readdirSync(cwd).length > 1, { timeout: 60_000 });
  } finally {
    child.kill(signal);
  }
  expect(await exit).toEqual([null, signal]);
  expect([readdirSync(cwd), readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([['out'], 'old']);
});

test.skipIf(!existsSync('/dev/full'))('a full disk behind standard output is an error like any other', () => {
  const full = openSync('/dev/full', 'w');
  const result = spawnSync(process.execPath, [cliPath, ...COPY], { input: LINES, stdio: ['pipe', full, 'pipe'] });
  closeSync(full);
  expect([result.status, String(result.stderr)]).toEqual([1, '<stdout>: cannot write it: no space left on device\n']);
});

test.skipIf(!existsSync('/dev/zero'))('a device is read no further than the limit', () => {
  expect(runCli(['convert', '/dev/zero', '--to', 'json', '--max-bytes', '9']).stderr).toContain('more than 9 bytes');
});
