import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { RosettaError } from '../../src/index.js';
import { errorFromPayload, errorPayload } from '../../transports/errors.js';
import { deadLetterFor } from '../../transports/ibmmq/dead-letters.js';
import { ImsBridge } from '../../transports/ibmmq/ims.js';
import { readMessage } from '../../transports/ibmmq/incoming.js';
import { described, descriptorFor, messageFor, replyFor } from '../../transports/ibmmq/outgoing.js';
import { outcomeOf } from '../../transports/ibmmq/replies.js';
import { copyAfter, deadLetterOf } from '../../transports/queue/headers.js';
import { projectRoot } from '../support/project.js';

// Such messages wait on queues, so they must stay readable. A file has the MQMD's fields, a blank line, and the data.

vi.useFakeTimers({ now: new Date('2025-03-30T02:30:00.120Z'), toFake: ['Date'] });
afterAll(() => vi.useRealTimers());

const fileOf = (name: string) => join(projectRoot, 'fixtures/stored/ibmmq', `${name}.txt`);
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

function textOf({ descriptor, data }) {
  const fields = Object.entries(descriptor).map(
    ([name, value]) =>
      `${name} ${JSON.stringify(/Id$/.test(name) && name !== 'CodedCharSetId' ? hexOf(value) : value)}`,
  );
  return `${fields.sort().join('\n')}\n\n${hexOf(data)
    .match(/.{1,64}/g)
    .join('\n')}\n`;
}

function stored(name: string, format = 'json') {
  const [head, data] = readFileSync(fileOf(name), 'utf8').split(/\r?\n\r?\n/);
  const fields = Object.fromEntries(
    [...head.matchAll(/^(\w+) (.*)$/gm)].map(([, field, value]) => [field, JSON.parse(value)]),
  );
  const [MsgId, CorrelId] = [fields.MsgId, fields.CorrelId].map((id = '00'.repeat(24)) => Buffer.from(id, 'hex'));
  const received = { descriptor: { ...fields, MsgId, CorrelId }, data: Buffer.from(data.replace(/\s/g, ''), 'hex') };
  return readMessage(received, { format, options: {} });
}

const headers = { 'rt-id': 'order-7', 'rt-operation': 'PLACE' };
const JSON_BODY = { contentType: 'application/json', body: Buffer.from('{"payee":"Zoë"}') };
const RECORD = { contentType: 'application/x-cobol-record; charset=IBM037', body: Buffer.from('d6d201990c', 'hex') };
const ASKING = { replyTo: 'REPLIES', correlationId: 'c0'.repeat(24) };
const TAGGED = { ...JSON_BODY, ...ASKING, headers: { ...headers, 'trace.tag': '<north>' } };
const ERROR = new RosettaError('fault', 'closed', { delivery: 'handled' });

function sent(message, settings) {
  const descriptor = descriptorFor(message, settings, { queueManager: 'QM1', isTemporary: true });
  const ims = settings.imsBridgeTarget && new ImsBridge(settings, { format: 'record', options: {} });
  return described(ims ? ims.request(message) : messageFor('ORDERS', message, descriptor, settings, {}), descriptor);
}

function deadLetter(isBackoutQueue: boolean) {
  const original = stored('bare-record', 'record');
  const copy = deadLetterOf(copyAfter(original.message, original.message.id, 3), ERROR, 'ORDERS');
  return deadLetterFor(original, copy, 'ORDERS', { isBackoutQueue, queueManager: 'QM1' });
}

const asRead = { ...TAGGED, contentType: 'application/json; charset=UTF-8', correlationId: '00'.repeat(24) };
const dead = {
  body: RECORD.body,
  headers: { 'rt-dead-reason': 'closed', 'rt-dead-attempts': '3', 'rt-dead-source': 'ORDERS' },
};

it.each([
  ['jms-request', () => sent(TAGGED, { jmsTarget: true, expiry: 60_000 }), asRead],
  ['jms-request-little-endian', () => sent(TAGGED, { jmsTarget: true, headerByteOrder: 'little' }), asRead],
  [
    'jms-reply',
    () => replyFor(stored('jms-request'), { ...JSON_BODY, headers: { 'rt-id': 'order-7' } }, {}, {}),
    { body: JSON_BODY.body, correlationId: ASKING.correlationId },
  ],
  [
    'bare-ebcdic-request',
    () => sent({ ...JSON_BODY, ...ASKING, headers }, { ccsid: 37 }),
    { contentType: 'text/plain; charset=IBM037', replyTo: 'REPLIES' },
  ],
  [
    'bare-error',
    () => replyFor(stored('bare-ebcdic-request'), { ...errorPayload(ERROR), headers }, {}, {}),
    { correlationId: ASKING.correlationId },
  ],
  ['bare-record', () => sent({ ...RECORD, headers }, {}), { body: RECORD.body }],
  [
    'ims-request',
    () => sent({ ...RECORD, ...ASKING, headers }, { imsBridgeTarget: true }),
    { body: Buffer.from('d7d3c1c3c5404040d6d201990c', 'hex') },
  ],
  ['dead-letter', () => deadLetter(false), dead],
  ['backed-out', () => deadLetter(true), dead],
])('%s is written and read as it is stored', (name, write, read) => {
  expect(textOf(write())).toBe(readFileSync(fileOf(name), 'utf8').replaceAll('\r', ''));
  expect(stored(name).message).toMatchObject(read);
});

it('reads the stored error', () => {
  expect(errorFromPayload(outcomeOf(stored('bare-error')))).toMatchObject({ code: 'fault', reason: 'closed' });
});
