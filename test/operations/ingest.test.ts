import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Type } from '../../src/index.js';
import { ingestSettings } from '../../src/operations/ingest/settings.js';
import { direct, failureOf, recordingLogger, run } from '../services/helpers.js';
import { contentsOf, site, takeAll } from './ingest-helpers.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, lstat: vi.fn(real.lstat) };
});

afterEach(() => vi.useRealTimers());

function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  return (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
}

it('takes the oldest file first, keeps it in staging, and never gives it again', async () => {
  const { drop, start, directory, stagingArea } = site();
  drop('a', 'new', 10);
  drop('b', 'old', 30);
  drop('c', '', 20);
  expect(await takeAll(await start())).toEqual(['old', '', 'new']);
  expect(contentsOf(directory)).toEqual({});
  expect(contentsOf(stagingArea)).toEqual({ a: 'new', b: 'old', c: '' });
  expect(await takeAll(await start())).toEqual([]);
});

it.each([
  [{ deleteFile: true }, 'bytes', {}],
  [{ deleteFile: false }, 'bytes', { 'a.txt': 'bytes' }],
  [{ deleteFile: true, filenameOnly: true }, 'a.txt', { 'a.txt': 'bytes' }],
])('with %j gives %s and leaves %j', async (attributes, result, left) => {
  const { drop, start, stagingArea } = site(attributes);
  drop('a.txt', 'bytes');
  expect(await takeAll(await start())).toEqual([result]);
  expect(contentsOf(stagingArea)).toEqual(left);
});

it('leaves alone what is hidden, unfinished or not a file', async () => {
  const { drop, start, directory } = site();
  for (const name of ['.hidden', 'a.tmp', 'b.PART', 'c']) drop(name);
  mkdirSync(join(directory, 'folder'));
  symlinkSync(join(directory, '.hidden'), join(directory, 'link'));
  expect(await takeAll(await start())).toEqual(['c']);
});

it('takes only the given endings, in any letter case', async () => {
  const { drop, start } = site({ fileFilterExtensions: 'XML, .csv' });
  for (const name of ['a.xml', 'b.CSV', 'c.txt']) drop(name);
  expect((await takeAll(await start())).sort()).toEqual(['a.xml', 'b.CSV']);
});

it.each([
  ['agrees with ours', 0],
  ['is ahead', -9999],
  ['is that of an old original', 9999],
])("waits until a file has stopped changing, when the file's clock %s", async (_, secondsAgo) => {
  const { drop, start } = site({ settleTime: 60_000 });
  const [take, pass] = [await start(), stopClock()];
  for (const content of ['ha', 'half', 'half and half']) {
    drop('a', content, secondsAgo);
    expect(await take()).toBeUndefined();
    pass(59);
    expect(await take()).toBeUndefined();
  }
  pass(2);
  expect(await take()).toBe('half and half');
});

it("does not take a new file for an old one, when the file server's clock is behind", async () => {
  const { drop, start } = site({ settleTime: 60_000 });
  const [take, pass] = [await start(), stopClock()];
  pass(9999);
  await take();
  drop('a');
  expect(await take()).toBeUndefined();
  pass(61);
  expect(await take()).toBe('a');
});

it('overwrites nothing of the same name in staging or the archive', async () => {
  const { drop, start, stagingArea, archive } = site({ filenameOnly: true });
  const take = await start({ archivePath: archive });
  stopClock();
  vi.setSystemTime('2025-03-30T14:05:09.007Z');
  drop('a.xml', 'one');
  expect(await take()).toBe('a.xml');
  drop('a.xml', 'two');
  expect(await take()).toBe('a-1.xml');
  expect(contentsOf(stagingArea)).toEqual({ 'a.xml': 'one', 'a-1.xml': 'two' });
  expect(contentsOf(archive)).toEqual({ 'a.xml-20250330-140509007': 'one', 'a.xml-20250330-140509008': 'two' });
});

const WAYS_ON = {
  processChain: [{}, { job: { use: 'processChain', operationList: 'ingest, book' } }],
  serviceChain: [{}, { job: { use: 'serviceChain', operationList: 'main:ingest, main:book' } }],
  'a chain within a chain': [
    {},
    {
      inner: { use: 'processChain', operationList: 'ingest' },
      job: { use: 'processChain', operationList: 'inner, book' },
    },
  ],
  dispatchTo: [{ dispatchTo: 'main:book' }, {}],
};

describe.each(Object.entries(WAYS_ON))('through %s', (_, [attributes, operations]) => {
  const job = 'job' in operations ? 'job' : 'ingest';

  it('a file is kept until it has been booked, and one that fails waits behind the others', async () => {
    const { drop, start, stagingArea, archive } = site({ deleteFile: true, ...attributes });
    const staged = [];
    const book = (bytes) => {
      staged.push(readdirSync(stagingArea).filter((name) => !name.startsWith('.')));
      if (staged.length === 1) throw new Error('the ledger is closed');
      return `booked ${bytes}`;
    };
    drop('a', 'first', 20);
    drop('b', 'second', 10);
    const call = await start({ archivePath: archive }, { ...operations, book });
    expect((await failureOf(call(job))).message).toMatch(/book.*the ledger is closed/);
    expect(await takeAll(() => call(job))).toEqual(['booked second', 'booked first']);
    expect(staged).toEqual([['a'], ['a', 'b'], ['a']]);
    expect(contentsOf(stagingArea)).toEqual({});
    expect(Object.values(contentsOf(archive))).toEqual(['first', 'second']);
  });
});

it('hands a file on with its name, and with the same id each time', async () => {
  const { drop, start } = site({ dispatchTo: 'main:book' });
  const seen = [];
  const book = (_, { id, headers }) => {
    if (seen.push([id, headers['file-name']]) === 1) throw new Error('not yet');
  };
  drop('März.xml');
  const call = await start({}, { book });
  await failureOf(call());
  await call();
  expect(seen).toEqual(Array(2).fill([seen[0][0], 'März.xml']));
});

it('with sendTo, finishes a file once the transport has accepted it', async () => {
  const { drop, start, stagingArea } = site({ sendTo: 'main:book', deleteFile: true });
  drop('a');
  const invalid = { input: Type.Int32(), execute: () => {} };
  await failureOf((await start({}, { book: invalid }))());
  expect(contentsOf(stagingArea)).toMatchObject({ a: 'a' });
  const book = vi.fn();
  await (await start({}, { book: (bytes) => book(String(bytes)) }))();
  await vi.waitFor(() => expect(book).toHaveBeenCalledWith('a'), 60_000);
  expect(contentsOf(stagingArea)).toEqual({});
});

it('forgets a failed file that has been taken out of staging', async () => {
  const { drop, start, stagingArea } = site({ dispatchTo: 'main:fail' });
  drop('a');
  const call = await start();
  await failureOf(call());
  rmSync(join(stagingArea, 'a'));
  expect(await call()).toBeUndefined();
  expect(contentsOf(stagingArea)).toEqual({});
});

it('leaves the failed files of another directory that shares its staging area', async () => {
  const [one, other] = [site(), site()];
  one.drop('a');
  await failureOf((await one.start({ dispatchTo: 'main:fail' }))());
  expect(await takeAll(await other.start({ stagingArea: one.stagingArea }))).toEqual([]);
  expect(await takeAll(await one.start())).toEqual(['a']);
});

it.each([
  [{ stagingArea: undefined }, /stagingArea/],
  [{ deleteFile: 'maybe' }, /deleteFile/],
  [{ settleTime: -1 }, /settleTime/],
  [{ sendTo: 'book' }, /sendTo/],
  [{ sendTo: 'nowhere:book' }, /nowhere/],
  [{ sendTo: 'main:fail', dispatchTo: 'main:fail' }, /not both/],
])('does not start with %j', async (attributes, message) => {
  await expect(site(attributes).start()).rejects.toMatchObject({
    code: 'config',
    message: expect.stringMatching(message),
  });
});

it('does not start with its archive in its directory', async () => {
  const { start, directory } = site();
  await expect(start({ archivePath: `${directory}/.` })).rejects.toThrow(/different folders/);
});

it('reads attributes that are all text', () => {
  const folders = { directory: 'in', stagingArea: 'staging' };
  const attributes = { ...folders, archivePath: '', deleteFile: 'TRUE', filenameOnly: 'false', settleTime: '5' };
  expect(ingestSettings(attributes)).toEqual({
    ...folders,
    deleteFile: true,
    filenameOnly: false,
    settleTime: 5,
    endings: [],
  });
  expect(() => ingestSettings({ ...folders, deleteFile: 'yes' })).toThrow(/deleteFile must be true or false/);
  expect(() => ingestSettings({ ...folders, settleTime: '5s' })).toThrow(/settleTime must be a number/);
});

it('does not look at all of a long backlog for each file, and keeps to its order', async () => {
  const { drop, start, directory } = site();
  for (let index = 0; index < 200; index++) drop(`f${index}`, String(index), 1000 - index);
  const take = await start();
  expect(await take()).toBe('0');
  rmSync(join(directory, 'f1'));
  vi.mocked(lstat).mockClear();
  expect([await take(), await take(), await take()]).toEqual(['2', '3', '4']);
  expect(vi.mocked(lstat).mock.calls.length).toBeLessThan(50);
  for (const name of readdirSync(directory)) rmSync(join(directory, name));
  drop('new');
  expect(await takeAll(take)).toEqual(['new']);
});

it('cuts a name short that would be too long with its ending', async () => {
  const { drop, start, archive } = site();
  const take = await start({ archivePath: archive });
  for (const content of ['one', 'two']) {
    drop(`${'é'.repeat(125)}.txt`, content);
    expect(await take()).toBe(content);
  }
  expect(Object.values(contentsOf(archive)).sort()).toEqual(['one', 'two']);
});

it.runIf(process.platform === 'linux')('says once that it cannot take a file whose name is not UTF-8', async () => {
  const { attributes, directory } = site();
  writeFileSync(Buffer.concat([Buffer.from(directory), Buffer.from('/Müller', 'latin1')]), '');
  const logger = recordingLogger();
  const operations = { all: { ingest: { use: 'ingest', ...attributes } } };
  const main = (await run({ logger, operations, services: { main: direct('all') } })).dispatcher('main');
  expect([await main.dispatch('ingest'), await main.dispatch('ingest')]).toEqual([undefined, undefined]);
  expect(logger.lines.filter(({ level }) => level === 'warn')).toMatchObject([{ file: 'M\ufffdller' }]);
});
