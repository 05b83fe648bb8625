// biome-ignore-all lint/suspicious/noTemplateCurlyInString: that is how a configuration names a variable
import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { start } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/project.js';

afterEach(() => vi.unstubAllEnvs());

const filesWith = (...services: string[]) => ({
  'shop.mjs': 'export const place = () => 1;',
  'app.yaml': [
    'operations: { shop: { module: ./shop.mjs } }',
    'services:',
    ...services.map((service, index) => `  s${index}: { ${service} }`),
  ].join('\n'),
});

async function mistakesIn(...services: string[]) {
  const folder = folderWith(filesWith(...services));
  const error = await start(join(folder, 'app.yaml')).catch((thrown) => thrown);
  expect(error.code).toBe('config');
  return error.message.replaceAll(folder + sep, '').split('\n');
}

const web = (transport: string, scheme = 'http') =>
  `connector: { transport: ${transport}, url: '${scheme}://127.0.0.1:0' }`;
const queueAt = (transport: string, url: string) => `connector: { transport: ${transport}, url: '${url}', queue: q }`;

it('reports what only a transport can find wrong, all at once and with its line', async () => {
  const cases = [
    [web('http', 'ftp'), 'connector: expected a URL that starts with http://'],
    [`${web('soap')}, broker: { operationGroup: shop, acceptList: [10.0.0/8] }`, 'broker: expected an IP address'],
    [`${web('xmlrpc')}, format: json`, 'connector: the xmlrpc transport has its own format'],
    [`${web('http', 'https')}, dispatcher: { tls: { ca: no.pem } }`, 'dispatcher: tls.ca is neither PEM nor a file'],
    [
      'connector: { transport: spool, directory: d }, broker: [{ operationGroup: shop }, { operationGroup: shop, topic: t }]',
      'broker[1]: a broker on the topic t needs a subscription',
    ],
    [queueAt('redis', 'redis://127.0.0.1:1/orders'), "connector: expected a database's number"],
    ['connector: { transport: http, url: 5 }, broker: { operationGroup: shop, acceptlist: [] }', 'broker: unknown key'],
  ];
  const mistakes = await mistakesIn(...cases.map(([service]) => service));
  expect(mistakes.map((mistake) => mistake.replace(/:\d+: /, ' '))).toEqual(
    cases.map(([, text], index) => expect.stringContaining(`app.yaml:${index + 3} services.s${index}.${text}`)),
  );
});

it("shows no password, wherever in a broker's URL it has ended up, and nothing from the environment", async () => {
  vi.stubEnv('ADDRESS', 'hunter2');
  const mistakes = await mistakesIn(
    queueAt('amqp', 'amqp://127.0.0.1:1/hunter2@127.0.0.1'),
    queueAt('redis', 'redis://127.0.0.1:1?password=hunter2'),
    queueAt('nats', 'nats://127.0.0.1:1#hunter2'),
    "connector: { transport: http, url: '${ADDRESS}' }",
    "connector: { transport: http, url: '${NOT_SET}' }",
  );
  expect(mistakes).toEqual(
    ['percent-encode', 'nothing after a ?', 'nothing after a ?', 'starts with http://', 'NOT_SET is not set'].map(
      (text) => expect.stringContaining(text),
    ),
  );
  expect(mistakes.join()).not.toContain('hunter2');
});

it("check opens nothing, and a reader that only describes or calls needs no server's key", async () => {
  const cwd = folderWith(
    filesWith(
      'connector: { transport: spool, directory: made }, broker: { operationGroup: shop }',
      queueAt('amqp', 'amqp://127.0.0.1:1?frameMax=8192'),
      `${web('http', 'https')}, broker: { operationGroup: shop, tls: { cert: no.pem, key: no.key } }`,
    ),
  );
  expect(runCli(['check', 'app.yaml'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^app.yaml:5:\d+: services.s2.broker: tls.cert [^\n]*\n$/),
  });
  expect(existsSync(join(cwd, 'made'))).toBe(false);
  expect((await readPlan(join(cwd, 'app.yaml'))).groups[0].services).toHaveLength(3);
});
