import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { generateOpenApi } from '../../src/describe/openapi.js';
import { shopAt } from '../http/helpers.js';
import { run } from '../services/helpers.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const PEER = fileURLToPath(new URL('http-peer.py', import.meta.url));
const ORDER = { id: '9007199254740993', quantity: 2 };

async function output(command, args, input?) {
  const running = promisify(execFile)(command, args);
  running.child.stdin.end(input);
  return (await running).stdout;
}

async function describedService() {
  const app = await run(shopAt('http://localhost:0/shop'));
  return generateOpenApi(await readPlan(shopAt(app.url('shop'))), 'shop').text;
}

test('Python calls the transport from its OpenAPI document', async () => {
  const document = await describedService();
  const call = async (id, value) => JSON.parse(await output(PYTHON, [PEER, id, JSON.stringify(value)], document));
  expect(await call('shop.place', ORDER)).toEqual({ status: 200, body: ORDER });
  expect(await call('shop.echo', 'Zoë 日本')).toEqual({ status: 200, body: 'Zoë 日本' });
  expect(await call('shop.place', { ...ORDER, quantity: 0 })).toMatchObject({
    status: 422,
    body: { path: 'quantity' },
  });
});

test('curl does too', async () => {
  const { servers, paths, components } = JSON.parse(await describedService());
  function curl(id, body, ...flags) {
    const [path, { post }] = Object.entries(paths).find(([, item]) => item.post.operationId === id);
    const type = `Content-Type: ${Object.keys(post.requestBody.content)[0]}`;
    const common = ['-sS', '--noproxy', '*', '-w', ' %{http_code}', '-H', type, '--data-binary', '@-'];
    return output('curl', [...common, ...flags, servers[0].url + path], JSON.stringify(body));
  }
  const { Prefer, MessageId } = components.parameters;
  const large = 'x'.repeat(2e5);
  expect(await curl('shop.place', ORDER)).toBe(`${JSON.stringify(ORDER)} 200`);
  expect(await curl('shop.place', ORDER, '-H', `${Prefer.name}: ${Prefer.schema.enum[0]}`)).toBe(' 202');
  expect(await curl('shop.nothing', null)).toBe(' 204');
  expect(await curl('shop.inspect', null, '-H', `${MessageId.name}: m-1`, '-H', 'Name: Zoë')).toContain(
    '"id":"m-1","headers":{"name":"Zoë"}',
  );
  expect(await curl('shop.echo', large, '--compressed', '-H', 'Expect: 100-continue')).toBe(`"${large}" 200`);
});
