import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fails, until } from '../queue/helpers.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';
import { namesAt, spoolIn } from './helpers.js';

const FILES = {
  'work.mjs': "export default { execute() { throw new Error('the command must not serve'); } };",
  'app.yaml': `
operations: { all: { work: { module: ./work.mjs } } }
services:
  jobs: { connector: { transport: spool, directory: spool }, broker: { operationGroup: all } }
  local: { connector: { transport: direct }, broker: { operationGroup: all } }
`,
};

test('dead letters are listed, and replayed by id or all together', async () => {
  const cwd = folderWith(FILES);
  const directory = join(cwd, 'spool');
  const command = (verb: string, ...rest: string[]) =>
    runCli(['dead-letters', verb, 'app.yaml', 'jobs', ...rest], { cwd });
  const failing = await spoolIn(directory, { broker: { maxAttempts: 1, concurrency: 1 }, execute: fails('no funds') });
  for (const id of ['a', 'b', 'c']) await failing.jobs.send('work', { id }, { id, headers: { tenant: 'x' } });
  await until(() => expect(namesAt(directory, 'queues/default.dead/ready')).toHaveLength(3));
  await failing.app.stop();

  expect(command('list').stdout).toMatch(/^(?:[abc]\t\d{4}-\S+Z\twork\t1\tfault\tno funds\n){3}$/);
  expect(JSON.parse(command('list', 'b', '--json').stdout)).toMatchObject({
    id: 'b',
    reason: 'no funds',
    headers: { tenant: 'x' },
    body: btoa('{"id":"b"}'),
  });
  expect(command('replay', 'b', 'z')).toMatchObject({ status: 1, stderr: expect.stringContaining('the id "z"') });
  expect(command('replay')).toMatchObject({ status: 0, stderr: '2 dead letters replayed\n' });
  expect(command('list')).toMatchObject({ status: 0, stdout: '' });

  const { runs } = await spoolIn(directory, { broker: { concurrency: 1 } });
  const fresh = ['b', 'a', 'c'].map((id) => ({ id, input: { id }, attempt: 1, headers: { tenant: 'x' } }));
  await until(() => expect(runs).toEqual(fresh));
});

test.each([
  ['local', 'is on direct, which has no dead letters'],
  ['other', 'found jobs, local'],
])('the service %s is a mistake', (service, text) => {
  const result = runCli(['dead-letters', 'list', 'app.yaml', service], { cwd: folderWith(FILES) });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
});

test('a mistake in the file is bad data, as for check', () => {
  const result = runCli(['dead-letters', 'list', 'app.yaml', 'jobs'], {
    cwd: folderWith({ 'app.yaml': 'servces: {}' }),
  });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('app.yaml:1:1') });
});
