import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { operation, Type } from '../../../src/index.js';

export const Order = Type.Object({ id: Type.Int64(), total: Type.Decimal(), payee: Type.String() }, { title: 'Order' });

export const book = operation({
  input: Order,
  output: Order,
  execute: (order, { headers }) => ({
    ...order,
    id: order.id + 1n,
    payee: `${order.payee} of tenant ${headers.tenant}`,
  }),
});

export const runPeer = async (program: string, args: string[], env = {}, cwd?: string) =>
  (await promisify(execFile)(program, args, { cwd, timeout: 100_000, env: { ...process.env, ...env } })).stdout.trim();
