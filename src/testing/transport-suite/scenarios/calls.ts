import assert from 'node:assert/strict';
import { BUILT_IN_FORMATS } from '../../../../rosetta/formats.js';
import type { Reply, Transport } from '../../../../transports/contract.js';
import { codec } from '../../../payloads.js';
import type { Context } from '../../../services/operation.js';
import { assertSame, echo } from '../checks.js';
import type { ServiceSettings } from '../description.js';
import { PAYMENTS, Payment } from '../samples.js';
import type { Scenario } from '../scenario.js';

// Some of these names mean something to HTTP or to a broker, and must arrive all the same.
const HEADERS = {
  tenant: 'north',
  'trace.tag_1': ' Zoë: 100% "日本", a\\b ',
  empty: '',
  'content-length': '007',
  destination: 'elsewhere',
};
const ID = 'order:7/a%20b';

/** The same settings, with a transport that notes each reply before it is decoded. */
async function overheard(settings: ServiceSettings, replies: Reply[]): Promise<ServiceSettings> {
  const { readPlan } = await import('../../../config/index.js');
  const { connector: given, dispatcher = {} } = settings;
  const plan = await readPlan({ services: { only: { connector: given, dispatcher } } });
  const real = plan.groups[0].services[0].transport;
  const transport: Transport = {
    settings: real.settings,
    async connect(...connection) {
      const connector = await real.connect(...connection);
      return {
        broker: (...made) => connector.broker(...made),
        isReady: () => connector.isReady(),
        close: () => connector.close(),
        dispatcher(...made) {
          const inner = connector.dispatcher(...made);
          return {
            send: (call) => inner.send(call),
            async dispatch(call) {
              const reply = await inner.dispatch(call);
              replies.push(reply);
              return reply;
            },
          };
        },
      };
    },
  };
  return { ...settings, connector: { ...given, transport } };
}

export const CALLS: readonly Scenario[] = [
  {
    name: 'send delivers once, and does not wait for the operation',
    async run(rig) {
      const received: unknown[] = [];
      const gate = rig.gate();
      const execute = (payment: unknown): Promise<void> => {
        received.push(payment);
        return gate.opened;
      };
      const { caller } = await rig.pair({ book: { input: Payment, execute } });
      assert.equal(await caller.send('book', PAYMENTS[0]), undefined);
      await rig.until('the message', () => received.length > 0);
      gate.open();
      await rig.moment();
      assertSame([PAYMENTS[0]], received, 'the messages');
    },
  },
  {
    name: 'ids and headers reach the operation',
    needs: ['headers'],
    async run(rig) {
      const seen: Context[] = [];
      const { caller } = await rig.pair({ look: (_: unknown, context: Context) => void seen.push(context) });
      await caller.dispatch('look', 1, { id: ID, headers: HEADERS });
      await caller.send('look', 2, { id: `${ID}2`, headers: HEADERS });
      await rig.until('the sent message', () => seen.length === 2);
      await caller.dispatch('look', 3);
      assert.deepEqual(
        seen.map(({ id, attempt, headers }) => ({ id, attempt, headers: { ...headers } })),
        [
          { id: ID, attempt: 1, headers: HEADERS },
          { id: `${ID}2`, attempt: 1, headers: HEADERS },
          { id: seen[2].id, attempt: 1, headers: {} },
        ],
      );
    },
  },
  {
    name: "a broker replies in the caller's format",
    needs: ['remote', 'anyFormat'],
    async run(rig) {
      const contract = { echo: { input: Payment, output: Payment, execute: echo } };
      const replies: Reply[] = [];
      const settings = await overheard(rig.settings, replies);
      await rig.serve(contract);
      for (const format of rig.description.formats ?? BUILT_IN_FORMATS) {
        const caller = await rig.caller({ contract, format, settings });
        assertSame(PAYMENTS[0], await caller.dispatch('echo', PAYMENTS[0]), `the reply to ${format}`);
        const reply = replies.pop();
        // A transport that decodes for itself shows no bytes.
        if (reply && 'body' in reply) {
          assertSame(PAYMENTS[0], codec(format, Payment).decode(reply.body), `the reply's bytes, read as ${format}`);
        }
      }
    },
  },
];
