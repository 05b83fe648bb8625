import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';
import { element, wrapper, wsdlText } from './support.js';

const types =
  wrapper(
    'pay',
    '<xs:element name="amount" type="xs:decimal"/><xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="9"/>',
  ) +
  wrapper('paid', '<xs:element name="id" type="xs:long"/>') +
  wrapper('next', '');

const USAGE = `
import assert from 'node:assert/strict';
import { soapClient, start } from 'rosettatype';
import { Bank } from './bank.js';

const pay = ({ tag }: Bank['pay']['input']) => ({ id: BigInt(tag.length) });
const app = await start({
  log: { level: 'silent' },
  operations: { bank: { pay, tell: () => {}, then: () => {} } },
  services: {
    bank: {
      connector: { transport: 'soap', url: 'http://127.0.0.1:0/' },
      broker: { operationGroup: 'bank', contract: Bank },
      dispatcher: { contract: Bank },
    },
  },
});
const bank = app.dispatcher('bank');
const id: bigint = (await bank.dispatch('pay', { amount: '19.90' })).id;
assert.equal(id, 0n);
// @ts-expect-error the amount is required
await assert.rejects(bank.dispatch('pay', {}), /amount: is required/);
// @ts-expect-error it is not among the usable operations
await assert.rejects(bank.dispatch('broken', {}), /gone is not defined/);
await app.stop();
const client = await soapClient(Bank, { url: 'http://127.0.0.1:1/' });
assert.equal(typeof client.$then, 'function');
await client.$close();
`;

it('writes a typed contract that needs no WSDL, and warns of unusable operations', async () => {
  const text = wsdlText(
    {
      pay: [element('pay'), element('paid')],
      tell: [element('paid')],
      // biome-ignore lint/suspicious/noThenProperty: an operation may have any name
      then: [element('next')],
      broken: [element('gone')],
    },
    { types },
  );
  const folder = userProjectWith({ 'bank.wsdl': text, 'usage.ts': USAGE });
  const { status, stderr } = await runCli(['generate', 'ts', join(folder, 'bank.wsdl'), '-o', join(folder, 'bank.ts')]);
  expect(stderr).toMatch(/bank.wsdl: broken: warning: cannot be used: the element \{urn:test\}gone is not defined/);
  expect(status).toBe(0);
  expect(compileProject(folder)).toBe('');
  expect(runScript(folder, 'out/usage.js')).toMatchObject({ status: 0, stderr: '' });
});
