import { expect, it } from 'vitest';
import { failureOf, run } from '../services/helpers.js';

const failureWith = (settings, more = {}) =>
  failureOf(
    run({ services: { mq: { connector: { transport: 'ibmmq', queue: 'Q', ...settings }, dispatcher: {}, ...more } } }),
  );
const CLIENT = { connectionName: '127.0.0.1(1)', channel: 'APP' };

it.each([
  [{ queue: 'no spaces' }, 'queue'],
  [{ queue: 'Q'.repeat(49) }, 'queue'],
  [{ queue: undefined, topic: 'news' }, 'ibmmq has no topics'],
  [{ channel: 'APP' }, 'connectionName and channel go together'],
  [{ ...CLIENT, transportType: 'bindings' }, 'bindings takes no connectionName'],
  [{ ...CLIENT, ccdtUrl: 'file:///t.json' }, 'found both'],
  [{ tls: {} }, 'tls needs a connectionName'],
  [{ ccdtUrl: 'file:///t.json', tls: { peerName: 'CN=QM1' } }, 'belong in that table'],
  [{ password: 'secret' }, 'needs a username'],
  [{ jmsTarget: true, imsBridgeTarget: true }, 'found both'],
  [{ commitMode: 1 }, 'commitMode has no effect without imsBridgeTarget'],
  [{ imsBridgeTarget: true, transactions: { a: 'NINECHARS' } }, 'transactions.a'],
  [{ imsBridgeTarget: true, transactions: { a: { cod: 'A' } } }, 'cod'],
  [{ ccsid: 930 }, 'ccsid'],
  [{ ccsid: 500 }, "set the service's options.codePage", { format: 'record' }],
  [{ imsBridgeTarget: true }, 'takes records or text', { format: 'msgpack' }],
  [{}, 'npm install ibmmq'],
])('refuses %j', async (settings, reason, more = {}) => {
  expect(await failureWith(settings, more)).toMatchObject({ code: 'config', message: expect.stringContaining(reason) });
});
