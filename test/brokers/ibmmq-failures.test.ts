import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { writeDlh } from '../../transports/ibmmq/headers/dlh.js';
import { failureOf, gate, recordingLogger, run } from '../services/helpers.js';
import { folderWith, userProjectWith } from '../support/project.js';
import { MQC } from './ibmmq/install.js';
import { MAX_MESSAGE } from './ibmmq/queue-manager.js';
import { caller, PATIENT, serve, standIn } from './ibmmq/support.js';
import { deadLettersOf } from './support/common.js';

// These need the stand-in, to inject reason codes and to look inside the queue manager.

const { manager, connection, connectorWith } = await standIn();

afterEach(() => {
  vi.unstubAllEnvs();
  manager.deadLetterQueue = '';
  expect(manager.faults.splice(0)).toEqual([]);
});

const messagesOn = (queue: string) => manager.queues.get(queue).messages;
const put = (queue: string, text: string | Buffer, md = {}) =>
  manager.store(manager.accept(queue, { Format: 'MQSTR', Persistence: 1, ...md }, Buffer.from(text)));
const waitingGets = (queue: string) =>
  [...manager.sessions].filter(({ waiting, objects }) => waiting && objects[waiting.object].queue.name === queue);
const only = { defaultOperation: 'only' };
const until = (condition) => expect.poll(condition, PATIENT).toBeTruthy();

describe('connecting', () => {
  const tls = { peerName: 'CN=QM1', keyRepository: '/keys/key', keyRepositoryPassword: 'k', certificateLabel: 'me' };
  const user = { username: 'app', password: 'secret' };
  it.each([
    [{ transportType: 'bindings', ...user }, user, MQC.MQCNO_LOCAL_BINDING],
    [{ ccdtUrl: 'file:///ccdt.json' }, { ccdtUrl: 'file:///ccdt.json' }, MQC.MQCNO_CLIENT_BINDING],
    [
      { connectionName: 'stand-in:1414, stand-in(1415),stand-in:1416', channel: 'APP', tls, ...user },
      {
        connectionName: 'stand-in(1414), stand-in(1415),stand-in(1416)',
        channel: 'APP',
        cipherSpec: 'ANY_TLS12_OR_HIGHER',
        ...tls,
        ...user,
      },
      MQC.MQCNO_CLIENT_BINDING,
    ],
  ])("hands IBM's library the settings (%#)", async (given, passed, binding) => {
    const { queue } = await connectorWith();
    await (await caller({ transport: 'ibmmq', queue, ...given })).send('any', 1);
    const { session, options } = manager.calls.findLast(({ verb }) => verb === 'CONNX');
    expect(session.settings).toEqual({ ...passed, pid: expect.any(String) });
    expect(options).toBe(binding | MQC.MQCNO_RECONNECT_DISABLED | MQC.MQCNO_HANDLE_SHARE_BLOCK);
  });

  it.each([
    ['CONNX', MQC.MQRC_NOT_AUTHORIZED, 'denied', 'MQCONNX failed with MQRC_NOT_AUTHORIZED (2035)'],
    ['CONNX', MQC.MQRC_UNKNOWN_CHANNEL_NAME, 'config', 'MQRC_UNKNOWN_CHANNEL_NAME'],
    ['CONNX', MQC.MQRC_SSL_INITIALIZATION_ERROR, 'config', 'MQRC_SSL_INITIALIZATION_ERROR'],
  ])('fails to start when %s gives %i', async (verb, reason, code, text) => {
    const connector = await connectorWith();
    manager.inject(verb, reason);
    const error = await failureOf(serve(connector, { only: () => 1 }));
    expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  it('goes on with the key repository that the library already has', async () => {
    const connector = await connectorWith({ tls });
    manager.inject('CONNX', MQC.MQRC_SSL_ALREADY_INITIALIZED, { after: true });
    await (await caller(connector)).send('any', 1);
    const { settings } = manager.calls.findLast(({ verb }) => verb === 'PUT1').session;
    expect([settings.cipherSpec, settings.peerName, settings.keyRepository]).toEqual([
      'ANY_TLS12_OR_HIGHER',
      'CN=QM1',
      undefined,
    ]);
  });

  it('names a queue that is missing, beside one that is served', async () => {
    const connector = await connectorWith();
    const broker = [{ operationGroup: 'group' }, { operationGroup: 'group', queue: 'NO.SUCH' }];
    const error = await failureOf(serve(connector, { only: () => 1 }, {}, { broker }));
    expect(error).toMatchObject({ code: 'config', message: expect.stringContaining('MQOPEN for NO.SUCH failed') });
  });

  it("says how to get IBM's library when it is missing", async () => {
    const connector = await connectorWith();
    vi.stubEnv('LD_LIBRARY_PATH', '');
    const error = await failureOf(serve(connector, { only: () => 1 }));
    expect(error).toMatchObject({
      code: 'config',
      message: expect.stringMatching(/install the IBM MQ client.*libmqm_r/),
    });
  });
});

describe('a put', () => {
  it.each([
    ['PUT1', MQC.MQRC_Q_FULL, 'unavailable'],
    ['PUT1', MQC.MQRC_PUT_INHIBITED, 'unavailable'],
    ['PUT1', MQC.MQRC_NOT_AUTHORIZED, 'denied'],
    ['PUT1', MQC.MQRC_UNKNOWN_OBJECT_NAME, 'not_found'],
    ['PUT1', MQC.MQRC_MSG_TOO_BIG_FOR_CHANNEL, 'limit'],
    ['PUT1', MQC.MQRC_Q_MGR_QUIESCING, 'unavailable'],
    ['PUT1', MQC.MQRC_CONNECTION_BROKEN, 'unavailable'],
    ['CMIT', MQC.MQRC_BACKED_OUT, 'unavailable'],
  ])('is not sent when %s gives %i, and the next is', async (verb, reason, code) => {
    const connector = await connectorWith();
    const service = await caller(connector);
    manager.inject(verb, reason, { after: verb === 'PUT1' });
    expect(await failureOf(service.send('any', 'lost'))).toMatchObject({ code, delivery: 'not_sent' });
    await until(() => service.send('any', 'next').then(() => true));
    expect(messagesOn(connector.queue).map(({ data }) => String(data))).toEqual(['"next"']);
  });

  it('is sent in spite of a warning', async () => {
    const connector = await connectorWith();
    manager.inject('PUT1', MQC.MQRC_PRIORITY_EXCEEDS_MAXIMUM, { after: true });
    await (await caller(connector)).send('any', 1);
    expect(messagesOn(connector.queue)).toHaveLength(1);
  });

  it('has an unknown outcome when the link drops in its commit', async () => {
    const connector = await connectorWith();
    const service = await caller(connector);
    manager.inject('CMIT', MQC.MQRC_CONNECTION_BROKEN, { after: true });
    expect(await failureOf(service.send('any', 1))).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
    expect(messagesOn(connector.queue)).toHaveLength(1);
  });

  it('that hangs ends at its deadline, and holds up no other service', async () => {
    const [stuck, sound] = [await caller(await connectorWith()), await caller(await connectorWith())];
    await stuck.send('any', 1);
    manager.inject('CMIT', 'hang');
    const failure = failureOf(stuck.send('any', 2, { timeout: 2000 }));
    await until(() => manager.faults.length === 0);
    await sound.send('any', 3);
    expect(await failure).toMatchObject({ code: 'timeout', delivery: 'unknown' });
  });

  it('is reported when it expires, though an attempt may have been backed out', async () => {
    const connector = await connectorWith({ expiry: 100 });
    const failure = failureOf((await caller(connector)).dispatch('any', 1));
    await until(() => messagesOn(connector.queue).length);
    await sleep(150);
    manager.expire(manager.queues.get(connector.queue));
    expect(await failure).toMatchObject({ code: 'timeout', delivery: 'unknown' });
  });
});

describe('a lost link', () => {
  it('during a waiting get is reported, and one consumer comes back, also after a second loss', async () => {
    const [connector, logger, seen] = [await connectorWith(), recordingLogger(), []];
    const broker = { operationGroup: 'group', sessionCount: 2, ...only };
    const app = await run({
      logger,
      operations: { group: { only: (n) => seen.push(n) } },
      services: { service: { connector, broker } },
    });
    await until(() => waitingGets(connector.queue).length === 2);
    await manager.stop();
    await until(() => JSON.stringify(logger.lines).includes('MQGET failed with MQRC_CONNECTION_BROKEN (2009)'));
    put(connector.queue, '1');
    manager.inject('OPEN', MQC.MQRC_CONNECTION_BROKEN, { queue: connector.queue });
    await manager.start();
    await until(() => manager.faults.length === 0);
    expect(app.health().ready).toBe(false);
    await until(() => app.health().ready && waitingGets(connector.queue).length === 2);
    expect(seen).toEqual([1]);
  });

  it('leaves a pending call unknown, and the next has a fresh reply queue', async () => {
    const connector = await connectorWith();
    const service = await caller(connector);
    const failure = failureOf(service.dispatch('only', 1));
    await until(() => messagesOn(connector.queue).length);
    const [{ md }] = messagesOn(connector.queue);
    for (const session of waitingGets(md.ReplyToQ)) session.end();
    expect(await failure).toMatchObject({ code: 'unavailable', delivery: 'unknown' });
    await serve(connector, { only: (n) => n }, only);
    await expect.poll(() => service.dispatch('only', 2), PATIENT).toBe(2);
    expect(manager.queues.has(md.ReplyToQ)).toBe(false);
  });

  it("is noticed by an idle sender, as is the end of the client's process", async () => {
    const app = await run({
      services: { service: { connector: await connectorWith({ heartbeat: 1000 }), dispatcher: {} } },
    });
    const current = () => [...manager.sessions].at(-1);
    for (const cut of [
      (session) => session.end(),
      (session) => process.kill(Number(session.settings.pid), 'SIGKILL'),
    ]) {
      await until(() => app.health().services[0].ready);
      const session = current();
      cut(session);
      await until(() => current()?.settings && current() !== session);
    }
  });
});

it('loses no accepted message while the queue manager restarts', async () => {
  const [connector, served] = [await connectorWith({ jmsTarget: true }), new Set()];
  await serve(connector, { note: (n, { id }) => served.add(`${id} ${n}`) }, { concurrency: 5 });
  const service = await caller(connector);
  const numbers = [...Array(1000).keys()];
  const unsent = numbers.toReversed();
  async function sender() {
    for (let n = unsent.pop(); n !== undefined; n = unsent.pop()) {
      if (n % 300 === 150) await manager.stop().then(() => manager.start());
      await until(() => service.send('note', n, { id: `m${n}` }).then(() => true));
    }
  }
  await Promise.all(Array.from({ length: 20 }, sender));
  await until(() => served.size >= numbers.length);
  expect(served).toEqual(new Set(numbers.map((n) => `m${n} ${n}`)));
});

describe('a unit of work', () => {
  it('holds one message, for each of sessionCount', async () => {
    const [connector, { open, opened }, begun] = [await connectorWith(), gate(), []];
    for (const n of [1, 2, 3, 4, 5, 6]) put(connector.queue, String(n));
    await serve(connector, { only: (n) => begun.push(n) && opened }, { ...only, concurrency: 10, sessionCount: 3 });
    await until(() => begun.length === 3);
    await sleep(100);
    expect([...manager.sessions].map(({ gets }) => gets.length).filter(Boolean)).toEqual([1, 1, 1]);
    open();
    await until(() => begun.length === 6);
    expect(Math.max(...manager.calls.map(({ held }) => held))).toBe(1);
  });

  it('takes the reply with it when its commit fails', async () => {
    const [connector, replies] = [await connectorWith(), manager.define('REPLIES')];
    await serve(connector, { only: (_, { attempt }) => attempt }, only);
    manager.inject('CMIT', MQC.MQRC_BACKED_OUT);
    put(connector.queue, '1', { MsgType: MQC.MQMT_REQUEST, ReplyToQ: 'REPLIES' });
    await until(() => replies.messages.length);
    expect(replies.messages.map(({ data }) => String(data))).toEqual(['2']);
  });

  it('is backed out before disconnecting', async () => {
    const [connector, { open, opened }, arrived] = [await connectorWith(), gate(), gate()];
    const group = { only: () => arrived.open() ?? opened };
    const broker = { operationGroup: 'group', concurrency: 2, ...only };
    const app = await run({ drainTimeout: 50, operations: { group }, services: { service: { connector, broker } } });
    put(connector.queue, '1');
    await arrived.opened;
    manager.calls.length = 0;
    await app.stop();
    open();
    expect(manager.calls.filter(({ verb }) => verb === 'DISC').map(({ held }) => held)).toEqual([0, 0, 0]);
    expect(messagesOn(connector.queue)).toMatchObject([{ md: { BackoutCount: 1 } }]);
  });
});

describe('a message that fails', () => {
  const failing = (attempts: number[]) => ({
    only: (_, { attempt }) => attempts.push(attempt) && Promise.reject(new Error('closed')),
  });

  it('goes to the backout queue at the threshold, also behind an alias, and waits while that is full', async () => {
    const [attempts, backout] = [[], manager.define('BACKOUT')];
    manager.define('BASE', { threshold: 2, backoutQueue: 'BACKOUT' });
    manager.define('ALIAS', { base: 'BASE' });
    const connector = { transport: 'ibmmq', ...connection, queue: 'ALIAS' };
    manager.inject('PUT1', MQC.MQRC_Q_FULL, { queue: 'BACKOUT' });
    await serve(connector, failing(attempts), { ...only, retryDelay: 1 });
    put('BASE', '1');
    await until(() => backout.messages.length);
    expect([attempts, backout.messages[0].md.Format]).toEqual([[1, 2], 'MQHRF2']);
    expect(await deadLettersOf(connector)).toMatchObject([{ source: 'ALIAS', reason: 'closed', attempts: 2 }]);
  });

  it.each([
    ['its own', 0, 'MQSTR'],
    ["the queue manager's", 172, 'MQDEAD'],
  ])('goes to %s dead-letter queue without the reason, if it only just fits', async (_, header, Format) => {
    const { deadLetterQueue, ...connector } = await connectorWith();
    if (header > 0) manager.deadLetterQueue = deadLetterQueue;
    else connector.deadLetterQueue = deadLetterQueue;
    const text = 'x'.repeat(MAX_MESSAGE - header);
    await serve(connector, { only: () => 1 }, only);
    put(connector.queue, text);
    await until(() => messagesOn(deadLetterQueue).length);
    expect(messagesOn(deadLetterQueue)[0].md.Format).toBe(Format);
    const letters = await deadLettersOf(connector);
    expect(letters.map(({ body }) => String(Buffer.from(body)) === text)).toEqual([true]);
  });

  it("goes to the queue manager's dead-letter queue, where only its own are listed", async () => {
    const [attempts, dead] = [[], manager.define('DEADQ')];
    manager.deadLetterQueue = 'DEADQ';
    manager.define('PLAIN', { threshold: 5 });
    const shape = { format: 'MQSTR', encoding: 785, ccsid: 37 };
    const theirs = { Format: 'MQDEAD', Encoding: 785, CodedCharSetId: 37 };
    for (const DestQName of ['OTHER', 'PLAIN'])
      put('DEADQ', writeDlh({ Reason: 2053, DestQName }, shape, shape), theirs);
    put('DEADQ', 'no header', theirs);
    const connector = { transport: 'ibmmq', ...connection, queue: 'PLAIN' };
    await serve(connector, failing(attempts), { ...only, maxAttempts: 1 });
    put('PLAIN', '1');
    put('PLAIN', 'RFH damaged', { Format: 'MQHRF2' });
    await until(() => dead.messages.length === 5);
    expect(attempts).toEqual([1]);
    expect(await deadLettersOf(connector)).toMatchObject([
      { reason: 'MQ reason 2053' },
      { reason: 'closed' },
      {
        code: 'malformed',
        reason: expect.stringContaining('MQRFH2: expected 36 bytes'),
        body: Buffer.from('RFH damaged'),
      },
    ]);
  });
});

describe('a process', () => {
  const PROGRAM = `
    import { start } from 'rosettatype';
    const only = () => new Promise((resolve) => {
      process.once('SIGINT', () => setTimeout(resolve, 200) && app.stop());
      console.log('busy');
    });
    const broker = { operationGroup: 'group', defaultOperation: 'only', concurrency: 2 };
    const services = { service: { connector: JSON.parse(process.argv[2]), broker } };
    const app = await start({ log: { level: 'silent' }, operations: { group: { only } }, services });`;

  async function busyProgram() {
    const connector = await connectorWith();
    put(connector.queue, '1');
    const options = {
      cwd: userProjectWith({ 'main.js': PROGRAM }),
      detached: true,
      stdio: ['ignore', 'pipe', 'inherit'],
    };
    const child = spawn(process.execPath, ['main.js', JSON.stringify(connector)], options);
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    await until(() => waitingGets(connector.queue).length);
    return { child, queue: connector.queue };
  }

  it('finishes its message when its whole group is interrupted, and exits by itself after stop', async () => {
    const { child, queue } = await busyProgram();
    process.kill(-child.pid, 'SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(messagesOn(queue)).toEqual([]);
  });

  it('that is killed gives its message back, and leaves no connection', async () => {
    const { child, queue } = await busyProgram();
    child.kill('SIGKILL');
    await until(() => manager.sessions.size === 0);
    expect(messagesOn(queue)).toMatchObject([{ md: { BackoutCount: 1 } }]);
  });

  it('that is killed leaves no client behind in a call that hangs', async () => {
    const { child, queue } = await busyProgram();
    manager.inject('BACK', 'hang');
    child.kill('SIGKILL');
    await until(() => manager.sessions.size === 0);
    expect(messagesOn(queue)).toHaveLength(1);
  });
});

it('runs from an elemenope.xml', async () => {
  const { queue } = await connectorWith();
  const classes = 'com.createtank.elemenope.extensions.mqseries.transports.MQSeries';
  const xml = `<elemenope><initializationGroup name="g">
    <operations><operationGroup name="o"><operation name="twice" class="./twice.mjs"/></operationGroup></operations>
    <services><service name="s">
      <connector class="${classes}Connector" queueManager="QM1" queueName="UNUSED" jmsTarget="true" imsBridgeTarget="false" transportType="BIND"/>
      <broker class="${classes}Broker" operationGroup="o" queueName="${queue}" sessionAcknowledgementMode="AUTO" sessionCount="2"/>
      <dispatcher class="${classes}Dispatcher" queueName="${queue}"/>
    </service></services></initializationGroup></elemenope>`;
  const folder = folderWith({ 'e.xml': xml, 'twice.mjs': 'export default (n) => 2 * n;' });
  const logger = recordingLogger();
  const app = await run({ logger, elemenope: { file: join(folder, 'e.xml') } });
  expect(await app.group('g').dispatcher('s').dispatch('twice', 4)).toBe(8);
  await until(() => waitingGets(queue).length === 2);
  expect(logger.lines.filter(({ level }) => level === 'warn')).toEqual([]);
});
