import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as fsp from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sharedSync } from '../../transports/spool/files.js';
import { fileName } from '../../transports/spool/layout.js';
import { encodeMessage } from '../../transports/spool/message-file.js';
import { fails, failureOf, gate, until } from '../queue/helpers.js';
import { recordingLogger, run } from '../services/helpers.js';
import { folderWith, projectRoot } from '../support/project.js';
import { namesAt, spoolIn } from './helpers.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, watch: vi.fn(real.watch) };
});
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof fsp>();
  return { ...real, open: vi.fn(real.open), readdir: vi.fn(real.readdir) };
});
afterEach(() => vi.resetAllMocks());

const realOpen = vi.mocked(fsp.open).getMockImplementation() as typeof fsp.open;
const READY = 'queues/default/ready';
const NO_POLLING = { pollInterval: 600_000 };
const nameAt = (time: number) => fileName({ time, unique: 'a', deliveries: 0 });
const fileFor = (n: number) => encodeMessage({ body: Buffer.from(`${n}`), headers: { 'rt-operation': 'work' } });

describe('sending', () => {
  test('the file, and then its folder, are synced before send resolves', async () => {
    const directory = folderWith();
    const { jobs } = await spoolIn(directory);
    await jobs.send('work', 1);
    const synced: string[] = [];
    vi.mocked(fsp.open).mockImplementation(async (path, flags) => {
      const file = await realOpen(path, flags);
      const note = (what: string) => async () => void synced.push(`${what}, ${namesAt(directory, READY).length} ready`);
      return Object.assign(file, { datasync: note('file'), sync: note(String(path).slice(directory.length + 1)) });
    });
    await jobs.send('work', 2);
    expect(synced).toEqual(['file, 1 ready', `${READY}, 2 ready`]);
  });

  test('those who ask during a sync share the next, and never the one under way', async () => {
    const syncs: (() => void)[] = [];
    const sync = sharedSync(() => new Promise((resolve) => syncs.push(resolve)));
    const first = sync();
    await until(() => expect(syncs).toHaveLength(1));
    const done = vi.fn();
    const later = Promise.all([sync(), sync(), sync()].map((each) => each.then(done)));
    syncs[0]();
    await first;
    await until(() => expect(syncs).toHaveLength(2));
    expect(done).not.toHaveBeenCalled();
    syncs[1]();
    await later;
    expect(syncs).toHaveLength(2);
  });

  test('a full disk is not_sent, and leaves nothing behind', async () => {
    const directory = folderWith();
    const { jobs } = await spoolIn(directory);
    await jobs.send('work', 1);
    vi.mocked(fsp.open).mockImplementationOnce(async (path, flags) =>
      Object.assign(await realOpen(path, flags), { writeFile: fails('ENOSPC: no space left on device') }),
    );
    const error = await failureOf(jobs.send('work', 2));
    expect(error).toMatchObject({ delivery: 'not_sent', reason: expect.stringContaining('no space left') });
    expect(namesAt(directory, 'owners', namesAt(directory, 'owners')[0], 'tmp')).toEqual([]);
    await jobs.send('work', 3);
    expect(namesAt(directory, READY)).toHaveLength(2);
  });

  test.each([
    [{ spool: 'a file' }, 'cannot use the directory'],
    [{ 'spool/format': 'rosettatype spool 2\n' }, 'expected "rosettatype spool 1"'],
  ])('%j is not_sent for a sender, and stops a broker from starting', async (files, text) => {
    const directory = join(folderWith(files), 'spool');
    const { jobs } = await spoolIn(directory);
    const message = expect.stringContaining(text);
    expect(await failureOf(jobs.send('work', 1))).toMatchObject({ delivery: 'not_sent', message });
    expect(await failureOf(spoolIn(directory, { broker: {} }))).toMatchObject({ code: 'config', message });
  });

  test('ids, reply addresses and queue names never lead out of their folders', async () => {
    const top = folderWith();
    const directory = join(top, 'spool');
    const { jobs, runs, log } = await spoolIn(directory, { connector: { queue: '../../x' }, broker: {} });
    await jobs.dispatch('work', 1, { id: '../../../../y' });
    const foreign = encodeMessage({ body: Buffer.from('2'), replyTo: '../..', headers: { 'rt-operation': 'work' } });
    fs.writeFileSync(join(top, 'draft'), foreign);
    fs.renameSync(join(top, 'draft'), join(directory, 'queues/%2e.%2f..%2fx/ready', nameAt(1)));
    await until(() => expect(log.join()).toContain('a reply could not be delivered'));
    expect(runs[0].id).toBe('../../../../y');
    expect([namesAt(top), namesAt(directory)]).toEqual([['spool'], ['format', 'owners', 'queues']]);
  });
});

describe('receiving', () => {
  test('messages outlive their sender, come in order, and leave nothing behind', async () => {
    const directory = folderWith();
    const sender = await spoolIn(directory);
    const inputs = Array.from({ length: 50 }, (_, n) => n);
    await Promise.all(inputs.map((n) => sender.jobs.send('work', n)));
    await sender.app.stop();
    const { app, runs } = await spoolIn(directory, { broker: { concurrency: 1 } });
    await until(() => expect(runs.map(({ input }) => input)).toEqual(inputs));
    await app.stop();
    expect([...namesAt(directory, READY), ...namesAt(directory, 'owners')]).toEqual([]);
  });

  test('competing consumers get each message once, and list a long queue only a few times', async () => {
    const count = 2000;
    const files = Array.from({ length: count }, (_, n) => [`${READY}/${nameAt(n)}`, fileFor(n)]);
    const directory = folderWith(Object.fromEntries(files));
    const consumers = await Promise.all([1, 2].map(() => spoolIn(directory, { broker: {}, connector: NO_POLLING })));
    const inputs = () => consumers.flatMap(({ runs }) => runs.map(({ input }) => input));
    await until(() => expect(new Set(inputs()).size).toBe(count));
    expect(inputs()).toHaveLength(count);
    const listings = await Promise.all(vi.mocked(fsp.readdir).mock.results.map(({ value }) => value.catch(() => [])));
    expect(listings.flat().length).toBeLessThan(count * 5);
  });

  test('watching alone brings requests, replies and retries', async () => {
    const execute = (input: unknown, { attempt }: { attempt: number }) =>
      input === 'flaky' && attempt < 3 ? fails('not yet')() : input;
    const { jobs, runs } = await spoolIn(folderWith(), { broker: {}, connector: NO_POLLING, execute });
    for (const n of [1, 2, 3]) expect(await jobs.dispatch('work', n)).toBe(n);
    await jobs.send('work', 'flaky');
    await until(() => expect(runs.slice(3).map(({ attempt }) => attempt)).toEqual([1, 2, 3]));
  });

  test('polling alone does so too', async () => {
    vi.mocked(fs.watch).mockImplementation(fails('ENOSPC: no watchers left'));
    const { jobs } = await spoolIn(folderWith(), { broker: {}, connector: { pollInterval: 10 } });
    for (const n of [1, 2, 3]) expect(await jobs.dispatch('work', n)).toBe(n);
    expect(fs.watch).toHaveBeenCalledTimes(2);
  });

  test('a message that waits for its retry holds up no other', async () => {
    const directory = folderWith();
    const broker = { concurrency: 1, retryDelay: 600_000 };
    const { jobs, runs } = await spoolIn(directory, { broker, execute: (n) => n || fails('no')() });
    await jobs.send('work', 0);
    expect(await jobs.dispatch('work', 1)).toBe(1);
    expect([runs.length, namesAt(directory, 'queues/default/delayed').length]).toEqual([2, 1]);
  });

  test('what is not a message is set aside with a reason', async () => {
    const changed = fileFor(1);
    changed[changed.length - 1]++;
    const directory = folderWith({
      [`${READY}/${nameAt(1)}`]: changed,
      [`${READY}/${nameAt(2)}`]: '',
      [`${READY}/${nameAt(3)}/inside`]: 'a folder',
      [`${READY}/${nameAt(6)}`]: fileFor(6),
      [`${READY}/notes.txt`]: 'keep me',
      [`${READY}/.hidden`]: '',
    });
    execFileSync('mkfifo', [join(directory, READY, nameAt(4))]);
    fs.symlinkSync('/nowhere', join(directory, READY, nameAt(5)));
    fs.writeFileSync(Buffer.concat([Buffer.from(join(directory, READY, 'x')), Buffer.of(0xff)]), 'not UTF-8');
    const { runs } = await spoolIn(directory, { broker: {} });
    const damaged = join(directory, 'queues/default/damaged');
    const reasons = () => namesAt(damaged).filter((name) => name.endsWith('.reason'));
    const read = (name: string) => fs.readFileSync(join(damaged, name));
    await until(() => expect(runs).toMatchObject([{ input: 6 }]));
    await until(() => expect(reasons().filter((name) => read(name).length > 0)).toHaveLength(7));
    const keptFor = (text: string) =>
      read(
        reasons()
          .find((name) => read(name).includes(text))
          ?.slice(0, -7) ?? '',
      );
    expect(keptFor('checksum is wrong')).toEqual(changed);
    expect(String(keptFor('notes.txt: its name'))).toBe('keep me');
    expect(namesAt(directory, READY)).toEqual(['.hidden']);
  });

  test('a directory that is removed is made again', async () => {
    const directory = join(folderWith(), 'spool');
    const { jobs, log } = await spoolIn(directory, { broker: {} });
    fs.rmSync(directory, { recursive: true });
    await until(() => expect(log.join()).toContain('not connected'));
    await until(async () => expect(await jobs.dispatch('work', 1)).toBe(1));
  });

  test('a slow consumer keeps its claim, also where the path is too long for a socket', async () => {
    const directory = join(folderWith(), 'x'.repeat(120));
    const slow = gate();
    const first = await spoolIn(directory, { broker: { concurrency: 1 }, execute: () => slow.opened });
    await first.jobs.send('work', 'slow');
    await until(() => expect(first.runs).toHaveLength(1));
    // It sorts last, so the sweep that clears it has looked at the slow one.
    fs.mkdirSync(join(directory, 'owners/ffffffffffffffff'));
    const second = await spoolIn(directory, { broker: {} });
    await until(() => expect(namesAt(directory, 'owners')).toHaveLength(2));
    await first.jobs.dispatch('work', 'quick');
    expect(second.runs.map(({ input }) => input)).toEqual(['quick']);
    slow.open();
  });

  test('a subscription keeps what is published while it is away', async () => {
    const directory = folderWith();
    const subscribe = (subscription: string) =>
      spoolIn(directory, { connector: { topic: 't' }, broker: { subscription } });
    await (await subscribe('away')).app.stop();
    const present = await subscribe('present');
    await present.jobs.send('work', 1);
    const away = await subscribe('away');
    await until(() => expect([present.runs.length, away.runs.length]).toEqual([1, 1]));
  });
});

test('a folder of format 1 is still served', async () => {
  const directory = folderWith();
  fs.cpSync(join(projectRoot, 'fixtures/spool/version-1'), directory, { recursive: true });
  const { runs } = await spoolIn(directory, { broker: {} });
  const dead = await spoolIn(directory, { broker: { queue: 'default.dead' } });
  const audit = await spoolIn(directory, { broker: { topic: 'news/eu', subscription: 'audit' } });
  const all = () => [...runs, ...dead.runs, ...audit.runs].sort((a, b) => a.id.localeCompare(b.id));
  await until(() =>
    expect(all()).toEqual([
      { id: 'claimed', input: 4, attempt: 2, headers: {} },
      { id: 'dead', input: 5, attempt: 1, headers: {} },
      { id: 'delayed', input: 3, attempt: 3, headers: {} },
      { id: 'published', input: 6, attempt: 1, headers: {} },
      { id: 'request', input: { a: 10 }, attempt: 1, headers: {} },
      { id: 'waiting', input: { amount: '19.90' }, attempt: 1, headers: { tenant: 'Zoë' } },
    ]),
  );
  await until(() => expect(namesAt(directory, 'owners')).not.toContain('0123456789abcdef'));
});

test('a foreign message without an id has the same one in every attempt', async () => {
  const name = fileName({ time: 1, unique: 'foreign7', deliveries: 0 });
  const directory = folderWith({
    [`queues/default/ready/${name}`]: encodeMessage({ body: Buffer.from('1'), headers: {} }),
  });
  const { runs } = await spoolIn(directory, {
    broker: { defaultOperation: 'work', maxAttempts: 2 },
    execute: fails('no'),
  });
  await until(() => expect(runs.map(({ id }) => id)).toEqual(['foreign7', 'foreign7']));
});

test('brokers with different operations on one queue are warned of, but not across a reload', async () => {
  const connector = { transport: 'spool', directory: folderWith() };
  const operations = { shop: { place() {} }, books: { book() {} } };
  const serving = (operationGroup: string) => ({ connector, broker: { operationGroup } });
  const logger = recordingLogger();
  const warnings = () => logger.lines.filter(({ level }) => level === 'warn');
  const app = await run({ logger, operations, services: { one: serving('shop') } });
  await app.reload({ logger, operations, services: { one: serving('books') } });
  await app.reload({ logger, operations, services: { one: serving('books'), two: serving('books') } });
  expect(warnings()).toEqual([]);
  await app.reload({ logger, operations, services: { one: serving('books'), two: serving('shop') } });
  expect(warnings()).toMatchObject([{ service: 'two', source: 'default', message: expect.stringContaining('own') }]);
});
