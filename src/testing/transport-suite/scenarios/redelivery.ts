import assert from 'node:assert/strict';
import { codec, encode } from '../../../payloads.js';
import type { Context } from '../../../services/operation.js';
import { assertSame, echo, numbersBelow } from '../checks.js';
import type { Rig } from '../rig.js';
import { EVERY_BYTE, Order } from '../samples.js';
import type { Scenario } from '../scenario.js';

const ATTEMPTS = 3;
const PAYLOAD = { bytes: EVERY_BYTE, text: 'Zoë' };

async function assertDeadLetter(rig: Rig, body: Uint8Array): Promise<void> {
  const { description, settings } = rig;
  if (!description.deadLetters) return;
  let bodies: readonly Uint8Array[] = [];
  await rig.until('a dead letter', async () => {
    bodies = (await description.deadLetters?.(settings)) ?? [];
    return bodies.length > 0;
  });
  assertSame([body], [...bodies], 'the dead letters');
}

export const REDELIVERY: readonly Scenario[] = [
  {
    name: 'a message that fails comes again, with the same id and a rising attempt',
    needs: ['redelivery'],
    async run(rig) {
      const seen: object[] = [];
      const flaky = (input: unknown, { id, attempt, headers }: Context): void => {
        if (seen.push({ input, id, attempt, tenant: headers.tenant }) < ATTEMPTS) throw new Error('not yet');
      };
      const { caller } = await rig.pair({ flaky });
      await caller.send('flaky', PAYLOAD, { id: 'again', headers: { tenant: 'north' } });
      await rig.until(`${ATTEMPTS} attempts`, () => seen.length >= ATTEMPTS);
      const expected = numbersBelow(ATTEMPTS).map((before) => ({
        input: PAYLOAD,
        id: 'again',
        attempt: before + 1,
        tenant: rig.can.headers ? 'north' : undefined,
      }));
      assertSame(expected, seen, 'the attempts');
    },
  },
  {
    name: 'a message whose service is cut off goes to the next',
    needs: ['queued', 'redelivery'],
    once: true,
    async run(rig) {
      const [gate, ids] = [rig.gate(), [] as string[]];
      const take = async (_: unknown, { id }: Context): Promise<void> => {
        if (ids.push(id) === 1) await gate.opened;
      };
      const service = await rig.serve({ take }, { drainTimeout: 50 });
      await (await rig.caller()).send('take', 1, { id: 'unfinished' });
      await rig.until('the operation to begin', () => ids.length > 0);
      await service.stop();
      await rig.serve({ take });
      await rig.until('the message to come again', () => ids.length > 1);
      assert.deepEqual(ids, ['unfinished', 'unfinished']);
    },
  },
  {
    name: 'a poison message is set aside, and does not hold up the rest',
    needs: ['redelivery', 'deadLetters'],
    async run(rig) {
      let runs = 0;
      const poison = (): never => {
        runs++;
        throw new Error('never');
      };
      const { caller } = await rig.pair({ poison, echo }, { broker: { concurrency: 1 } });
      await caller.send('poison', PAYLOAD);
      assert.equal(await caller.dispatch('echo', 'after'), 'after');
      await rig.until(`${ATTEMPTS} attempts`, () => runs >= ATTEMPTS);
      await assertDeadLetter(rig, encode(rig.format, PAYLOAD));
      await rig.moment();
      assert.equal(runs, ATTEMPTS, `the poison message was tried ${runs} times`);
    },
  },
  {
    name: 'a message that cannot be read is set aside with its bytes',
    needs: ['deadLetters'],
    when: ({ inject }) => inject,
    async run(rig) {
      let runs = 0;
      const place = { input: Order, execute: (): void => void runs++ };
      const { caller } = await rig.pair({ place, echo }, { broker: { defaultOperation: 'place', concurrency: 1 } });
      const rubbish = Buffer.from(EVERY_BYTE).reverse();
      await rig.description.inject?.(rig.settings, rubbish, codec(rig.format, Order).contentType);
      assert.equal(await caller.dispatch('echo', 'after'), 'after');
      await assertDeadLetter(rig, rubbish);
      assert.equal(runs, 0, 'the operation ran');
    },
  },
];
