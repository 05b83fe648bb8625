import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { assertAnswer, assertFailure, assertSame, echo, failureOf } from '../checks.js';
import type { Scenario } from '../scenario.js';

const DEFAULT_LARGE_PAYLOAD = 512 * 1024;
const MAX_BYTES = 4096;
const options = { limits: { maxBytes: MAX_BYTES } };
const TOO_LONG = 'x'.repeat(MAX_BYTES + 1);

export const SIZES: readonly Scenario[] = [
  {
    name: 'large payloads arrive whole',
    async run(rig) {
      const { largePayload = DEFAULT_LARGE_PAYLOAD } = rig.description;
      const { caller } = await rig.pair({ echo });
      // Characters of several bytes show a transport that decodes each chunk on its own.
      for (const value of [randomBytes(largePayload), 'é日💶'.repeat(largePayload / 9)]) {
        assertSame(value, await caller.dispatch('echo', value), 'a large payload');
      }
    },
  },
  {
    name: "a payload over the sender's limit is not sent",
    async run(rig) {
      const { caller } = await rig.pair({ echo }, { options });
      assertFailure(await failureOf(caller.dispatch('echo', TOO_LONG)), 'limit', 'not_sent');
    },
  },
  {
    name: "a payload over the broker's limit is refused",
    needs: ['remote'],
    async run(rig) {
      await rig.serve({ measure: (text: string) => text.length }, { options });
      const caller = await rig.caller();
      assertAnswer(await failureOf(caller.dispatch('measure', TOO_LONG)), rig.can, 'limit');
      assert.equal(await caller.dispatch('measure', 'after'), 5);
    },
  },
  {
    name: "a payload over the transport's limit is refused",
    when: ({ refusedPayload }) => refusedPayload,
    async run(rig) {
      const { caller } = await rig.pair({ measure: (text: string) => text.length });
      const error = await failureOf(caller.dispatch('measure', 'x'.repeat(rig.description.refusedPayload ?? 0)));
      assertFailure(error, 'limit', 'not_sent', 'handled');
      assert.equal(await caller.dispatch('measure', 'after'), 5);
    },
  },
];
