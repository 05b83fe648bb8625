import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFolder } from '../support/project.js';

// The cases are those that bench/limits.mjs times.
test('past each limit, a process with a heap of 256 MB refuses and lives on', () => {
  const args = ['--max-old-space-size=256', join(packageFolder, 'bench/limits.mjs'), '--child'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 280_000 });
  const outcomes = stdout.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  expect(status, `after ${outcomes.at(-1)?.name}: ${stderr}`).toBe(0);
  expect(outcomes.filter(({ failure }) => failure)).toEqual([]);
  expect(new Set(outcomes.map(({ name }) => name.split(',')[0]))).toEqual(
    new Set(['size', 'depth', 'entities', 'references', 'sparse array', 'decompression', 'slow client']),
  );
}, 300_000);
