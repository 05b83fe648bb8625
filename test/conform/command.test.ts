import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';

const project = () =>
  folderWith({
    'samples/valid/a.json': '{"name":" Ada"}',
    'trimming.mjs': `export default { name: 'trimming', contentType: 'text/plain', text: true,
      serialize: (tree) => JSON.stringify(tree), parse: (text) => JSON.parse(text.replace('" ', '"')) };`,
    'terminal.mjs': `process.stderr.isTTY = true;`,
  });

test('prints the matrix, and no progress bar into a pipe', () => {
  const { status, stdout, stderr } = runCli(['conform', 'samples'], { cwd: project() });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^protobuf( +ok){6}$/m);
  expect(stdout).toContain('Passed: 1 sample in 1 fixture');
});

test('draws a progress bar on a terminal, and clears it', () => {
  const cwd = project();
  const env = { TERM: 'xterm', NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, 'terminal.mjs'))}` };
  const { stderr } = runCli(['conform', 'samples', '--random', '1'], { cwd, env });
  expect(stderr.split('\r\x1b[K')).toEqual([
    '',
    expect.stringMatching(/#-+\] 1\/2/),
    expect.stringMatching(/#\] 2\/2/),
    '',
  ]);
});

test("exits with 1 for a user's engine that loses data, and writes both reports", () => {
  const cwd = project();
  const flags = ['--engine', 'trimming.mjs', '--formats', 'json', '--junit', 'report.xml', '--json', '-'];
  const { status, stdout, stderr } = runCli(['conform', 'samples', ...flags], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain('valid/a: trimming: name: sent " Ada", received "Ada"');
  expect(JSON.parse(stdout)).toMatchObject({ passed: false, formats: ['json', 'trimming'] });
  const junit = new XMLParser({ ignoreAttributes: false }).parse(readFileSync(join(cwd, 'report.xml')));
  expect(junit.testsuites.testsuite).toMatchObject({ '@_failures': '1', testcase: { '@_name': 'valid/a' } });
});

test('--update writes the expected bytes', () => {
  const cwd = project();
  expect(runCli(['conform', 'samples', '--update'], { cwd }).stdout).toContain('wrote expected/a.msgpack');
  expect(readFileSync(join(cwd, 'samples/expected/a.msgpack'), 'hex')).toBe('81a46e616d65a420416461');
});

test('exits with 1 for an empty folder', () => {
  expect(runCli(['conform', folderWith()])).toMatchObject({ status: 1, stderr: expect.stringContaining('no fixture') });
});

test.each([
  ['--random', 'many'],
  ['--seed', '1'],
  ['--formats', 'jsno'],
  ['--engine', 'missing.mjs'],
])('exits with 2 for %s %s', (...flags) =>
  expect(runCli(['conform', 'samples', ...flags], { cwd: project() }).status).toBe(2),
);
