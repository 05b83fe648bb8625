import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from '@asyncapi/parser';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { projectRoot, userProjectWith } from '../support/project.js';

const OPERATIONS = `
import { loadSchema, operation, Type } from 'rosettatype';
const Tree = Type.Recursive((Self) => Type.Object({ pair: Type.Tuple([Type.Int64(), Type.Decimal()]), more: Type.Array(Self) }));
export const pay = operation({ input: await loadSchema(new URL('payment.xsd', import.meta.url)), output: Tree, description: 'Pays.', execute() {} });
export const ping = () => 'pong';`;

const CONFIGURATION = `
operations: { bank: { module: ./bank.mjs } }
services:
  in/bound: { connector: { transport: amqp, url: 'amqp://user:hidden@127.0.0.1/bank', queue: payments }, broker: { operationGroup: bank } }
  events: { connector: { transport: jms, url: 'stomp://127.0.0.1:61613', topic: paid }, dispatcher: { contract: bank } }
  fast: { connector: { transport: nats, url: 'nats://127.0.0.1', queue: pay.fast }, format: protobuf, dispatcher: { contract: bank } }
  cache: { connector: { transport: redis, url: 'redis://127.0.0.1', queue: payments }, broker: { operationGroup: bank } }
  later: { connector: { transport: spool, directory: spool }, dispatcher: { contract: bank } }
  local: { connector: { transport: direct }, broker: { operationGroup: bank } }`;

it('describes the services on queues in a document that @asyncapi/parser accepts', async () => {
  const cwd = userProjectWith({
    'payment.xsd': readFileSync(join(projectRoot, 'examples/payment/payment.xsd')),
    'bank.mjs': OPERATIONS,
    'app.yaml': CONFIGURATION,
    'none.yaml': 'services: { local: { connector: { transport: direct } } }',
  });
  const { stdout, status, stderr } = runCli(['generate', 'asyncapi', 'app.yaml'], { cwd });
  expect(status, stderr).toBe(0);
  const { document, diagnostics } = await new Parser().parse(stdout);
  expect(diagnostics.filter(({ severity }) => severity === 0)).toEqual([]);
  const pays = document
    .operations()
    .all()
    .filter((operation) => operation.description() === 'Pays.');
  expect(
    pays.map((operation) => [
      operation.action(),
      operation.channels().all()[0].address(),
      operation.reply() !== undefined,
    ]),
  ).toEqual([
    ['receive', 'payments', true],
    ['send', 'VirtualTopic.paid', false],
    ['send', 'pay.fast', true],
    ['receive', 'payments', true],
    ['send', 'default', true],
  ]);
  expect(pays[0].messages().all()[0].payload().json().properties).toHaveProperty('Payment');
  expect(stdout).not.toContain('hidden');
  expect(runCli(['generate', 'asyncapi', 'none.yaml'], { cwd }).stderr).toMatch(/no service on a queue/);
});
