import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { DateTime, Decimal, operation, Type } from '../../src/index.js';
import { freePorts, isListening } from '../support/ports.js';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

export const Order = Type.Object({
  id: Type.Int64(),
  total: Type.Decimal(),
  at: Type.DateTime(),
  note: Type.Union([Type.String(), Type.Null()]),
  tags: Type.Array(Type.String()),
  seal: Type.Uint8Array(),
  payee: Type.String(),
});

export const orderAt = (at: string) => ({
  id: 9007199254740993n,
  total: new Decimal('19.90'),
  at: new DateTime(at),
  note: null,
  tags: ['one'],
  seal: Buffer.from([0, 255, 13, 10]),
  payee: 'Zoë 日本',
});

export const book = operation({ input: Order, output: Order, execute: (given) => ({ ...given, id: given.id + 1n }) });

export const outputOf = async (program: string, args: string[]) => (await promisify(execFile)(program, args)).stdout;

/** Runs a program until the test ends. */
export function launch(program: string, args: string[]) {
  const child = spawn(program, args, { stdio: 'ignore' });
  onTestFinished(() => void child.kill());
  return once(child, 'spawn');
}

/** Gives the port, once the server listens on it. */
export async function onFreePort(startServer: (port: number) => unknown) {
  const [port] = await freePorts(1);
  await startServer(port);
  await expect.poll(() => isListening(port), { timeout: 30_000 }).toBe(true);
  return port;
}
