// Takes JSON over HTTP to the IMS transaction ACCTINQ, and answers with its reply. The copybooks type both legs.
import { loadSchema, operation, start } from 'rosettatype';

const { MQ_QUEUE_MANAGER, MQ_CONNECTION_NAME, MQ_CHANNEL, MQ_QUEUE = 'IMS.BRIDGE', PORT = '8080' } = process.env;

const statement = operation({
  input: await loadSchema(new URL('inquiry.cpy', import.meta.url)),
  output: await loadSchema(new URL('statement.cpy', import.meta.url)),
  execute: (inquiry, { components }) => components.dispatcher('ims').dispatch('statement', inquiry),
});

const app = await start({
  log: { level: 'error' },
  operations: { accounts: { statement } },
  services: {
    web: {
      connector: { transport: 'http', url: `http://127.0.0.1:${PORT}/accounts` },
      broker: { operationGroup: 'accounts' },
    },
    ims: {
      connector: {
        transport: 'ibmmq',
        queueManager: MQ_QUEUE_MANAGER,
        connectionName: MQ_CONNECTION_NAME,
        channel: MQ_CHANNEL,
        queue: MQ_QUEUE,
        imsBridgeTarget: true,
        transactions: { statement: 'ACCTINQ' },
        commitMode: 1,
      },
      format: 'record',
      options: { codePage: 37 },
      dispatcher: { contract: 'accounts', timeout: 10_000 },
    },
  },
});

console.log(`${app.url('web')}/statement`);
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.stop());
