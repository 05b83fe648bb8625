import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import Module from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished, vi } from 'vitest';
import { ClientProcess } from '../../../transports/ibmmq/client/process.js';
import { run } from '../../services/helpers.js';
import { folderWith } from '../../support/project.js';
import { modules, standInFolder } from './install.js';
import { QueueManager } from './queue-manager.js';

vi.mock('../../../transports/ibmmq/client/script.js', async () => {
  const { distFolder } = await import('../../support/project.js');
  return { clientScript: () => `${distFolder}/bundle/ibmmq.js` };
});

// Here and in every child, `ibmmq` is now found as if it were installed.
process.env.NODE_PATH = modules;
Module._initPaths();

export const PATIENT = { timeout: 30_000 };

export async function standIn() {
  process.env.LD_LIBRARY_PATH = standInFolder();
  process.env.MQ_STAND_IN = join(folderWith(), 'socket');
  const manager = new QueueManager(process.env.MQ_STAND_IN);
  await manager.start();
  afterAll(() => manager.stop());
  return { manager, ...toolsFor({ queueManager: manager.name, connectionName: 'stand-in(1414)', channel: 'TESTS' }) };
}

/** The stand-in, unless ROSETTATYPE_MQ has the connector's settings for a real one, as JSON. */
export const anyQueueManager = async () =>
  process.env.ROSETTATYPE_MQ ? { manager: undefined, ...toolsFor(JSON.parse(process.env.ROSETTATYPE_MQ)) } : standIn();

function toolsFor(connection) {
  const script = fileURLToPath(new URL('admin.cjs', import.meta.url));
  const admin = spawn(process.execPath, [script, JSON.stringify(connection)], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: admin.stdout })[Symbol.asyncIterator]();
  const order = async (line: string) => {
    admin.stdin.write(`${line}\n`);
    expect((await answers.next()).value).toBe('done');
  };
  const made: string[] = [];
  afterAll(async () => {
    for (const name of made) await order(`delete ${name}`);
    admin.stdin.end();
  });

  async function freshQueue() {
    const name = `RT.TEST.${randomBytes(6).toString('hex').toUpperCase()}`;
    await order(`make ${name}`);
    made.push(name);
    return name;
  }

  /** With a queue and a dead-letter queue of its own. */
  const connectorWith = async (settings = {}) => ({
    transport: 'ibmmq',
    maxReconnectDelay: 300,
    ...connection,
    queue: await freshQueue(),
    deadLetterQueue: await freshQueue(),
    ...settings,
  });

  /** A foreign program, which puts and gets bytes as they are. */
  function peer() {
    const client = new ClientProcess(connection, () => {});
    onTestFinished(() => client.close());
    const takers = new Map();
    return {
      async put(queue: string, descriptor, data: Uint8Array | string) {
        const mqi = await client.connect();
        await mqi('send', { queue }, { descriptor, data: Buffer.from(data) });
      },
      async get(queue: string) {
        if (!takers.has(queue)) {
          takers.set(queue, await client.connect());
          await takers.get(queue)('open', queue, 'requests');
        }
        const { descriptor, data } = await takers.get(queue)('take');
        await takers.get(queue)('commit');
        const [MsgId, CorrelId] = [descriptor.MsgId, descriptor.CorrelId].map((id) => Buffer.from(id));
        return { ...descriptor, MsgId, CorrelId, data: Buffer.from(data) };
      },
    };
  }

  return { connection, freshQueue, connectorWith, peer };
}

export const serve = (connector, group, broker = {}, more = {}) =>
  run({
    operations: { group },
    services: { service: { connector, broker: { operationGroup: 'group', concurrency: 1, ...broker }, ...more } },
  });

export async function caller(connector, contract = undefined, more = {}) {
  const service = { connector, dispatcher: contract ? { contract: 'contract' } : {}, ...more };
  return (await run({ operations: contract ? { contract } : {}, services: { service } })).dispatcher('service');
}
