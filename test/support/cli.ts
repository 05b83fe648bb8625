import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { distFolder } from './project.js';

export const cliPath = join(distFolder, 'bundle/command.js');

/** Runs the built command. */
export function runCli(args: string[], options: { cwd?: string; input?: string | Uint8Array; env?: object } = {}) {
  const { cwd, input, env } = options;
  const result = spawnSync(process.execPath, [cliPath, ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 28,
  });
  return { status: result.status, bytes: result.stdout, stdout: String(result.stdout), stderr: String(result.stderr) };
}
