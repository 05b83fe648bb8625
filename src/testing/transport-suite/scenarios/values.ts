import assert from 'node:assert/strict';
import type { AnySchema } from '../../../../schemas/model-of.js';
import { assertSame } from '../checks.js';
import type { Rig } from '../rig.js';
import { AWKWARD, PAYMENTS, Payment } from '../samples.js';
import type { Scenario } from '../scenario.js';

// Each direction is checked on its own, as an echo would hide a change that the way back undoes.
async function crossBothWays(rig: Rig, values: object, schema?: AnySchema): Promise<void> {
  let current: unknown;
  const received: unknown[] = [];
  const execute = (input: unknown): unknown => {
    received.push(input);
    return current;
  };
  const { caller } = await rig.pair({ swap: schema ? { input: schema, output: schema, execute } : { execute } });
  for (const [name, value] of Object.entries(values)) {
    current = value;
    const reply = await caller.dispatch('swap', value);
    assert.equal(received.length, 1, `${name}: the operation ran ${received.length} times`);
    assertSame(value, received.pop(), `${name}, as input`);
    assertSame(value, reply, `${name}, as output`);
  }
}

export const VALUES: readonly Scenario[] = [
  { name: 'awkward values cross both ways without a schema', run: (rig) => crossBothWays(rig, AWKWARD) },
  {
    name: 'typed values cross both ways',
    run: (rig) => crossBothWays(rig, { 'a full payment': PAYMENTS[0], 'an empty payment': PAYMENTS[1] }, Payment),
  },
  { name: 'a call needs no payload', run: (rig) => crossBothWays(rig, { 'no payload': undefined }) },
  {
    name: "neither side can change the other's object",
    async run(rig) {
      const kept = { items: ['kept'] };
      const meddle = (input: typeof kept & { bytes: Buffer }): object => {
        input.items.push('added');
        input.bytes.fill(0);
        return kept;
      };
      const { caller } = await rig.pair({ meddle });
      const mine = { items: ['mine'], bytes: Buffer.of(1, 2) };
      const reply = (await caller.dispatch('meddle', mine)) as typeof kept;
      reply.items.push('added');
      assertSame({ items: ['mine'], bytes: Buffer.of(1, 2) }, mine, "the caller's object");
      assertSame({ items: ['kept'] }, kept, "the operation's object");
    },
  },
];
