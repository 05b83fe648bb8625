import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Decimal, loadSchema, Type } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { folderWith } from '../support/project.js';

const copybook = '       01 R. 05 STATE PIC XX. 05 TOTAL PIC S9(3)V99 COMP-3.';
const Record = await loadSchema(join(folderWith({ 'r.cpy': copybook }), 'r.cpy'));
const VALUE = { STATE: 'Ä€', TOTAL: new Decimal('-19.90') };
const HTTP = { transport: 'http', url: 'http://127.0.0.1:0/records' };

async function serving(connector) {
  const seen = [];
  const group = {
    echo: { input: Record, output: Record, execute: (value) => value },
    take: { input: Record, execute: (value) => void seen.push(value) },
    give: { output: Record, execute: () => VALUE },
    other: { input: Type.String(), execute: () => {} },
  };
  const service = { connector, format: 'record', options: { codePage: 1141 }, broker: { operationGroup: 'group' } };
  const app = await run({ operations: { group }, services: { service } });
  return { app, seen, service: app.dispatcher('service') };
}

describe.each([{ transport: 'direct' }, HTTP, { transport: 'spool', directory: folderWith() }])(
  'over $transport',
  (connector) => {
    it('carries records, also where an operation takes or gives nothing', async () => {
      const { service, seen } = await serving(connector);
      expect(await service.dispatch('echo', VALUE)).toEqual(VALUE);
      expect(await service.dispatch('give')).toEqual(VALUE);
      expect(await service.dispatch('take', VALUE)).toBeUndefined();
      expect(seen).toEqual([VALUE]);
    });

    it('does not send what no record can hold', async () => {
      const { service } = await serving(connector);
      const lacking = await failureOf(service.dispatch('echo', { ...VALUE, STATE: '日' }));
      expect(lacking).toMatchObject({ code: 'unsupported', delivery: 'not_sent', path: 'STATE' });
      for (const operation of ['give', 'other']) {
        const error = await failureOf(service.dispatch(operation, 'text'));
        expect(error).toMatchObject({ delivery: 'not_sent', reason: expect.stringContaining('needs a copybook') });
      }
    });
  },
);

it('answers an HTTP caller in the code page that it names', async () => {
  const { app } = await serving(HTTP);
  const [body, type] = [Buffer.from('d6d201990c', 'hex'), 'application/x-cobol-record; charset=IBM037'];
  const response = await fetch(`${app.url('service')}/echo`, {
    method: 'POST',
    headers: { 'content-type': type },
    body,
  });
  expect([response.headers.get('content-type'), Buffer.from(await response.arrayBuffer())]).toEqual([type, body]);
});
