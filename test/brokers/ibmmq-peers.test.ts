import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Decimal, loadSchema } from '../../src/index.js';
import { readDlh } from '../../transports/ibmmq/headers/dlh.js';
import { readRfh2, writeRfh2 } from '../../transports/ibmmq/headers/rfh2.js';
import { failureOf } from '../services/helpers.js';
import { folderWith } from '../support/project.js';
import { ebcdic, fromEbcdic, hex, ZOS } from './ibmmq/ims-bridge.js';
import { MQC } from './ibmmq/install.js';
import { anyQueueManager, caller, PATIENT, serve } from './ibmmq/support.js';
import { deadLettersOf } from './support/common.js';

// What foreign programs see of us, and we of them.

const { connectorWith, freshQueue, peer } = await anyQueueManager();

const TEXT = { Format: 'MQSTR', CodedCharSetId: 1208 };
const echo = (value) => value;
const idOf = (byte: number) => Buffer.alloc(24, byte);
const own = ({ Encoding, CodedCharSetId }) => ({ encoding: Encoding, ccsid: CodedCharSetId });

/** Serves a queue by one operation, and gives the way to call that as a foreign program. */
async function served(only, settings = {}, more = {}) {
  const connector = await connectorWith(settings);
  const app = await serve(connector, { only }, { defaultOperation: 'only' }, more);
  const [program, ReplyToQ] = [peer(), await freshQueue()];
  const ask = async (descriptor, data) => {
    await program.put(connector.queue, { MsgType: MQC.MQMT_REQUEST, ReplyToQ, ...descriptor }, data);
    return program.get(ReplyToQ);
  };
  return { ask, connector, program, app, ReplyToQ };
}

describe('a bare message', () => {
  it('is the payload alone, with the same MsgId for the same id', async () => {
    const [connector, program] = [await connectorWith({ expiry: 600_000, priority: 7 }), peer()];
    const service = await caller(connector);
    for (const _ of [1, 2]) await service.send('any', { a: 'ë' }, { id: 'order-7' });
    const [first, second] = [await program.get(connector.queue), await program.get(connector.queue)];
    expect(first).toMatchObject({
      ...TEXT,
      MsgType: MQC.MQMT_DATAGRAM,
      Persistence: 1,
      Priority: 7,
      MsgId: second.MsgId,
    });
    expect(first.Expiry).toBeCloseTo(6000, -3);
    expect(String(first.data)).toBe('{"a":"ë"}');
    const error = await failureOf(service.send('any', 1, { headers: { tenant: 'north' } }));
    expect(error).toMatchObject({ code: 'unsupported', delivery: 'not_sent' });
  });

  it('has bytes that agree with its CCSID, or is refused', async () => {
    const [connector, program] = [await connectorWith({ ccsid: 37, persistent: false }), peer()];
    const service = await caller(connector);
    await service.send('any', 'OK');
    const quoted = hex('7f d6d2 7f');
    expect(await program.get(connector.queue)).toMatchObject({
      Format: 'MQSTR',
      CodedCharSetId: 37,
      Persistence: 0,
      data: quoted,
    });
    const error = await failureOf(service.send('any', { lines: ['5 $', '5 €'] }));
    expect(error).toMatchObject({
      code: 'unsupported',
      delivery: 'not_sent',
      path: 'lines[1]',
      reason: 'code page 37 has no "€" (U+20AC)',
    });

    const inXml = await caller(connector, undefined, { format: 'xml' });
    expect((await failureOf(inXml.send('any', { total: '5 €' }))).message).toMatch(/total: code page 37 has no "€"/);
    await inXml.send('any', 'OK');
    expect(fromEbcdic((await program.get(connector.queue)).data)).toMatch(
      /^<\?xml version="1.0" encoding="IBM037"\?>.*OK/s,
    );
  });

  it('is answered in its own CCSID where that can hold the reply', async () => {
    const { ask } = await served((text) => (text === 'euro' ? '€' : `[${text}]`));
    expect(await ask({ ...ZOS, Format: 'MQSTR' }, ebcdic('"ë"'))).toMatchObject({
      CodedCharSetId: 37,
      data: ebcdic('"[ë]"'),
    });
    expect(await ask({ ...ZOS, Format: 'MQSTR' }, ebcdic('"euro"'))).toMatchObject({
      ...TEXT,
      data: Buffer.from('"€"'),
    });
    expect(await ask({ ...TEXT, CodedCharSetId: 819 }, hex('22eb22'))).toMatchObject({
      CodedCharSetId: 819,
      data: hex('225beb5d22'),
    });
    expect(String((await ask({ ...TEXT, CodedCharSetId: 930 }, hex('f1'))).data)).toContain('CCSID-930');
  });

  it('is answered as its report options say', async () => {
    const { ask } = await served(echo);
    const ids = { ...TEXT, MsgId: idOf(1), CorrelId: idOf(2) };
    const plain = await ask({ ...ids, Priority: 3, Persistence: 1, Expiry: 6000 }, '1');
    expect(plain).toMatchObject({
      MsgType: MQC.MQMT_REPLY,
      CorrelId: idOf(1),
      Priority: 3,
      Persistence: 1,
      Expiry: -1,
    });
    expect(plain.MsgId).not.toEqual(idOf(1));
    const Report = MQC.MQRO_PASS_CORREL_ID | MQC.MQRO_PASS_MSG_ID | MQC.MQRO_PASS_DISCARD_AND_EXPIRY;
    const passed = await ask({ ...ids, Report, Expiry: 6000 }, '1');
    expect(passed).toMatchObject({ MsgId: idOf(1), CorrelId: idOf(2), Expiry: expect.closeTo(6000, -3) });
  });

  it('gets an error as a negative report, which our caller reads', async () => {
    const { ask, connector } = await served(() => Promise.reject(new Error('no funds, Zoë')));
    expect(await ask(TEXT, '1')).toMatchObject({ MsgType: MQC.MQMT_REPORT, Feedback: MQC.MQFB_NAN });
    const error = await failureOf((await caller({ ...connector, ccsid: 500 })).dispatch('only', 1));
    expect(error).toMatchObject({ code: 'fault', delivery: 'handled', reason: 'no funds, Zoë' });
  });

  it.each([
    ['messageId', 'MsgId', 0],
    ['correlationId', 'CorrelId', MQC.MQRO_PASS_CORREL_ID],
  ])('finds its reply by %s, past strays and good news', async (correlation, field, option) => {
    const [connector, program] = [await connectorWith({ correlation }), peer()];
    const reply = (await caller(connector)).dispatch('any', 'question');
    const request = await program.get(connector.queue);
    expect(request).toMatchObject({ MsgType: MQC.MQMT_REQUEST, Report: MQC.MQRO_EXCEPTION | option, Persistence: 0 });
    const CorrelId = request[field];
    await program.put(request.ReplyToQ, { ...TEXT, CorrelId: idOf(9) }, '"stray"');
    await program.put(request.ReplyToQ, { MsgType: MQC.MQMT_REPORT, Feedback: MQC.MQFB_PAN, CorrelId }, '');
    await program.put(request.ReplyToQ, { ...ZOS, Format: 'MQSTR', CorrelId }, ebcdic('["answer"]'));
    expect(await reply).toEqual(['answer']);
  });

  it('is persistent when its reply queue is, which no second caller can share', async () => {
    const [connector, program] = [await connectorWith({ replyQueue: await freshQueue() }), peer()];
    const failure = failureOf((await caller(connector)).dispatch('any', 1));
    const { MsgId, ...request } = await program.get(connector.queue);
    expect(request).toMatchObject({ ReplyToQ: connector.replyQueue, Persistence: 1 });
    const second = await failureOf((await caller(connector)).dispatch('any', 1));
    expect(second).toMatchObject({ delivery: 'not_sent', reason: expect.stringContaining('MQRC_OBJECT_IN_USE') });
    await program.put(request.ReplyToQ, { MsgType: MQC.MQMT_REPORT, Feedback: MQC.MQRC_Q_FULL, CorrelId: MsgId }, '');
    expect(await failure).toMatchObject({ code: 'unavailable', delivery: 'unknown', cause: { feedback: 2053 } });
  });
});

describe('a record', async () => {
  const copybook = '       01 R. 05 STATE PIC XX. 05 TOTAL PIC S9(3)V99 COMP-3.';
  const Record = await loadSchema(join(folderWith({ 'r.cpy': copybook }), 'r.cpy'));
  const negate = { input: Record, output: Record, execute: ({ STATE, TOTAL }) => ({ STATE, TOTAL: `-${TOTAL}` }) };

  it('reaches a COBOL program as it is, in a format that nothing converts', async () => {
    const [connector, program] = [await connectorWith(), peer()];
    await (await caller(connector, { negate }, { format: 'record' })).send('negate', { STATE: 'OK', TOTAL: '19.90' });
    expect(await program.get(connector.queue)).toMatchObject({ ...ZOS, Format: '', data: hex('d6d2 01990c') });
  });

  it("is read in its CCSID, unless the service's code page is set", async () => {
    const seen = [];
    const noting = { ...negate, execute: (record) => seen.push(record.STATE) && negate.execute(record) };
    const request = [{ ...ZOS, CodedCharSetId: 273 }, hex('4a5a 01990c')] as const;
    for (const [options, CodedCharSetId] of [
      [{}, 273],
      [{ codePage: 500 }, 500],
    ] as const) {
      const { ask } = await served(noting, {}, { format: 'record', options });
      expect(await ask(...request)).toMatchObject({ CodedCharSetId, Format: '', data: hex('4a5a 01990d') });
    }
    expect(seen).toEqual(['ÄÜ', '[]']);
  });

  it('from a little-endian machine needs byteOrder, if it has a binary field', async () => {
    const files = { 'b.cpy': '       01 R. 05 HEAD. 10 UNITS PIC S9(4) COMP-5.' };
    const Binary = await loadSchema(join(folderWith(files), 'b.cpy'));
    const seen = [];
    const noting = { input: Binary, output: Binary, execute: (record) => seen.push(record.HEAD.UNITS) && record };
    const linux = { Encoding: 546, CodedCharSetId: 819 };

    const refusal = await (await served(noting, {}, { format: 'record' })).ask(linux, hex('0100'));
    expect(refusal).toMatchObject({ MsgType: MQC.MQMT_REPORT, Feedback: MQC.MQFB_NAN });
    expect(JSON.parse(refusal.data)).toMatchObject({
      path: 'HEAD.UNITS',
      detail: expect.stringContaining('byteOrder'),
    });

    const mixed = await served(noting, {}, { format: 'record', options: { byteOrder: 'mixed' } });
    expect(await mixed.ask(linux, hex('0100'))).toMatchObject({ Encoding: 546, data: hex('0100') });
    expect(seen).toEqual([1]);

    const packed = await served(negate, {}, { format: 'record' });
    expect(await packed.ask(linux, hex('4f4b 01990c'))).toMatchObject({ data: hex('4f4b 01990d') });
  });

  it.each([false, true])('goes from our caller to our service, with jmsTarget %s', async (jmsTarget) => {
    const { connector } = await served(negate, { jmsTarget }, { format: 'record' });
    const service = await caller(connector, { only: negate }, { format: 'record', options: { codePage: 1140 } });
    expect(await service.dispatch('only', { STATE: '€', TOTAL: '0.10' })).toEqual({
      STATE: '€',
      TOTAL: new Decimal('-0.10'),
    });
  });
});

describe('a JMS message', () => {
  function jms(encoding: number, type: string, folders: string[], body: string) {
    const next = { format: 'MQSTR', encoding, ccsid: 1208 };
    const header = writeRfh2({ folders: [`<mcd><Msd>${type}</Msd></mcd>`, ...folders], next }, next);
    return [
      { Format: 'MQHRF2', Encoding: encoding, CodedCharSetId: 1208 },
      Buffer.concat([header, Buffer.from(body)]),
    ] as const;
  }

  it.each([
    ['big', 273, 'json', 'jms_text', 'MQSTR', '7b2261223a317d'],
    ['little', 546, 'msgpack', 'jms_bytes', '', '81a16101'],
  ])(
    'is written with mcd, jms and usr, %s-endian',
    async (headerByteOrder, Encoding, format, type, bodyFormat, body) => {
      const [connector, program] = [await connectorWith({ jmsTarget: true, headerByteOrder }), peer()];
      await (await caller(connector, undefined, { format })).send(
        'place',
        { a: 1 },
        { id: 'm1', headers: { 'a.b': '<&>' } },
      );
      const message = await program.get(connector.queue);
      expect(message).toMatchObject({ Format: 'MQHRF2', Encoding });
      const { folders, next, rest } = readRfh2(message.data, own(message));
      expect([next.format, rest]).toEqual([bodyFormat, hex(body)]);
      const usr = `<a_x002E_b>&lt;&amp;&gt;</a_x002E_b><rt-id>m1</rt-id><rt-operation>place</rt-operation>`;
      expect(folders.map((folder) => folder.replace(/<Tms>\d{13}</, '<Tms><'))).toEqual([
        `<mcd><Msd>${type}</Msd></mcd>`,
        `<jms><Dst>queue:///${connector.queue}</Dst><Tms></Tms><Dlv>2</Dlv></jms>`,
        `<usr>${usr}<content-type>application/${format}</content-type></usr>`,
      ]);
    },
  );

  it.each([273, 546])('is read and answered in the encoding %i, with its JMSCorrelationID', async (encoding) => {
    const { ask } = await served((value, { headers }) => ({ value, ...headers }));
    const folders = [
      '<jms><Cid>mine</Cid></jms>',
      `<usr><Tenant>n&amp;s</Tenant><n dt='i4'>7</n><z xsi:nil='true'/></usr>`,
    ];
    const [descriptor, data] = jms(encoding, 'jms_text', folders, '"ë"');
    const reply = await ask({ ...descriptor, CorrelId: idOf(5) }, data);
    expect(reply).toMatchObject({ ...descriptor, CorrelId: idOf(5) });
    const read = readRfh2(reply.data, own(reply));
    expect(read.folders[1]).toContain('<Cid>mine</Cid>');
    expect(String(read.rest)).toBe('{"value":"ë","tenant":"n&s","n":"7"}');
  });

  it('names its operation in a property that Java can set', async () => {
    const [connector, seen] = [await connectorWith(), []];
    await serve(connector, { first: () => seen.push('first'), second: () => seen.push('second') });
    const usr = '<usr><rt_x002D_operation>second</rt_x002D_operation></usr>';
    await peer().put(connector.queue, ...jms(273, 'jms_text', [usr], '1'));
    await expect.poll(() => seen, PATIENT).toEqual(['second']);
  });

  it('that holds a Java object becomes a dead letter, with its folders', async () => {
    const { connector, program } = await served(echo);
    await program.put(connector.queue, ...jms(273, 'jms_object', [`<usr><n dt='i4'>7</n></usr>`], 'java'));
    const letter = await program.get(connector.deadLetterQueue);
    const { next, rest } = readDlh(letter.data, own(letter));
    expect(readRfh2(rest, next).folders.join()).toMatch(/jms_object.*<n dt='i4'>7<\/n>.*expected a JMS text or bytes/);
  });
});

it('gives a dead letter an MQDLH, and replays the message as it was', async () => {
  const { connector, program, app } = await served(
    () => Promise.reject(new Error('closed')),
    {},
    {
      broker: { operationGroup: 'group', defaultOperation: 'only', concurrency: 1, maxAttempts: 2, retryDelay: 1 },
    },
  );
  const original = { ...ZOS, Format: 'MQSTR', MsgId: idOf(1), CorrelId: idOf(2), Persistence: 1, Priority: 4 };
  const data = ebcdic(`"${'long '.repeat(20_000)}"`);
  for (const _ of [1, 2]) await program.put(connector.queue, original, data);
  const letter = await program.get(connector.deadLetterQueue);
  expect(letter).toMatchObject({ Format: 'MQDEAD', MsgId: idOf(1) });
  const dlh = { Reason: 2362, DestQName: connector.queue, PutDate: expect.stringMatching(/^20\d{6}$/) };
  expect(readDlh(letter.data, own(letter)).dlh).toMatchObject(dlh);

  await expect
    .poll(() => deadLettersOf(connector), PATIENT)
    .toMatchObject([{ id: '01'.repeat(24), reason: 'closed', attempts: 2 }]);
  await app.stop();
  await deadLettersOf(connector, {}, (each) => each.replay());
  expect(await program.get(connector.queue)).toMatchObject({ ...original, data, BackoutCount: 0 });
  expect(await deadLettersOf(connector)).toEqual([]);
});
