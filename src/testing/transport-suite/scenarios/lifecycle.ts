import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { assertFailure, echo, failureOf, underWay } from '../checks.js';
import type { Caller, Rig } from '../rig.js';
import type { Scenario } from '../scenario.js';

const UNREACHABLE_TIMEOUT = 500;

async function callerOfNobody(rig: Rig): Promise<Caller> {
  const settings = await rig.description.unreachableSettings?.();
  if (!settings && rig.can.remote) await (await rig.serve({ echo })).stop();
  return rig.caller({ settings });
}

/** What keeps the process alive, by kind. Only what is there in every look counts, as a test runner has timers too. */
async function lastingResources(): Promise<string[]> {
  let lasting = process.getActiveResourcesInfo();
  for (let look = 0; look < 5; look++) {
    await sleep(30);
    lasting = without(lasting, without(lasting, process.getActiveResourcesInfo()));
  }
  return lasting;
}

function without(kinds: readonly string[], others: readonly string[]): string[] {
  const left = [...kinds];
  for (const kind of others) if (left.includes(kind)) left.splice(left.indexOf(kind), 1);
  return left;
}

export const LIFECYCLE: readonly Scenario[] = [
  {
    name: 'stopping lets the calls under way finish',
    async run(rig) {
      const [gate, events] = [rig.gate(), [] as string[]];
      const hold = async (): Promise<string> => {
        events.push('begun');
        await gate.opened;
        events.push('finished');
        return 'done';
      };
      const { service, caller } = await rig.pair({ hold });
      const reply = underWay(caller.dispatch('hold', 1));
      await rig.until('the operation to begin', () => events.length > 0);
      const stopped = service.stop().then(() => events.push('stopped'));
      await rig.moment();
      gate.open();
      assert.equal(await reply, 'done');
      await stopped;
      assert.deepEqual(events, ['begun', 'finished', 'stopped']);
    },
  },
  {
    name: 'a call to a peer that is down is not sent',
    when: ({ capabilities, unreachableSettings }) => !capabilities.queued || unreachableSettings,
    once: true,
    async run(rig) {
      const caller = await callerOfNobody(rig);
      for (const method of ['dispatch', 'send'] as const) {
        const error = await failureOf(caller[method]('echo', 1, { timeout: UNREACHABLE_TIMEOUT }));
        // A transport may keep trying to connect until the deadline.
        assertFailure(error, error.code === 'timeout' ? 'timeout' : 'unavailable', 'not_sent');
      }
    },
  },
  {
    name: 'nothing is left open after stopping',
    once: true,
    async run(rig) {
      const before = await lastingResources();
      const { caller } = await rig.pair({ echo });
      // A timer that is left behind must not run out while we wait for it to go.
      const options = { timeout: 10 * rig.patience };
      await caller.send('echo', 1, options);
      await caller.dispatch('echo', 2, options);
      await failureOf(caller.dispatch('missing', 3, options));
      await rig.stopApps();
      const leftOpen = async (): Promise<string[]> => without(await lastingResources(), before);
      await rig
        .until('everything to close', async () => (await leftOpen()).length === 0)
        .catch(async () => assert.fail(`still open after stopping: ${(await leftOpen()).join(', ')}`));
    },
  },
];
