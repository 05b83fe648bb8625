import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { generateOpenApi } from '../../src/describe/openapi.js';
import { codec, loadSchema, operation, Type } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith, projectRoot } from '../support/project.js';
import { post, serve, served, shop, shopAt } from './helpers.js';

async function describe(configuration) {
  const { text, omissions } = generateOpenApi(await readPlan(configuration), 'shop');
  const validator = new Validator();
  expect(await validator.validate(JSON.parse(text))).toEqual({ valid: true });
  validator.resolveRefs();
  return { document: JSON.parse(text), omissions };
}

const fits = ({ components }, schema, value) =>
  new Ajv2020({ strict: false, validateFormats: false }).validate({ ...schema, components }, value);

test('every operation of every http service is described, without secrets', async () => {
  const payment = await loadSchema(`${projectRoot}/examples/payment/payment.xsd`);
  const tree = Type.Recursive((self) => Type.Object({ children: Type.Array(self) }));
  const pay = operation({ input: payment, output: tree, description: 'Pays.', execute: () => ({ children: [] }) });
  const tls = { cert: 'cert.pem', key: 'secret.pem', ca: 'ca.pem' };
  const { document } = await describe({
    operations: { shop, bank: { pay } },
    services: {
      shop: served('http://ada:secret@127.0.0.1:0/shop?key=secret'),
      bank: served('https://localhost:8443', { broker: { operationGroup: 'bank', tls }, format: 'soap' }),
      inner: { connector: { transport: 'direct' }, broker: { operationGroup: 'shop' } },
    },
  });
  expect(Object.keys(document.paths)).toEqual([...Object.keys(shop).map((name) => `/shop/${name}`), '/pay']);
  expect(JSON.stringify(document)).not.toContain('secret');
  expect(document.paths['/shop/echo'].servers).toMatchObject([{ url: 'http://127.0.0.1:{port}' }]);
  expect(document.paths['/pay']).toMatchObject({
    servers: [{ url: 'https://localhost:8443' }],
    post: { operationId: 'bank.pay', description: 'Pays.', security: [{ clientCertificate: [] }] },
  });
  expect(Object.keys(document.paths['/pay'].post.requestBody.content)).toEqual(
    ['soap', 'json', 'msgpack', 'protobuf', 'xml'].map((format) => codec(format, tree).contentType.split(';')[0]),
  );
});

test('the schemas fit what the transport takes and gives', async () => {
  const { document } = await describe(shopAt());
  const { url } = await serve();
  const { requestBody, responses } = document.paths['/place'].post;
  const [good, bad] = [1, 0].map((quantity) => ({ id: '7', quantity }));
  const answerTo = async (order) => (await post(`${url}/place`, JSON.stringify(order))).json();
  expect([good, bad].map((order) => fits(document, requestBody.content['application/json'].schema, order))).toEqual([
    true,
    false,
  ]);
  expect(fits(document, responses[200].content['application/json'].schema, await answerTo(good))).toBe(true);
  expect(fits(document, document.components.schemas.Problem, await answerTo(bad))).toBe(true);
});

test('one path on two servers is listed once, and a clash is reported', async () => {
  const { document, omissions } = await describe({
    operations: { shop, other: { place: () => {} } },
    services: {
      main: served('http://localhost:8001'),
      spare: served('http://localhost:8002'),
      other: served('http://localhost:8003', { broker: { operationGroup: 'other' } }),
    },
  });
  expect(document.servers).toEqual([{ url: 'http://localhost:8001' }, { url: 'http://localhost:8002' }]);
  expect(omissions.map(({ path }) => path)).toEqual(['other.place']);
});

test('the command reads a configuration file', () => {
  const cwd = folderWith({
    'ping.mjs': 'export default () => "pong";',
    'app.json': JSON.stringify({
      operations: { shop: { ping: { module: './ping.mjs' } } },
      services: { shop: served() },
    }),
    'empty.json': '{}',
  });
  const { stdout } = runCli(['generate', 'openapi', 'app.json'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ info: { title: 'app' }, paths: { '/ping': {} } });
  expect(runCli(['generate', 'openapi', 'empty.json'], { cwd }).stderr).toContain('no http service');
});
