import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { failureOf } from '../services/helpers.js';
import { userProjectWith } from '../support/project.js';
import { contentsOf, site, takeAll } from './ingest-helpers.js';

const disk = vi.hoisted(() => ({ hasSeveralDevices: false, writesLeft: Infinity }));

// Once `writesLeft` is used up nothing more reaches the disk, as after a crash.
vi.mock('node:fs/promises', async (original) => {
  const real = await original<Record<string, (...args: unknown[]) => Promise<unknown>>>();
  const rename = (from: string, to: string) =>
    disk.hasSeveralDevices && dirname(from) !== dirname(to)
      ? Promise.reject(Object.assign(new Error('another device'), { code: 'EXDEV' }))
      : real.rename(from, to);
  const writers = { rename, appendFile: real.appendFile, copyFile: real.copyFile, unlink: real.unlink };
  const limited = Object.entries(writers).map(([name, write]) => [
    name,
    (...args: [string, string]) => (disk.writesLeft-- > 0 ? write(...args) : Promise.reject(new Error('crash'))),
  ]);
  return { ...real, ...Object.fromEntries(limited) };
});

afterEach(() => Object.assign(disk, { hasSeveralDevices: false, writesLeft: Infinity }));

const journalsIn = (area: string) => readdirSync(area).filter((name) => /^\.ingest\..*\./.test(name));

function expireClaims(area: string) {
  for (const name of journalsIn(area)) utimesSync(join(area, name), 0, 0);
}

describe.each([false, true])('with several file systems: %s', (hasSeveralDevices) => {
  it('delivers a file whole, at whichever write it was interrupted', async () => {
    disk.hasSeveralDevices = hasSeveralDevices;
    let writes = 0;
    for (let hasCrashed = true; hasCrashed; writes++) {
      const { drop, start, directory, stagingArea, archive } = site({ deleteFile: true, dispatchTo: 'main:book' });
      const booked = [];
      const call = await start({ archivePath: archive }, { book: (bytes) => booked.push(String(bytes)) });
      drop('a', 'whole');
      disk.writesLeft = writes;
      await call().catch(() => {});
      hasCrashed = disk.writesLeft < 0;
      disk.writesLeft = Infinity;
      expireClaims(stagingArea);
      await takeAll(call);
      expect(new Set(booked), `after ${writes} writes`).toEqual(new Set(['whole']));
      expect(contentsOf(directory)).toEqual({});
      expect(journalsIn(stagingArea)).toEqual([]);
      expect(Object.values(contentsOf(archive))).toContain('whole');
    }
    expect(writes).toBeGreaterThan(8);
  });
});

it("takes over another machine's file only when its claim has run out", async () => {
  const { drop, start, stagingArea } = site();
  drop('a');
  await failureOf((await start({ dispatchTo: 'main:fail' }))());
  const [journal] = journalsIn(stagingArea);
  renameSync(join(stagingArea, journal), join(stagingArea, journal.replace(/failed.*/, 'elsewhere-1')));
  const takers = [await start(), await start()];
  expect(await takers[0]()).toBeUndefined();
  expireClaims(stagingArea);
  expect((await Promise.all(takers.map(takeAll))).flat()).toEqual(['a']);
});

const WORKER = `
import { start } from 'rosettatype';
const [attributes, mode] = process.argv.slice(2);
const book = async (bytes) => {
  console.log(String(bytes));
  if (mode === 'hang') await new Promise(() => setInterval(() => {}, 1000));
  return true;
};
const app = await start({
  operations: {
    all: { book, ingest: { use: 'ingest', ...JSON.parse(attributes) }, job: { use: 'processChain', operationList: 'ingest, book' } },
  },
  services: { main: { connector: { transport: 'direct' }, broker: { operationGroup: 'all' } } },
});
while (await app.dispatcher('main').dispatch('job', undefined, { timeout: 100_000 }));
await app.stop();
`;

function worker(attributes: object, mode = 'finish') {
  const cwd = userProjectWith({ 'worker.js': WORKER });
  return spawn(process.execPath, ['worker.js', JSON.stringify(attributes), mode], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

it('delivers again the file of a process that was killed, and not one that was finished', async () => {
  const { drop, start, attributes } = site();
  const take = await start();
  drop('finished');
  await take();
  drop('interrupted');
  const child = worker(attributes, 'hang');
  try {
    await once(child.stdout, 'data');
    expect(await take()).toBeUndefined();
  } finally {
    child.kill('SIGKILL');
  }
  await once(child, 'exit');
  drop('older', 'older', 9999);
  expect(await takeAll(take)).toEqual(['interrupted', 'older']);
});

it('gives each file to one of several processes', async () => {
  const { drop, attributes, stagingArea } = site({ deleteFile: true });
  const names = Array.from({ length: 120 }, (_, index) => `file${index}`).sort();
  for (const name of names) drop(name);
  const outputs = await Promise.all([1, 2, 3].map(() => worker(attributes).stdout.toArray()));
  expect(outputs.flat().join('').trim().split('\n').sort()).toEqual(names);
  expect(contentsOf(stagingArea)).toEqual({});
});
