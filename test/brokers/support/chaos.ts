import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { run } from '../../services/helpers.js';
import { userProjectWith } from '../../support/project.js';
import { proxyTo } from './proxy.js';

const MESSAGES = 10_000;
const SENDERS = 40;
const TIMEOUT = 10_000;

/** Sends while the broker is killed, a consumer is killed and the link is cut, and accounts for every message. */
export async function chaos(transport: string, server, subscribing: string | Buffer, settings = {}) {
  const proxy = await proxyTo(server.port);
  onTestFinished(proxy.close);
  const connector = { transport, url: server.urlAt(proxy.port), queue: 'chaos', maxReconnectDelay: 500, ...settings };
  const folder = userProjectWith({
    'consumer.mjs': readFileSync(new URL('consumer.mjs', import.meta.url)),
    'served.txt': '',
  });

  async function startConsumer() {
    const child = spawn(
      process.execPath,
      ['consumer.mjs', JSON.stringify({ ...connector, connectTimeout: 60_000 }), 'served.txt'],
      { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] },
    );
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    return child;
  }
  const [victim] = await Promise.all([startConsumer(), startConsumer()]);
  const app = await run({ services: { service: { connector, dispatcher: { timeout: TIMEOUT } } } });
  const service = app.dispatcher('service');

  const cutWhileResubscribing = async () => {
    const sprung = proxy.cutAt(subscribing);
    proxy.cut();
    await sprung;
  };
  const replaceVictim = async () => {
    victim.kill('SIGKILL');
    await startConsumer();
  };
  const disasters = [proxy.cut, server.restart, replaceVictim, cutWhileResubscribing, server.restart, proxy.cut];
  const failures = {};
  let disaster: Promise<unknown> = Promise.resolve();
  let next = 0;

  // Every hundredth is a request, to show that those settle too. A call that fails is made again with its id.
  async function sendUntilAccepted(n: number) {
    for (;;) {
      try {
        const reply = await service[n % 100 === 0 ? 'dispatch' : 'send'](
          'note',
          { n, filler: String(n).repeat(20) },
          { id: `m${n}` },
        );
        return expect(reply ?? n).toBe(n);
      } catch (error) {
        if (error.delivery === 'queued') return;
        expect(error.delivery, error.stack).toMatch(/^(not_sent|unknown)$/);
        failures[error.delivery] = (failures[error.delivery] ?? 0) + 1;
        await sleep(250);
      }
    }
  }
  const sender = async () => {
    for (let n = next++; n < MESSAGES; n = next++) {
      // Each waits for the one before it to be over, and then strikes in full flow.
      if (n % 1400 > 1000) await disaster;
      if (n % 1400 === 1399 && disasters.length > 0) disaster = Promise.resolve(disasters.shift()());
      await sendUntilAccepted(n);
    }
  };
  await Promise.all(Array.from({ length: SENDERS }, sender));
  expect(disasters).toEqual([]);

  const served = () => readFileSync(join(folder, 'served.txt'), 'utf8').trim().split('\n');
  await expect.poll(() => new Set(served()).size, { timeout: 120_000, interval: 500 }).toBeGreaterThanOrEqual(MESSAGES);
  const wanted = Array.from({ length: MESSAGES }, (_, n) => `m${n} ${n} true`);
  expect([...new Set(served())].sort()).toEqual(wanted.sort());
  console.log(
    `${transport}: ${MESSAGES} accepted, none lost, ${served().length - MESSAGES} duplicates; failed calls: ${JSON.stringify(failures)}`,
  );
}
