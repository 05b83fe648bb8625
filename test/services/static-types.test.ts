import { expect, it } from 'vitest';
import { userProjectWith } from '../support/project.js';
import { compileProject } from '../support/typescript.js';

const USAGE = `
import { type Decimal, operation, start, type Static, Type } from 'rosettatype';

const Order = Type.Object({ id: Type.Int64() });
const Receipt = Type.Object({ total: Type.Decimal() });
const place = operation({ input: Order, output: Receipt, execute: async (order, context) => ({ total: \`\${order.id + BigInt(context.attempt)}\` }) });
class Cancel {
  input = Order;
  execute(order: Static<typeof Order>) { return order.id; }
}
const shop = { place, cancel: Cancel, ping: () => 'pong', declared: operation({ input: Order }) };

const app = await start({
  operations: { shop },
  services: {
    orders: {
      connector: { transport: 'amqp', url: 'amqp://127.0.0.1', queue: 'orders' },
      format: 'msgpack',
      broker: { operationGroup: 'shop', concurrency: 5 },
      dispatcher: { failoverList: ['later'], timeout: 5000 },
    },
    later: { connector: { transport: 'spool', directory: 'var/spool' }, dispatcher: { contract: 'shop' } },
  },
});
export const total: Decimal = (await app.dispatcher('orders').dispatch('place', { id: 1 })).total;
export const xml: string = await app.dispatcher('later').dispatch('place', '<a/>', { inputAs: 'xml', outputAs: 'xml' });
await app.dispatcher('later').send('cancel', { id: 1n });
await app.dispatcher('later').dispatch('ping');

const fromFile = await start('app.yaml');
await fromFile.dispatcher('any').dispatch('thing', 1);
export const typed: Decimal = (await fromFile.dispatcher<typeof shop>('orders').dispatch('place', { id: 1 })).total;

// @ts-expect-error no such operation
await app.dispatcher('orders').dispatch('plaice', { id: 1 });
// @ts-expect-error the wrong input
await app.dispatcher('later').dispatch('place', { id: 'one' });
// @ts-expect-error the wrong input for a class
await app.dispatcher('later').send('cancel', {});
// @ts-expect-error no input
await app.dispatcher('later').send('place');
// @ts-expect-error the wrong result
operation({ output: Receipt, execute: () => ({ total: 1.5 }) });
`;

it('types a dispatcher from its contract', () => {
  expect(compileProject(userProjectWith({ 'usage.ts': USAGE }))).toBe('');
});
