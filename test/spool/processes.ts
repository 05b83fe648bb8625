import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folderWith, packageFolder } from '../support/project.js';

export const newFolder = () => folderWith({ accepted: '', delivered: '' });

export const journal = (folder: string, name: string) =>
  readFileSync(join(folder, name), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.trim().split(' '));

export function launch(folder: string, role: string, ...rest: number[]) {
  const child = fork(new URL('participant.mjs', import.meta.url), [packageFolder, folder, role, ...rest.map(String)], {
    execArgv: [],
  });
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  return {
    child,
    exited,
    started: Promise.race([once(child, 'message'), exited]),
    async kill() {
      child.kill('SIGKILL');
      expect(await exited).toEqual([null, 'SIGKILL']);
    },
  };
}
