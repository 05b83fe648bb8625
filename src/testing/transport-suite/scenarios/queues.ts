import assert from 'node:assert/strict';
import { codec } from '../../../payloads.js';
import { assertFailure, assertSame, echo, failureOf, numbersBelow } from '../checks.js';
import type { Caller, Operations, Rig } from '../rig.js';
import { PAYMENTS, Payment } from '../samples.js';
import type { Scenario } from '../scenario.js';

const NUMBERS = numbersBelow(10);

const collecting = (into: unknown[]): Operations => ({ take: (input: unknown) => void into.push(input), echo });

async function sendNumbers(caller: Caller): Promise<void> {
  for (const number of NUMBERS) await caller.send('take', number);
}

async function assertEachOnce(rig: Rig, received: readonly number[]): Promise<void> {
  await rig.until(`${NUMBERS.length} messages`, () => received.length >= NUMBERS.length);
  assert.deepEqual(
    received.toSorted((one, other) => one - other),
    NUMBERS,
  );
}

export const QUEUES: readonly Scenario[] = [
  {
    name: 'messages wait while the service restarts, and outlive their sender',
    needs: ['queued'],
    async run(rig) {
      const received: number[] = [];
      const { service, caller } = await rig.pair(collecting(received));
      await service.stop();
      await sendNumbers(caller);
      await rig.stopApps();
      assert.deepEqual(received, [], 'a service that had stopped took messages');
      await rig.serve(collecting(received));
      await assertEachOnce(rig, received);
    },
  },
  {
    name: 'a call that nobody answers in time is queued, and served later',
    needs: ['queued'],
    once: true,
    async run(rig) {
      const received: number[] = [];
      const { service, caller } = await rig.pair(collecting(received));
      await caller.dispatch('echo', 'first');
      await service.stop();
      // A slow broker may not have confirmed the message by the deadline, so the wait grows until it has.
      let timeout = 100;
      let error = await failureOf(caller.dispatch('take', timeout, { timeout }));
      while (error.delivery !== 'queued' && timeout < rig.patience / 4) {
        timeout *= 4;
        error = await failureOf(caller.dispatch('take', timeout, { timeout }));
      }
      assertFailure(error, 'timeout', 'queued');
      await rig.serve(collecting(received));
      await rig.until('the queued request', () => received.includes(timeout));
    },
  },
  {
    name: 'messages keep their order',
    needs: ['ordered'],
    once: true,
    async run(rig) {
      const received: number[] = [];
      const { caller } = await rig.pair(collecting(received), { broker: { concurrency: 1 } });
      await sendNumbers(caller);
      await assertEachOnce(rig, received);
      assert.deepEqual(received, NUMBERS);
    },
  },
  {
    name: 'competing consumers share the messages',
    needs: ['competingConsumers'],
    async run(rig) {
      const [gate, busy, received] = [rig.gate(), new Set<string>(), [] as number[]];
      for (const consumer of ['one', 'other']) {
        const take = (input: number): Promise<void> => {
          busy.add(consumer);
          received.push(input);
          return gate.opened;
        };
        await rig.serve({ take }, { broker: { concurrency: 1 } });
      }
      await sendNumbers(await rig.caller());
      await rig.until('both consumers to have a message', () => busy.size === 2);
      gate.open();
      await assertEachOnce(rig, received);
    },
  },
  {
    name: 'each subscription gets every message',
    needs: ['publishSubscribe'],
    async run(rig) {
      const settings = await rig.topicSettings();
      const subscriptions = Object.entries<number[]>({ audit: [], billing: [] });
      for (const [subscription, received] of subscriptions) {
        await rig.serve(collecting(received), { settings, broker: { subscription } });
      }
      await sendNumbers(await rig.caller({ settings }));
      for (const [, received] of subscriptions) await assertEachOnce(rig, received);
    },
  },
  {
    name: 'a foreign message goes to the default operation',
    when: ({ inject }) => inject,
    async run(rig) {
      const received: unknown[] = [];
      const book = { input: Payment, execute: (payment: unknown): void => void received.push(payment) };
      await rig.serve({ book }, { broker: { defaultOperation: 'book' } });
      const { encode, contentType } = codec(rig.format, Payment);
      await rig.description.inject?.(rig.settings, encode(PAYMENTS[0]), contentType);
      await rig.until('the foreign message', () => received.length > 0);
      assertSame([PAYMENTS[0]], received, 'the messages');
    },
  },
  {
    name: 'waiting messages survive a restart of the broker',
    needs: ['queued', 'durable'],
    when: ({ restartBroker }) => restartBroker,
    once: true,
    async run(rig) {
      const received: number[] = [];
      const { service, caller } = await rig.pair(collecting(received));
      await service.stop();
      await sendNumbers(caller);
      await rig.description.restartBroker?.(rig.settings);
      await rig.serve(collecting(received));
      await assertEachOnce(rig, received);
    },
  },
  {
    name: 'a service and its caller come back after a restart of the broker',
    when: ({ restartBroker }) => restartBroker,
    once: true,
    async run(rig) {
      const { caller } = await rig.pair({ echo });
      await caller.dispatch('echo', 'before');
      await rig.description.restartBroker?.(rig.settings);
      const answer = (): Promise<unknown> =>
        caller.dispatch('echo', 'after', { timeout: rig.patience / 5 }).catch(() => undefined);
      await rig.until('a call to be answered again', async () => (await answer()) === 'after');
    },
  },
];
