import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { RosettaError } from '../../../../rosetta/error.js';
import { assertAnswer, assertFailure, assertSame, echo, failureOf } from '../checks.js';
import { BAD_ORDER, BAD_PATH, GOOD_ORDER, LaxOrder, Order } from '../samples.js';
import type { Scenario } from '../scenario.js';

const REASON = 'no funds: <Zoë> & 日本';

export const ERRORS: readonly Scenario[] = [
  {
    name: 'invalid input is refused by the sender, with its path',
    async run(rig) {
      const received: unknown[] = [];
      const execute = (order: unknown): void => void received.push(order);
      const { caller } = await rig.pair({ place: { input: Order, execute } });
      for (const method of ['dispatch', 'send'] as const) {
        const error = await failureOf(caller[method]('place', BAD_ORDER));
        assertFailure(error, 'invalid', 'not_sent');
        assert.equal(error.path, BAD_PATH);
      }
      await caller.dispatch('place', GOOD_ORDER);
      assertSame([GOOD_ORDER], received, 'the orders');
    },
  },
  {
    name: 'invalid input is refused by the broker, with its path',
    async run(rig) {
      let runs = 0;
      const operations = { place: { input: Order, execute: (): void => void runs++ } };
      const { caller } = await rig.pair(operations, { contract: { place: { input: LaxOrder } } });
      assertAnswer(await failureOf(caller.dispatch('place', BAD_ORDER)), rig.can, 'invalid', BAD_PATH);
      assert.equal(runs, 0, 'the operation ran');
    },
  },
  {
    name: 'invalid output is an error, with its path',
    async run(rig) {
      const execute = (): object => BAD_ORDER;
      const { caller } = await rig.pair(
        { strict: { output: Order, execute }, lax: { output: LaxOrder, execute } },
        { contract: { strict: { output: LaxOrder }, lax: { output: Order } } },
      );
      assertAnswer(await failureOf(caller.dispatch('strict')), rig.can, 'invalid', BAD_PATH);
      const foundByCaller = await failureOf(caller.dispatch('lax'));
      assertFailure(foundByCaller, 'invalid', 'handled');
      assert.equal(foundByCaller.path, BAD_PATH);
    },
  },
  {
    name: 'a fault keeps its text, and its stack stays behind',
    async run(rig) {
      let runs = 0;
      function privateToTheService(): never {
        runs++;
        throw new TypeError(REASON);
      }
      const { caller } = await rig.pair({ fail: () => privateToTheService(), echo });
      const error = await failureOf(caller.dispatch('fail', 1));
      assertFailure(error, 'fault', 'handled');
      assert.ok(error.message.includes(REASON), `expected "${REASON}" in: ${error.message}`);
      assert.ok(!inspect(error, { depth: 10 }).includes(privateToTheService.name), 'the stack reached the caller');
      assert.equal(await caller.dispatch('echo', 'after'), 'after');
      assert.equal(runs, 1, 'a call that was answered with a fault ran again');
    },
  },
  {
    name: "an operation's own error keeps its code and details",
    async run(rig) {
      const cause = { balance: -(2n ** 60n), since: new Date(5) };
      const { caller } = await rig.pair({
        deny: () => Promise.reject(new RosettaError('denied', REASON, { path: 'payer.iban' })),
        decline: () => Promise.reject(new RosettaError('fault', REASON, { cause })),
      });
      assertAnswer(await failureOf(caller.dispatch('deny', 1)), rig.can, 'denied', 'payer.iban');
      const declined = await failureOf(caller.dispatch('decline', 1));
      assertFailure(declined, 'fault', 'handled');
      if (rig.can.errorDetails) assertSame(cause, declined.cause, "the fault's cause");
    },
  },
  {
    name: 'an unknown operation is not found',
    async run(rig) {
      const { caller } = await rig.pair({ echo });
      for (const name of ['missing', 'Echo', 'constructor', '__proto__']) {
        assertAnswer(await failureOf(caller.dispatch(name, 1)), rig.can, 'not_found');
      }
      assert.equal(await caller.dispatch('echo', 'after'), 'after');
    },
  },
];
