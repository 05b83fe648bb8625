import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Decimal, start } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { folderWith } from '../support/project.js';
import { selfSigned } from './support/certificate.js';
import { checkTls, commonTests, deadLettersOf, freshName, PATIENT, serviceOn } from './support/common.js';
import { book, runPeer } from './support/orders.js';
import { activeMq, PASSWORD, USER } from './support/servers.js';

const server = await activeMq();
const connectorFor = (more: object) => ({ transport: 'jms', url: server.url, ...more });

async function inject(queue: string, body: Uint8Array, contentType: string) {
  const socket = connect(server.port, '127.0.0.1');
  socket.write(`CONNECT\nlogin:${USER}\npasscode:${PASSWORD}\n\n\0`);
  await once(socket, 'data');
  const head = `SEND\ndestination:/queue/${queue}\ncontent-type:${contentType}\ncontent-length:${body.length}\nreceipt:1\n\n`;
  socket.write(Buffer.concat([Buffer.from(head), body, Buffer.from([0])]));
  await once(socket, 'data');
  socket.destroy();
}

commonTests({ transport: 'jms', server, subscribing: 'SUBSCRIBE\n', inject });

describe('a Java program', () => {
  const jars = [
    'activemq-client',
    'geronimo-jms_1.1_spec',
    'hawtbuf',
    'slf4j-api',
    'slf4j-nop',
    'geronimo-j2ee-management-1.1-spec',
  ];
  const java = (role: string, queue: string) =>
    runPeer('java', [
      ...[
        '-Dfile.encoding=UTF-8',
        '-Dstdout.encoding=UTF-8',
        '-cp',
        jars.map((jar) => `/usr/share/java/${jar}.jar`).join(':'),
      ],
      ...[
        fileURLToPath(new URL('support/Peer.java', import.meta.url)),
        role,
        `tcp://127.0.0.1:${server.openWirePort}`,
        USER,
        PASSWORD,
        queue,
      ],
    ]);

  it('calls our service with each type of message, and is answered in kind', async () => {
    const connector = connectorFor({ queue: freshName() });
    await serviceOn(connector, { book }, { defaultOperation: 'book' });
    const json = '{"id":"9007199254740994","total":"19.90","payee":"Zoë of tenant 7"}';
    expect((await java('call', connector.queue)).split('\n')).toEqual([
      `text ${json}`,
      `bytes ${json}`,
      expect.stringMatching(/^text <\?xml.*<payee>Zoë of tenant 7<\/payee>/),
      'map {id=Long 9007199254740994, payee=String 007 of tenant 7, total=String 19.90}',
      expect.stringMatching(/^text .*"unsupported".*ObjectMessage/),
    ]);
    const letter = { code: 'unsupported', reason: 'a JMS ObjectMessage cannot be read' };
    await expect.poll(() => deadLettersOf(connector), PATIENT).toMatchObject([letter]);
    // What is left of it is a TextMessage, which a replay must not serve.
    await deadLettersOf(connector, {}, (each) => each.replay());
    await expect.poll(() => deadLettersOf(connector), PATIENT).toMatchObject([letter]);
  });

  it.each([
    ['text', 'json', 'text {"id":"9007199254740992","total":"19.90","payee":"Zoë"}'],
    ['bytes', 'json', 'bytes {"id":"9007199254740992","total":"19.90","payee":"Zoë"}'],
    ['map', 'msgpack', 'map {id=Long 9007199254740992, payee=String Zoë, total=String 19.90}'],
  ])('answers our %s message', async (messageType, format, seen) => {
    const connector = connectorFor({ queue: freshName(), messageType });
    const app = await run({
      operations: { group: { book } },
      services: { service: { connector, format, dispatcher: { contract: 'group', timeout: 90_000 } } },
    });
    const call = app
      .dispatcher('service')
      .dispatch('book', { id: 2n ** 53n, total: '19.90', payee: 'Zoë' }, { headers: { tenant: '7' } });
    expect(await Promise.all([call, java('serve', connector.queue)])).toStrictEqual([
      { id: 2n ** 53n + 1n, total: new Decimal('39.80'), payee: 'Zoë' },
      `book 7 ${seen}`,
    ]);
  });

  it('sends characters beyond U+FFFF, which outlive a replay as text and are refused in a map', async () => {
    const [connector, seen] = [connectorFor({ queue: freshName() }), []];
    const take = (value) => seen.push(value) <= 2 && Promise.reject(new Error('not yet'));
    await serviceOn(connector, { take }, { defaultOperation: 'take', maxAttempts: 1, concurrency: 1 });
    await java('emoji', connector.queue);
    await expect.poll(() => deadLettersOf(connector), PATIENT).toHaveLength(3);
    await deadLettersOf(connector, {}, (each) => each.replay());
    const values = ['😀', { '😀': '\0' }];
    await expect.poll(() => seen, PATIENT).toEqual([...values, ...values]);
    const letter = { code: 'unsupported', reason: expect.stringMatching(/payee: .*U\+FFFF/) };
    await expect.poll(() => deadLettersOf(connector), PATIENT).toMatchObject([letter]);
  });

  it.each([
    ['json', '"payee":"\\ud83d\\ude00"'],
    ['xml', '<payee>&#128512;</payee>'],
  ])('reads our characters beyond U+FFFF in %s', async (format, escaped) => {
    const connector = connectorFor({ queue: freshName() });
    const service = { connector, format, dispatcher: { contract: 'group', timeout: 90_000 } };
    const app = await run({ operations: { group: { book } }, services: { service } });
    const headers = { tenant: '😀', reply: 'object' };
    const call = app.dispatcher('service').dispatch('book', { id: 1n, total: '1', payee: '😀' }, { headers });
    const [, seen] = await Promise.all([failureOf(call), java('serve', connector.queue)]);
    expect(seen).toContain('book =?utf-8?b?8J+YgA==?= text');
    expect(seen).toContain(escaped);
  });

  // Without a schema, nothing else would keep what is left of it from being taken for the result.
  it('fails our call with a reply that cannot be read', async () => {
    const connector = connectorFor({ queue: freshName() });
    const service = (await serviceOn(connector, undefined, {}, { format: 'xml' })).dispatcher('service');
    const call = service.dispatch('book', 'Zoë', { headers: { reply: 'object' }, timeout: 90_000 });
    const [error] = await Promise.all([failureOf(call), java('serve', connector.queue)]);
    const reason = 'a JMS ObjectMessage cannot be read';
    expect(error).toMatchObject({ code: 'unsupported', delivery: 'handled', reason });
  });
});

it('carries every flat value as a MapMessage, and names a field that it cannot', async () => {
  const app = await serviceOn(
    connectorFor({ queue: freshName(), messageType: 'map' }),
    { echo: (value) => value },
    {},
    { format: 'msgpack' },
  );
  const service = app.dispatcher('service');
  const flat = {
    text: ' 007\r\n<',
    empty: '',
    int: -1,
    long: 5n,
    double: 1e21,
    zero: -0,
    nan: NaN,
    yes: true,
    none: null,
  };
  expect(await service.dispatch('echo', flat)).toStrictEqual(flat);
  expect(await service.dispatch('echo', {})).toStrictEqual({});
  for (const field of [[1], Buffer.from([255]), '😀']) {
    const refusal = { code: 'unsupported', path: 'field', delivery: 'not_sent' };
    expect(await failureOf(service.send('echo', { field }))).toMatchObject(refusal);
  }
});

it.each(['json', 'xml', 'xmlrpc', 'soap'])('keeps characters beyond U+FFFF wherever %s has them', async (format) => {
  const echo = (value, { headers }) => [value, headers.mood];
  const app = await serviceOn(connectorFor({ queue: freshName() }), { echo }, {}, { format });
  const value = { 𠮷: '"😀" <a b="😀">', 'a "😀">': ['\\😀'] };
  expect(await app.dispatcher('service').dispatch('echo', value, { headers: { mood: '😀' } })).toEqual([value, '😀']);
});

it('subscribes to a plain topic, and retries without troubling its other subscribers', async () => {
  const connector = connectorFor({ topic: freshName(), virtualTopic: false });
  const seen = [];
  const flaky = (_, { attempt }) => seen.push(`flaky ${attempt}`) && attempt === 1 && Promise.reject(new Error('once'));
  await serviceOn(connector, { take: flaky }, { subscription: 'a', retryDelay: 1 });
  const app = await serviceOn(
    connector,
    { take: () => seen.push('sound') },
    { subscription: 'b', acknowledgement: 'dups-ok' },
  );
  await app.dispatcher('service').send('take');
  await expect.poll(() => seen.toSorted(), PATIENT).toEqual(['flaky 1', 'flaky 2', 'sound']);
});

it("runs from elemenope's JMS classes", async () => {
  const queue = freshName();
  const folder = folderWith({
    'echo.mjs': 'export default (value) => value;',
    'elemenope.classes.yaml': 'com.example.Echo: ./echo.mjs',
    'elemenope.xml': `<elemenope><initializationGroup name="main">
      <operations><operationGroup name="all"><operation name="echo" class="com.example.Echo"/></operationGroup></operations>
      <services><service name="queue">
        <connector class="com.createtank.elemenope.transports.JmsQueueConnector" providerURL="${server.url}"/>
        <broker class="JmsQueueBroker" operationGroup="all" queueName="queue/${queue}" sessionAcknowledgementMode="DUPS_OK" sessionCount="2"/>
        <dispatcher class="JmsQueueDispatcher" queueName="queue/${queue}"/>
      </service></services>
    </initializationGroup></elemenope>`,
  });
  const app = await start(join(folder, 'elemenope.xml'));
  onTestFinished(() => app.stop());
  expect(await (await serviceOn(connectorFor({ queue }))).dispatcher('service').dispatch('echo', 5n)).toBe(5n);
  expect(await app.dispatcher('queue').dispatch('echo', 6n)).toBe(6n);
});

it('speaks TLS, here to a proxy that ends it', async () => {
  const { cert, key } = selfSigned();
  const front = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (client) => {
    const upstream = connect(server.port, '127.0.0.1');
    client
      .on('error', () => {})
      .pipe(upstream.on('error', () => {}))
      .pipe(client);
  }).listen(0, '127.0.0.1');
  await once(front, 'listening');
  onTestFinished(() => void front.close());
  await checkTls(
    { transport: 'jms', url: server.urlAt(front.address().port).replace('stomp', 'stomp+ssl'), queue: 'secure' },
    cert,
  );
});
