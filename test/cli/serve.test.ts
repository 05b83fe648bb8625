import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PATIENTLY } from '../config/support.js';
import { cliPath, runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';

const OPERATIONS = `
  export const tag = (_, { attributes }) => attributes.tag;
  export const echo = (value) => value;
  export async function slow(_, { logger }) {
    logger.info({}, 'slow began');
    await new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 300)));
    return 'finished';
  }

  let [isRunning, callers, answered] = [true, [], 0];
  const failures = [];
  async function keepCalling(dispatcher) {
    for (let n = 0; isRunning; n++) {
      const reply = await dispatcher.dispatch('echo', n).catch((error) => error.message);
      if (reply === n) answered++;
      else failures.push(reply);
    }
  }
  export const begin = (_, { components }) => {
    callers = Array.from({ length: 4 }, () => keepCalling(components.dispatcher('orders')));
  };
  export const count = () => answered;
  export const end = async () => {
    isRunning = false;
    await Promise.all(callers);
    return failures;
  };`;

async function freeUrl() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `http://127.0.0.1:${port}`;
}

/** A project whose service `control` listens on a port. */
async function project() {
  const url = await freeUrl();
  const folder = folderWith({ 'ops.mjs': OPERATIONS });
  const write = (name, tag, services = {}) => {
    const broker = [{ operationGroup: 'all' }];
    const all = Object.fromEntries(
      ['tag', 'echo', 'slow', 'begin', 'count', 'end'].map((operation) => [operation, { module: './ops.mjs', tag }]),
    );
    const control = { connector: { transport: 'http', url }, broker };
    writeFileSync(join(folder, name), JSON.stringify({ operations: { all }, services: { control, ...services } }));
  };
  const ask = async (operation) => {
    const headers = { 'content-type': 'application/json' };
    const text = await (await fetch(`${url}/${operation}`, { method: 'POST', headers, body: 'null' })).text();
    return text && JSON.parse(text);
  };
  return { folder, write, ask };
}

async function serve(cwd, ...flags) {
  const child = spawn(process.execPath, [cliPath, 'serve', 'app.json', ...flags], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const logs = (text, times = 1) =>
    expect.poll(() => (log.split(text).length > times ? text : log), PATIENTLY).toBe(text);
  // Each broker says so too, with further fields, before the next has started.
  await logs('"rosettatype","msg":"serving"');
  const stop = async (signal) => {
    child.kill(signal);
    expect(await closed).toEqual([0, null]);
    expect(log).not.toContain('not released');
  };
  return { child, logs, stop };
}

describe('serve', () => {
  it('follows a file that is rewritten, renamed over or linked anew, and outlives a bad one', async () => {
    const { folder, write, ask } = await project();
    const at = (name) => join(folder, name);
    const becomes = (tag) => expect.poll(() => ask('tag'), PATIENTLY).toBe(tag);
    write('app.json', 'first');
    const { logs, stop } = await serve(folder);
    expect(runCli(['call', 'app.json', 'control', 'tag'], { cwd: folder }).stdout).toBe('"first"\n');

    write('app.json', 'rewritten');
    await becomes('rewritten');
    writeFileSync(at('app.json'), '{"servces": {}}');
    await logs('app.json:1:2: unknown key');
    expect(await ask('tag')).toBe('rewritten');
    write('next.json', 'renamed');
    renameSync(at('next.json'), at('app.json'));
    await becomes('renamed');
    for (const version of ['v1', 'v2']) {
      write(version, version);
      symlinkSync(version, at('link'));
      renameSync(at('link'), at('app.json'));
      await becomes(version);
    }
    await stop('SIGINT');
  });

  it('reloads on SIGHUP, and finishes its calls on SIGTERM', async () => {
    const { folder, write, ask } = await project();
    write('app.json', 'first');
    const { child, logs, stop } = await serve(folder, '--no-watch');
    write('app.json', 'second');
    child.kill('SIGHUP');
    await logs('"reloaded"');
    expect(await ask('tag')).toBe('second');
    const reply = ask('slow');
    await logs('slow began');
    await stop('SIGTERM');
    expect(await reply).toBe('finished');
  });

  it('switches from http to spool and back under continuous calls, and none fails', async () => {
    const { folder, write, ask } = await project();
    const broker = { operationGroup: 'all' };
    const http = { connector: { transport: 'http', url: await freeUrl() }, broker };
    const spool = { connector: { transport: 'spool', directory: 'var' }, format: 'msgpack', broker };
    write('app.json', '', { orders: http });
    const { logs, stop } = await serve(folder);
    await ask('begin');
    for (const [index, orders] of [spool, http, spool, http].entries()) {
      write('app.json', '', { orders });
      await logs('"reloaded"', index + 1);
      const before = await ask('count');
      await expect.poll(() => ask('count'), PATIENTLY).toBeGreaterThan(before + 20);
    }
    expect(await ask('end')).toEqual([]);
    await stop('SIGTERM');
  });
});
