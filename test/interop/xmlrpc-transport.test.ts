import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import xmlrpc from 'xmlrpc';
import { RosettaError, xmlrpcClient } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { HOST } from '../support/ports.js';
import { book, launch, onFreePort, orderAt, outputOf, PYTHON } from './web-services.js';

const peer = (name: string) => fileURLToPath(new URL(`xmlrpc-peers/${name}`, import.meta.url));
const order = orderAt('2024-01-05T10:00:00+02:00');

describe('our server is called by', () => {
  async function serve(options = {}) {
    const refuse = () => Promise.reject(new RosettaError('fault', 'no funds', { cause: { faultCode: 402 } }));
    const app = await run({
      operations: { group: { book, refuse, add: ([a, b]) => a + b, nothing: () => {} } },
      services: {
        shop: {
          connector: { transport: 'xmlrpc', url: `http://${HOST}:0` },
          options: { plain: true, ...options },
          broker: { operationGroup: 'group' },
        },
      },
    });
    return app.url('shop');
  }

  it("Python's xmlrpc.client", async () => {
    expect(await outputOf(PYTHON, [peer('peer.py'), 'call', await serve()])).toBe('402 no funds\n');
  });

  it('PHP, which has neither <nil/> nor <i8>', async () => {
    const url = await serve({ dialect: 'standard' });
    expect(await outputOf('php', [peer('peer.php'), url])).toBe('402 no funds');
  });

  it('the xmlrpc package, which has <i8> as text', async () => {
    const client = xmlrpc.createClient(await serve());
    const call = promisify(client.methodCall.bind(client));
    const asText = { ...order, id: '9007199254740993', total: '19.90', at: String(order.at) };
    expect(await call('shop.book', [asText])).toEqual({ ...asText, id: '9007199254740994' });
    expect(await call('shop.add', [1, 2])).toBe(3);
    expect(await failureOf(call('shop.refuse', []))).toMatchObject({ faultCode: 402, faultString: 'no funds' });
  });
});

describe('we call', () => {
  async function check(startServer: (port: number) => unknown, sent = order, options = {}) {
    const port = await onFreePort(startServer);
    const client = await xmlrpcClient(`http://${HOST}:${port}/RPC2`, { methods: { book }, options });
    onTestFinished(() => client.close());
    expect(await client.call('book', sent)).toStrictEqual({ ...sent, id: sent.id + 1n });
    expect(await client.call('add', 1, 2)).toBe(3);
    expect(await failureOf(client.call('refuse'))).toMatchObject({
      code: 'fault',
      cause: { faultCode: 402, faultString: 'no funds' },
    });
  }

  it("Python's SimpleXMLRPCServer", () => check((port) => launch(PYTHON, [peer('peer.py'), 'serve', String(port)])));

  it('PHP, which has neither <nil/> nor <i8>', () =>
    check(
      (port) => launch('php', ['-S', `${HOST}:${port}`, peer('peer.php')]),
      { ...order, note: '' },
      { dialect: 'standard' },
    ));

  it('the xmlrpc package', () =>
    check((port) => {
      const server = xmlrpc.createServer({ host: HOST, port });
      server.on('book', (_, [given], done) => done(null, { ...given, id: String(BigInt(given.id) + 1n) }));
      server.on('add', (_, [a, b], done) => done(null, a + b));
      server.on('refuse', (_, __, done) => done({ faultCode: 402, faultString: 'no funds' }));
      onTestFinished(() => void server.httpServer.close().closeAllConnections());
    }));
});
