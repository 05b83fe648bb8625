import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import xmlrpc from 'xmlrpc';
import { DateTime, Decimal, operation, RosettaError, Type, xmlrpcClient } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { freePorts, HOST, isListening } from '../support/ports.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const peer = (name: string) => fileURLToPath(new URL(`xmlrpc-peers/${name}`, import.meta.url));

const Order = Type.Object({
  id: Type.Int64(),
  total: Type.Decimal(),
  at: Type.DateTime(),
  note: Type.Union([Type.String(), Type.Null()]),
  tags: Type.Array(Type.String()),
  seal: Type.Uint8Array(),
  payee: Type.String(),
});
const order = {
  id: 9007199254740993n,
  total: new Decimal('19.90'),
  at: new DateTime('2024-01-05T10:00:00+02:00'),
  note: null,
  tags: ['one'],
  seal: Buffer.from([0, 255, 13, 10]),
  payee: 'Zoë 日本',
};
const book = operation({ input: Order, output: Order, execute: (given) => ({ ...given, id: given.id + 1n }) });

describe('our server is called by', () => {
  async function serve() {
    const refuse = () => Promise.reject(new RosettaError('fault', 'no funds', { cause: { faultCode: 402 } }));
    const app = await run({
      operations: { group: { book, refuse, add: ([a, b]) => a + b, nothing: () => {} } },
      services: {
        shop: {
          connector: { transport: 'xmlrpc', url: `http://${HOST}:0` },
          options: { plain: true },
          broker: { operationGroup: 'group' },
        },
      },
    });
    return app.url('shop');
  }

  it("Python's xmlrpc.client", async () => {
    expect((await promisify(execFile)(PYTHON, [peer('peer.py'), 'call', await serve()])).stdout).toBe('402 no funds\n');
  });

  it('PHP, which has no nil', async () => {
    expect((await promisify(execFile)('php', [peer('peer.php'), await serve()])).stdout).toBe('402 no funds');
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
  async function check(startServer: (port: number) => unknown, sent = order) {
    const [port] = await freePorts(1);
    await startServer(port);
    await expect.poll(() => isListening(port), { timeout: 30_000 }).toBe(true);
    const client = await xmlrpcClient(`http://${HOST}:${port}/RPC2`, { methods: { book } });
    onTestFinished(() => client.close());
    expect(await client.call('book', sent)).toStrictEqual({ ...sent, id: sent.id + 1n });
    expect(await client.call('add', 1, 2)).toBe(3);
    expect(await failureOf(client.call('refuse'))).toMatchObject({
      code: 'fault',
      cause: { faultCode: 402, faultString: 'no funds' },
    });
  }

  function launch(program: string, args: string[]) {
    const child = spawn(program, args, { stdio: 'ignore' });
    onTestFinished(() => void child.kill());
    return once(child, 'spawn');
  }

  it("Python's SimpleXMLRPCServer", () => check((port) => launch(PYTHON, [peer('peer.py'), 'serve', String(port)])));

  it('PHP, which has no nil', () =>
    check((port) => launch('php', ['-S', `${HOST}:${port}`, peer('peer.php')]), { ...order, note: '' }));

  it('the xmlrpc package', () =>
    check((port) => {
      const server = xmlrpc.createServer({ host: HOST, port });
      server.on('book', (_, [given], done) => done(null, { ...given, id: String(BigInt(given.id) + 1n) }));
      server.on('add', (_, [a, b], done) => done(null, a + b));
      server.on('refuse', (_, __, done) => done({ faultCode: 402, faultString: 'no funds' }));
      onTestFinished(() => void server.httpServer.close().closeAllConnections());
    }));
});
