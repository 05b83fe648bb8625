import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { until } from '../queue/helpers.js';
import { namesAt, spoolIn } from './helpers.js';
import { journal, launch, newFolder } from './processes.js';

// The long run, with random kills, is test/interop/spool-crash.test.ts.

test("a paused process keeps its claim, and a killed one's is recovered", async () => {
  const folder = newFolder();
  const spool = join(folder, 'spool');
  const stuck = launch(folder, 'stuck');
  await (await spoolIn(spool)).jobs.send('work', { n: 1 }, { id: 'held' });
  await until(() => expect(journal(folder, 'delivered')).toHaveLength(1));
  stuck.child.kill('SIGSTOP');
  // It sorts last, so the sweep that clears it has looked at the paused one.
  mkdirSync(join(spool, 'owners/ffffffffffffffff'));
  const { jobs, runs } = await spoolIn(spool, { broker: {} });
  await until(() => expect(namesAt(spool, 'owners')).toHaveLength(3));
  await jobs.dispatch('work', 1, { id: 'other' });
  expect(runs).toMatchObject([{ id: 'other' }]);
  await stuck.kill();
  await until(() => expect(runs).toMatchObject([{ id: 'other' }, { id: 'held', attempt: 2 }]));
});

test('a message that keeps killing its consumer is dead-lettered', async () => {
  const folder = newFolder();
  const spool = join(folder, 'spool');
  await (await spoolIn(spool)).jobs.send('work', { n: 1 }, { id: 'poison' });
  for (let crashes = 0; crashes < 3; crashes++) await launch(folder, 'consumer', 2).exited;
  launch(folder, 'consumer', 2);
  await until(() => expect(namesAt(spool, 'queues/default.dead/ready')).toHaveLength(1));
  expect(journal(folder, 'delivered')).toHaveLength(3);
});
