import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, projectRoot } from '../support/project.js';

// A package with faults planted in it. Chance alone would not get through all three tests of `crash`.
const PLANTED = `
  export class RosettaError extends Error {}
  export function crash(text) {
    if (!text.includes('alpha')) throw new RosettaError();
    if (!text.includes('beta')) throw new RosettaError();
    if (text.includes('gamma')) null.field;
  }
  export function pollute(text) {
    if (text.includes('delta')) Object.defineProperty(Array.prototype, 'polluted', { value: 1 });
  }
  export function hang(text) {
    while (text.includes('omega'));
  }`;

const TARGETS = `
  import * as planted from '../dist/src/index.js';
  export const TARGETS = { crash: 0, pollute: 0, hang: 0 };
  export const subjectsOf = async (target) =>
    [{ name: 'only', seeds: [Buffer.from('seed')], run: (bytes) => planted[target](String(bytes)) }];`;

test('the fuzzer finds a crash, a changed prototype and a hang, and keeps their inputs', () => {
  const cwd = folderWith({
    'package.json': '{"type":"module"}',
    'dist/src/index.js': PLANTED,
    'dist/rosetta/fault.js': 'export class Fault {}',
  });
  cpSync(join(projectRoot, 'fuzz'), join(cwd, 'fuzz'), {
    recursive: true,
    filter: (file) => !file.endsWith('findings'),
  });
  writeFileSync(join(cwd, 'fuzz/targets.mjs'), TARGETS);
  symlinkSync(join(projectRoot, 'node_modules'), join(cwd, 'node_modules'));
  const fuzz = (...args: string[]) => spawnSync(process.execPath, ['fuzz/run.mjs', ...args], { cwd, encoding: 'utf8' });

  const { status, stdout } = fuzz('', '3', '1');
  expect(status).toBe(1);
  expect(stdout).toMatch(/TypeError.*prototype was changed.*no outcome within/s);
  const findings = readdirSync(join(cwd, 'fuzz/findings')).map((name) => join('fuzz/findings', name));
  const inputs = findings.map((file) => readFileSync(join(cwd, file), 'latin1')).join();
  for (const word of ['gamma', 'delta', 'omega']) expect(inputs).toContain(word);
  expect(fuzz(findings[0]).stderr).toContain('TypeError');
});
