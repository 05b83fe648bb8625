import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Decimal, loadSchema } from '../../src/index.js';
import { failureOf } from '../services/helpers.js';
import { folderWith, projectRoot, userProjectWith } from '../support/project.js';
import { ebcdic, fromEbcdic, hex, imsBridge, segment, ZOS } from './ibmmq/ims-bridge.js';
import { caller, PATIENT, serve, standIn } from './ibmmq/support.js';

const { manager, connection, connectorWith, peer } = await standIn();

const example = join(projectRoot, 'examples/ims');
const [Inquiry, Statement] = await Promise.all(
  ['inquiry', 'statement'].map((name) => loadSchema(join(example, `${name}.cpy`))),
);
const Count = await loadSchema(join(folderWith({ 'n.cpy': '       01 C. 05 N PIC 999.' }), 'n.cpy'));
const counting = { input: Count, output: Count };
const contract = {
  statement: { input: Inquiry, output: Statement },
  ...Object.fromEntries(['ADD', 'ECHO', 'ABEND', 'MISSING', 'REFUSED', 'tooLongACode'].map((name) => [name, counting])),
  exit: {},
};
const INQUIRY = { ACCOUNT: 4200000017n, 'MOST-ENTRIES': 2 };

const entries = [
  Buffer.concat([ebcdic('RENT        '), hex('000090000d')]),
  Buffer.concat([ebcdic('INTEREST [%]'), hex('000000005c')]),
];
const { requests, conversations } = imsBridge(manager, 'IMS.BRIDGE', {
  ACCTINQ(segments) {
    const input = fromEbcdic(Buffer.concat(segments)).trim();
    if (!input.startsWith('4200000017')) return { segments: [ebcdic('DFS555I TRAN ACCTINQ ABEND S000,U0777')] };
    const count = Math.min(Number(input.slice(10)), entries.length);
    const head = Buffer.concat([ebcdic('Zoë'.padEnd(20)), hex(`0000000123450d 000${count}`)]);
    return { segments: [head, ...entries.slice(0, count)] };
  },
  ADD([input], pad) {
    const added = Number(fromEbcdic(input));
    pad.sum = (pad.sum ?? 0) + added;
    return { segments: [ebcdic(String(pad.sum).padStart(3, '0'))], goesOn: added > 0 };
  },
  ECHO: (segments) => ({ segments }),
  ABEND: () => ({ segments: [ebcdic('DFS555I TRAN ABEND ABEND S0C7'), ebcdic(' MSG IN PROCESS')] }),
  REFUSED: ([input]) => ({ feedback: Number(fromEbcdic(input)) }),
});

const bridge = { transport: 'ibmmq', ...connection, queue: 'IMS.BRIDGE', imsBridgeTarget: true };
const ims = (settings = {}, more = {}) =>
  caller({ ...bridge, transactions: { statement: 'ACCTINQ', exit: '/EXIT' }, ...settings }, contract, {
    format: 'record',
    ...more,
  });

it('sends an MQIIH, LLZZ and the code in EBCDIC, and reads a reply of several segments', async () => {
  expect(await (await ims()).dispatch('statement', INQUIRY)).toEqual({
    HOLDER: 'Zoë',
    BALANCE: new Decimal('-1234.50'),
    'ENTRY-COUNT': 2,
    ENTRIES: [
      { PURPOSE: 'RENT', AMOUNT: new Decimal('-900.00') },
      { PURPOSE: 'INTEREST [%]', AMOUNT: new Decimal('0.05') },
    ],
  });
  const { md, iih, segments } = requests.at(-1);
  expect(md).toMatchObject({ ...ZOS, Format: 'MQIMS', Persistence: 0 });
  expect(fromEbcdic(iih.subarray(80))).toBe(' 0C ');
  // With a format, a queue manager of another CCSID would convert packed fields as if they were text.
  expect(fromEbcdic(iih.subarray(20, 28))).toBe('        ');
  expect(segments.map(fromEbcdic)).toEqual(['ACCTINQ 420000001702']);
});

it('sets the fields of the MQIIH, the width of the code and the segments', async () => {
  const transactions = { statement: { code: 'ACCTINQ', codeLength: 9, segments: [2, 4], commitMode: 1 } };
  const fields = {
    messageFormat: 'MQIMSVS',
    lterm: 'TERM1',
    mapName: 'MAP',
    imsPassword: 'SECRET',
    securityScope: 'full',
  };
  await (await ims({ transactions, ...fields })).dispatch('statement', INQUIRY);
  const { iih, segments } = requests.at(-1);
  expect([iih.subarray(20, 28), iih.subarray(32, 64), iih.subarray(80)].map(fromEbcdic)).toEqual([
    'MQIMSVS ',
    'TERM1   MAP     MQIMSVS SECRET  ',
    ' 1F ',
  ]);
  expect(segments.map(fromEbcdic)).toEqual(['ACCTINQ  42', '0000', '0017', '02']);
});

it('keeps conversations apart, across a lost link, and says when one has ended', async () => {
  const service = await ims();
  const step = async (header, name, N) => (await service.dispatch('ADD', { N }, { headers: { [header]: name } })).N;
  expect([await step('ims-begin', 'a', 1), await step('ims-begin', 'b', 10)]).toEqual([1, 10]);
  expect(fromEbcdic(requests.at(-1).iih.subarray(80, 82))).toBe(' 1');
  for (const session of manager.sessions) session.end();
  await expect.poll(() => service.dispatch('ECHO', { N: 1 }), PATIENT).toEqual({ N: 1 });
  expect([await step('ims-continue', 'a', 2), await step('ims-continue', 'b', 20)]).toEqual([3, 30]);
  expect(fromEbcdic(requests.at(-1).iih.subarray(80, 82))).toBe('C1');

  expect(await step('ims-continue', 'a', 0)).toBe(3);
  expect(await service.dispatch('exit', undefined, { headers: { 'ims-continue': 'b' } })).toBeUndefined();
  expect(conversations.size).toBe(0);
  for (const name of ['a', 'b', 'never'])
    expect(await failureOf(step('ims-continue', name, 1))).toMatchObject({ code: 'not_found', delivery: 'not_sent' });
});

it("gives IMS's errors as faults, and refuses what the bridge cannot carry", async () => {
  const service = await ims();
  const cases = [
    ['ABEND', 1, {}, 'fault', 'handled', 'IMS answered: DFS555I TRAN ABEND ABEND S0C7 MSG IN PROCESS'],
    ['MISSING', 1, {}, 'fault', 'handled', 'DFS064 10:00:00 DESTINATION CAN NOT BE FOUND'],
    ['REFUSED', 298, {}, 'denied', 'handled', 'not authorised (feedback 298)'],
    ['REFUSED', 331, {}, 'fault', 'handled', 'OTMA sense code 001F'],
    ['REFUSED', 629, {}, 'fault', 'handled', 'sense code 001A, reason 001D'],
    ['tooLongACode', 1, {}, 'config', 'not_sent', 'is no IMS transaction code'],
    ['ECHO', 1000, {}, 'invalid', 'not_sent', 'N: expected at most 999'],
    ['ECHO', 1, { tenant: 'north' }, 'unsupported', 'not_sent', 'the header tenant cannot be sent'],
  ] as const;
  for (const [name, N, headers, code, delivery, text] of cases) {
    const error = await failureOf(service.dispatch(name, { N }, { headers }));
    expect(error).toMatchObject({ code, delivery, message: expect.stringContaining(text) });
  }
  const inAscii = await ims({}, { options: { codePage: 'ascii' } });
  expect((await failureOf(inAscii.dispatch('ECHO', { N: 1 }))).message).toContain('the MQIIH is not valid');
});

it('carries JSON as EBCDIC text, up to the length of a segment', async () => {
  const service = await caller(bridge);
  expect(await service.dispatch('ECHO', { name: '[Zoë]' })).toEqual({ name: '[Zoë]' });
  expect(requests.at(-1).segments.map(fromEbcdic)).toEqual(['ECHO    {"name":"[Zoë]"}']);
  const error = await failureOf(service.dispatch('ECHO', 'x'.repeat(33_000)));
  expect(error).toMatchObject({ code: 'limit', delivery: 'not_sent' });
});

it('serves what IMS sends by itself, and sets aside segments that do not add up', async () => {
  const connector = await connectorWith({ imsBridgeTarget: true });
  const seen = [];
  const note = { input: Count, execute: (value) => void seen.push(value) };
  await serve(connector, { note }, { defaultOperation: 'note' }, { format: 'record' });
  const program = peer();
  await program.put(connector.queue, { ...ZOS, Format: 'OUTMAP' }, hex('0009 0000 f1'));
  await program.put(
    connector.queue,
    { ...ZOS, Format: 'OUTMAP' },
    Buffer.concat([hex('f1'), hex('f2f3')].map(segment)),
  );
  await expect.poll(() => seen, PATIENT).toEqual([{ N: 123 }]);
  expect(String((await program.get(connector.deadLetterQueue)).data)).toContain('IMS segment 1: expected a length');
});

it('runs the example: JSON over HTTP to a transaction, and its typed reply', async () => {
  const cwd = userProjectWith();
  cpSync(example, cwd, { recursive: true });
  const { queueManager, connectionName, channel } = connection;
  const env = {
    ...process.env,
    PORT: '0',
    MQ_QUEUE_MANAGER: queueManager,
    MQ_CONNECTION_NAME: connectionName,
    MQ_CHANNEL: channel,
  };
  const gateway = spawn(process.execPath, ['gateway.mjs'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void gateway.kill('SIGKILL'));
  const url = String(await once(gateway.stdout, 'data')).trim();
  const post = async (body: string) => {
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    return [response.status, await response.text()];
  };
  expect(await post('{"ACCOUNT":"4200000017","MOST-ENTRIES":1}')).toEqual([
    200,
    '{"HOLDER":"Zoë","BALANCE":"-1234.50","ENTRY-COUNT":1,"ENTRIES":[{"PURPOSE":"RENT","AMOUNT":"-900.00"}]}',
  ]);
  expect(await post('{"ACCOUNT":"1","MOST-ENTRIES":100}')).toEqual([422, expect.stringContaining('MOST-ENTRIES')]);
  expect(await post('{"ACCOUNT":"1","MOST-ENTRIES":1}')).toEqual([500, expect.stringContaining('DFS555I')]);
  gateway.kill('SIGTERM');
  expect(await once(gateway, 'exit')).toEqual([0, null]);
});
