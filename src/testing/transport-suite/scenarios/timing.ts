import assert from 'node:assert/strict';
import type { Delivery } from '../../../../rosetta/error.js';
import type { Context } from '../../../services/operation.js';
import { assertFailure, echo, failureOf, numbersBelow, underWay } from '../checks.js';
import type { Caller, Gate, Rig } from '../rig.js';
import type { Scenario } from '../scenario.js';

const SHORT_TIMEOUT = 200;
const CONCURRENCY = 4;

/** A service whose operation `hold` waits at a gate. A first call has been made, so that connecting takes no time. */
async function holding(rig: Rig): Promise<{ caller: Caller; gate: Gate; held: Context[] }> {
  const [gate, held] = [rig.gate(), [] as Context[]];
  const hold = async (_: unknown, context: Context): Promise<string> => {
    held.push(context);
    await gate.opened;
    return 'late';
  };
  const { caller } = await rig.pair({ hold, echo });
  await caller.dispatch('echo', 'first');
  return { caller, gate, held };
}

const whileRunning = ({ can }: Rig): Delivery[] => (can.queued ? ['unknown', 'queued'] : ['unknown']);

export const TIMING: readonly Scenario[] = [
  {
    name: 'a call ends at its deadline, and its late reply goes to nobody',
    async run(rig) {
      const { caller, gate, held } = await holding(rig);
      let hasEnded = false;
      const call = caller.dispatch('hold', 1, { timeout: SHORT_TIMEOUT }).finally(() => {
        hasEnded = true;
      });
      const failure = underWay(failureOf(call));
      await rig.until('the call to time out', () => hasEnded);
      const error = await failure;
      gate.open();
      assert.equal(await caller.dispatch('echo', 'next'), 'next');
      assertFailure(error, 'timeout', ...whileRunning(rig), ...(held.length === 0 ? ['not_sent' as const] : []));
    },
  },
  {
    name: 'a caller can abort a call',
    async run(rig) {
      const { caller, held } = await holding(rig);
      const controller = new AbortController();
      let hasEnded = false;
      const call = caller.dispatch('hold', 1, { signal: controller.signal, timeout: 10 * rig.patience }).finally(() => {
        hasEnded = true;
      });
      const failure = underWay(failureOf(call));
      await rig.until('the operation to begin', () => held.length > 0);
      const signal = rig.can.cancellation ? held[0].signal : undefined;
      controller.abort();
      await rig.until('the aborted call to end', () => hasEnded);
      assertFailure(await failure, 'timeout', ...whileRunning(rig));
      if (signal) await rig.until("the operation's signal", () => signal.aborted);
    },
  },
  {
    name: "the operation knows the caller's deadline",
    needs: ['cancellation'],
    once: true,
    async run(rig) {
      const { caller } = await rig.pair({ deadline: (_: unknown, { deadline }: Context) => deadline });
      const [timeout, before] = [1.5 * rig.patience, Date.now()];
      const deadline = (await caller.dispatch('deadline', 1, { timeout })) as number;
      // It may travel as the time that is left, rounded to seconds.
      const isClose = deadline >= before + timeout - 1000 && deadline <= Date.now() + timeout + 1000;
      assert.ok(isClose, `expected a deadline near ${before + timeout}, found ${deadline}`);
    },
  },
  {
    name: "calls run side by side, up to the broker's concurrency",
    async run(rig) {
      const gate = rig.gate();
      let begun = 0;
      const hold = async (input: number): Promise<number> => {
        begun++;
        await gate.opened;
        return input;
      };
      const { caller } = await rig.pair({ hold }, { broker: { concurrency: CONCURRENCY } });
      const inputs = numbersBelow(3 * CONCURRENCY);
      const replies = underWay(Promise.all(inputs.map((input) => caller.dispatch('hold', input))));
      await rig.until(`${CONCURRENCY} operations to run at once`, () => begun >= CONCURRENCY);
      await rig.moment();
      assert.equal(begun, CONCURRENCY, `${begun} operations ran at once`);
      gate.open();
      assert.deepEqual(await replies, inputs);
    },
  },
  {
    name: 'replies that overtake each other find their calls, even with one id',
    async run(rig) {
      const inputs = numbersBelow(CONCURRENCY);
      const gates = inputs.map(() => rig.gate());
      let begun = 0;
      const hold = async (input: number): Promise<number> => {
        begun++;
        await gates[input].opened;
        return input;
      };
      const { caller } = await rig.pair({ hold }, { broker: { concurrency: CONCURRENCY } });
      const calls = inputs.map((input) => underWay(caller.dispatch('hold', input, { id: 'repeated' })));
      await rig.until('every operation to begin', () => begun >= CONCURRENCY);
      for (const input of inputs.toReversed()) {
        gates[input].open();
        const firstReply = await Promise.race(calls.slice(0, input + 1).map(async (call, to) => [to, await call]));
        assert.deepEqual(firstReply, [input, input], 'a call did not get its own reply');
      }
    },
  },
];
