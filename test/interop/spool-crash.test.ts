import { statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { namesAt } from '../spool/helpers.js';
import { journal, launch, newFolder } from '../spool/processes.js';

const MESSAGES = 10_000;
const KILLS = 50;
const ACCEPTED_LINE = 16;
const PATIENTLY = { timeout: 300_000, interval: 2 };

test('every accepted message is delivered whole, while producers and consumers are killed', async () => {
  const folder = newFolder();
  const spool = join(folder, 'spool');
  let launches = 0;
  const roles = ['producer', 'producer', 'consumer', 'consumer'];
  const launchAs = (role: string) =>
    role === 'producer' ? launch(folder, role, launches++ * 1_000_000) : launch(folder, role);
  const running = roles.map(launchAs);
  const reach = (count: number) =>
    vi.waitUntil(() => statSync(join(folder, 'accepted')).size >= count * ACCEPTED_LINE, PATIENTLY);

  const moments = fc.noBias(fc.record({ after: fc.nat(MESSAGES), victim: fc.nat(roles.length - 1) }));
  const plan = fc.sample(moments, { seed: 5, numRuns: KILLS }).sort((a, b) => a.after - b.after);
  for (const { after, victim } of plan) {
    await reach(after);
    // A process that is still loading its modules has nothing to lose.
    await running[victim].started;
    await running[victim].kill();
    running[victim] = launchAs(roles[victim]);
  }
  await reach(MESSAGES);
  for (const producer of running.slice(0, 2)) await producer.kill();

  const claims = (owner: string) => namesAt(spool, 'owners', owner, 'claims/default');
  const isDrained = () => {
    const owners = namesAt(spool, 'owners').filter((name) => !name.startsWith('.'));
    return owners.length === 2 && namesAt(spool, 'queues/default/ready').length + owners.flatMap(claims).length === 0;
  };
  await Promise.all(running.map(({ started }) => started));
  await vi.waitUntil(isDrained, { ...PATIENTLY, interval: 200 });

  const accepted = journal(folder, 'accepted').flat();
  const deliveries = journal(folder, 'delivered');
  const delivered = new Set(deliveries.map(([id]) => id));
  expect(accepted.filter((id) => !delivered.has(id))).toEqual([]);
  expect(deliveries.filter(([id, n, state]) => id !== `m${n}` || state !== 'whole')).toEqual([]);
  expect([namesAt(spool, 'queues'), namesAt(spool, 'queues/default/damaged')]).toEqual([['default'], []]);
  const duplicates = deliveries.length - delivered.size;
  // Only what a consumer holds when it is killed can come twice.
  expect(duplicates).toBeLessThanOrEqual(10 * plan.filter(({ victim }) => roles[victim] === 'consumer').length);
  console.info({ kills: KILLS + 2, accepted: accepted.length, delivered: delivered.size, duplicates });
}, 600_000);
