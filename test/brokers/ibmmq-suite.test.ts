import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import { freePorts } from '../support/ports.js';
import { runSuite } from '../transports/run-suite.js';
import { anyQueueManager } from './ibmmq/support.js';
import { deadLettersOf } from './support/common.js';

const { manager, connectorWith, peer } = await anyQueueManager();

runSuite({
  capabilities: BUILT_IN_CAPABILITIES.ibmmq,
  settings: async () => ({
    connector: await connectorWith({ jmsTarget: true }),
    broker: { maxAttempts: 3, retryDelay: 5 },
  }),
  unreachableSettings: async () => ({
    connector: await connectorWith({ connectionName: `127.0.0.1:${(await freePorts(1))[0]}`, channel: 'NOBODY' }),
  }),
  restartBroker: manager && (() => manager.stop().then(() => manager.start())),
  inject: ({ connector }, body) => peer().put(connector.queue, {}, body),
  deadLetters: async ({ connector }) => (await deadLettersOf(connector)).map(({ body }) => body),
  refusedPayload: 5_000_000,
  patience: 60_000,
});
