import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Decimal, operation, RosettaError, start, Type, xmlrpcClient } from '../../src/index.js';
import { failureOf, run } from '../services/helpers.js';
import { freePorts } from '../support/ports.js';
import { folderWith, userProjectWith } from '../support/project.js';
import { compileProject, runScript } from '../support/typescript.js';

const add = operation({
  input: Type.Tuple([Type.Int64(), Type.Int64()]),
  output: Type.Int64(),
  description: 'Adds.',
  execute: ([a, b]) => a + b,
});
const refuse = () => Promise.reject(new RosettaError('fault', 'no \0 funds', { cause: { faultCode: 402 } }));
const group = { add, refuse, echo: (value) => value, show: (value) => JSON.stringify(value) ?? 'nothing' };
const serviceAt = (url: string, broker = {}, options = {}) => ({
  connector: { transport: 'xmlrpc', url },
  options,
  broker: { operationGroup: 'group', ...broker },
});

async function clientFor(url: string, options = {}) {
  const client = await xmlrpcClient(url, options);
  onTestFinished(() => client.close());
  return client;
}

async function served(broker = {}) {
  const app = await run({ operations: { group }, services: { shop: serviceAt('http://127.0.0.1:0', broker) } });
  return clientFor(`${app.url('shop')}/RPC2`.replace('//RPC2', '/RPC2'));
}

describe('a broker', () => {
  it('takes no parameter, one or several', async () => {
    const client = await served();
    const show = (...parameters) => client.call('shop.show', ...parameters);
    expect([await show(), await show(1), await show(1, 'b')]).toEqual(['nothing', '1', '[1,"b"]']);
    expect(await client.call('shop.echo')).toBeNull();
    expect(await client.call('shop.add', 2n ** 53n, 1)).toBe(2n ** 53n + 1n);
    expect(await failureOf(client.call('shop.add', 1, 'x'))).toMatchObject({ code: 'invalid', path: '[1]' });
    expect(await (await served({ spread: true, webServiceName: '' })).call('echo', 1)).toEqual([1]);
  });

  it('answers introspection', async () => {
    const client = await served();
    expect(await client.call('system.listMethods')).toEqual(
      expect.arrayContaining(['shop.add', 'shop.echo', 'system.multicall']),
    );
    expect(await client.call('system.methodSignature', 'shop.add')).toEqual([['i8', 'i8', 'i8']]);
    expect(await client.call('system.methodSignature', 'shop.echo')).toBe('undef');
    expect(await client.call('system.methodHelp', 'shop.add')).toBe('Adds.');
    expect((await failureOf(client.call('system.methodHelp', 'add'))).code).toBe('not_found');
  });

  it('gives each call of a multicall its own result or fault', async () => {
    const calls = [['shop.add', 1, 2], ['shop.refuse'], ['nothing'], ['system.multicall', []]].map(
      ([methodName, ...params]) => ({ methodName, params }),
    );
    expect(await (await served()).call('system.multicall', calls)).toEqual([
      [3n],
      { faultCode: 402, faultString: 'no \\u0000 funds' },
      { faultCode: -32601, faultString: 'there is no method "nothing"' },
      { faultCode: -32602, faultString: expect.any(String) },
    ]);
  });

  it('shares its URL with others of other names', async () => {
    const url = `http://127.0.0.1:${(await freePorts(1))[0]}/RPC2`;
    await run({
      operations: { group, other: { echo: () => 'other' } },
      services: { one: serviceAt(url), two: serviceAt(url, { operationGroup: 'other' }) },
    });
    const client = await clientFor(url);
    expect([
      await client.call('one.echo', 1),
      await client.call('two.echo', 1),
      await client.call('system.methodHelp', 'one.add'),
    ]).toEqual([1, 'other', 'Adds.']);
  });

  it('lists and multicalls those others too, unless they would not have let the caller in', async () => {
    const url = `http://127.0.0.1:${(await freePorts(1))[0]}/RPC2`;
    const other = (broker = {}) => serviceAt(url, { operationGroup: 'other', ...broker });
    await run({
      operations: { group, other: { echo: () => 'other' } },
      services: {
        locked: other({ authenticate: () => undefined }),
        denied: other({ denyList: ['127.*.*.*'] }),
        one: serviceAt(url),
        two: other(),
      },
    });
    const client = await clientFor(url);
    const echoes = (await client.call('system.listMethods')).filter((name) => name.endsWith('echo'));
    expect(echoes.sort()).toEqual(['one.echo', 'two.echo']);
    const multicall = (...names) =>
      client.call(
        'system.multicall',
        names.map((name) => ({ methodName: `${name}.echo`, params: [1] })),
      );
    expect(await multicall('one', 'two')).toEqual([[1], ['other']]);
    // The broker that has one of the methods takes the whole call, so its own refusal may be the answer.
    for (const name of ['locked', 'denied']) {
      expect(await multicall('one', name).catch(({ code }) => [[1], { code }])).not.toContainEqual(['other']);
    }
  });
});

describe('a dispatcher', () => {
  async function against(answer, options?) {
    const requests = [];
    const server = createServer(async (request, response) => {
      requests.push({ headers: request.headers, body: await buffer(request) });
      answer(response);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return { requests, client: await clientFor(`http://127.0.0.1:${server.address().port}/`, options) };
  }
  const replying =
    (body: string | Buffer, status = 200, type = 'text/xml') =>
    (response) =>
      response.writeHead(status, { 'content-type': type }).end(body);
  const result = (value: string) =>
    `<methodResponse><params><param><value>${value}</value></param></params></methodResponse>`;

  it('counts bytes and not characters, and reads the charset that the server names', async () => {
    const { client, requests } = await against(
      replying(Buffer.from(result('Zoë'), 'latin1'), 200, 'text/xml; charset=ISO-8859-1'),
    );
    expect(await client.call('a<b', '日本')).toBe('Zoë');
    const [{ headers, body }] = requests;
    expect(String(body)).toContain('<methodName>a&lt;b</methodName><params><param><value><string>日本</string>');
    expect(Number(headers['content-length'])).toBe(String(body).length + 4);
  });

  it('reads a date by its offset', async () => {
    const { client } = await against(replying(result('<dateTime.iso8601>20240105T10:00:00+02:00</dateTime.iso8601>')));
    expect(await client.call('m')).toEqual(new Date('2024-01-05T08:00:00Z'));
  });

  it('passes over blank lines before the XML declaration', async () => {
    expect(await (await against(replying(`\r\n<?xml version="1.0"?>${result('a')}`))).client.call('m')).toBe('a');
  });

  it('lets the schema and the dialect pick the tags', async () => {
    const methods = {
      scale: operation({ input: Type.Tuple([Type.Number(), Type.Int64(), Type.Null()]), output: Type.Decimal() }),
    };
    const { client, requests } = await against(replying(result('<double>19.90</double>')), {
      methods,
      options: { dialect: 'apache' },
    });
    expect(await client.call('scale', 3, 7n, null)).toStrictEqual(new Decimal('19.90'));
    expect(String(requests[0].body)).toMatch(
      /<methodCall xmlns:ex=".*<double>3\.0<\/double>.*<ex:i8>7<\/ex:i8>.*<ex:nil\/>/,
    );
    const standard = await against(replying(''), { options: { dialect: 'standard' } });
    expect(await failureOf(standard.client.call('m', { a: null }))).toMatchObject({
      code: 'unsupported',
      path: '[0].a',
      delivery: 'not_sent',
    });
  });

  it("keeps a fault's code and text, whatever the status", async () => {
    const member = (name, value) => `<member><name>${name}</name><value>${value}</value></member>`;
    const fault = `<methodResponse><fault><value><struct>${member('faultCode', '<int>4</int>')}${member('faultString', 'Too many')}</struct></value></fault></methodResponse>`;
    const { client } = await against(replying(fault, 500));
    expect(await failureOf(client.call('m'))).toMatchObject({
      code: 'fault',
      reason: 'Too many',
      delivery: 'handled',
      cause: { faultCode: 4, faultString: 'Too many' },
    });
  });

  it.each([
    [
      'an error page',
      replying(`<html><title>down</title>${'x'.repeat(9000)}</html>`, 502, 'text/html'),
      /HTTP 502, text\/html.*<title>down/,
    ],
    ['a login page', replying('<html>Sign in</html>', 200, 'text/html'), /HTTP 200, text\/html.*Sign in/],
    ['half a reply', replying(result('a').slice(0, 40)), /HTTP 200.*<methodResponse>/],
    [
      'a cut connection',
      (response) =>
        response.writeHead(200, { 'content-length': 99 }).write('<methodResponse>', () => response.destroy()),
      /HTTP 200.*<methodResponse>/,
    ],
  ])('reports %s with the status and a short excerpt', async (_, answer, message) => {
    const error = await failureOf((await against(answer)).client.call('m'));
    expect(error).toMatchObject({ delivery: 'unknown', message: expect.stringMatching(message) });
    expect(error.message.length).toBeLessThan(600);
  });
});

it("runs from elemenope's XML-RPC classes", async () => {
  const [port] = await freePorts(1);
  const folder = folderWith({
    'echo.mjs': 'export default (value) => value;',
    'elemenope.classes.yaml': 'com.example.Echo: ./echo.mjs',
    'elemenope.xml': `<elemenope><initializationGroup name="main">
      <operations><operationGroup name="all"><operation name="echo" class="com.example.Echo"/></operationGroup></operations>
      <services>
        <service name="big"><connector class="XmlRpcEnterpriseConnector" host="127.0.0.1" port="${port}"/>
          <broker class="XmlRpcEnterpriseBroker" operationGroup="all" webServiceName="ws"/></service>
        <service name="shut"><connector class="XmlRpcServerConnector" host="127.0.0.1" port="0" paranoid="true" denyList="127.*.*.*"/>
          <broker class="XmlRpcElemenopeBroker" operationGroup="all"/></service>
        <service name="caller"><connector class="XmlRpcClientConnector" url="http://127.0.0.1:${port}/big"/>
          <dispatcher class="XmlRpcDispatcher" webServiceTarget="ws"/></service>
      </services>
    </initializationGroup></elemenope>`,
  });
  const app = await start(join(folder, 'elemenope.xml'));
  onTestFinished(() => app.stop());
  expect(await app.dispatcher('caller').dispatch('echo', [1])).toEqual([1]);
  expect((await failureOf(app.dispatcher('caller').dispatch('echo', new Map()))).code).toBe('unsupported');
  expect((await failureOf(app.dispatcher('shut').dispatch('echo', 1))).code).toBe('denied');
});

it('has a client that is typed, and lets its process end', () => {
  const folder = userProjectWith({
    'usage.ts': `
      import { operation, start, Type, xmlrpcClient } from 'rosettatype';
      const add = operation({ input: Type.Tuple([Type.Int64(), Type.Int64()]), output: Type.Int64(), execute: ([a, b]) => a + b });
      const size = operation({ input: Type.Array(Type.String()), output: Type.Int32(), execute: (items) => items.length });
      const app = await start({ operations: { g: { add, size } }, services: { s: { connector: { transport: 'xmlrpc', url: 'http://127.0.0.1:0' }, broker: { operationGroup: 'g' } } } });
      const client = await xmlrpcClient(app.url('s'), { methods: { 's.add': add, 's.size': size } });
      const results: [bigint, number] = [await client.call('s.add', 1, 2n), await client.call('s.size', ['a'])];
      console.log(results, await client.call('system.methodHelp', 's.add'));
      // @ts-expect-error a parameter is missing
      export const wrong = () => client.call('s.add', 1);
      await app.stop();`,
  });
  expect(compileProject(folder)).toBe('');
  expect(runScript(folder, 'out/usage.js')).toMatchObject({ status: 0, stdout: '[ 3n, 1 ] \n' });
});
