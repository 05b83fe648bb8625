// biome-ignore-all lint/suspicious/noTemplateCurlyInString: that is how a configuration names a variable
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { start } from '../../src/index.js';
import { projectRoot } from '../support/project.js';
import { mistakesOfFiles, planOfFiles, stored, storedWith, TRANSPORT } from './support.js';

afterEach(() => vi.unstubAllEnvs());

const yaml = readFileSync(join(stored, 'app.yaml'), 'utf8');
const withConnector = (...lines) => ({
  'a.yaml': [
    'services:',
    '  s:',
    '    connector:',
    ...['transport: ./t.mjs', ...lines].map((line) => `      ${line}`),
  ].join('\n'),
  't.mjs': TRANSPORT,
});
const connectorOf = async (...lines) => (await planOfFiles(withConnector(...lines))).groups[0].services[0].connector;

describe('a configuration file', () => {
  it.each(['app.yaml', 'app.json'])('%s runs', async (name) => {
    const app = await start(pathToFileURL(join(stored, name)));
    expect(await app.dispatcher('orders').dispatch('both', 'a')).toBe('A¡é!');
    expect(app.components.get('ledger').rates.base).toBe('EUR');
    await app.stop();
  });

  it.each([
    ['a byte-order mark', `\uFEFF${yaml}`],
    ['UTF-16', Buffer.from(`\uFEFF${yaml}`, 'utf16le')],
    ['CR LF', yaml.replaceAll('\n', '\r\n')],
    ['CR', yaml.replaceAll('\n', '\r')],
  ])('is the same with %s', async (_, content) => {
    const folder = storedWith({ 'my app #1.yaml': content });
    const [saved, plain] = [await readPlan(join(folder, 'my app #1.yaml')), await readPlan(join(folder, 'app.yaml'))];
    expect(saved.groups).toStrictEqual(plain.groups);
  });

  it('gives an equal plan until it, or a schema that it names, changes', async () => {
    const folder = storedWith({
      'a.yaml': `operations:
        all: { module: ./ops.ts }
        one:
          typed: { module: ./ops.js, export: Twice, input: n.json, output: { file: pay.xsd } }
          remote: { input: m.proto }`,
      'ops.ts': 'enum By { two = 2 }\nexport class Twice { execute(n: number): number { return n * By.two; } }',
      'n.json': '{"type":"integer"}',
      'm.proto': 'syntax = "proto3"; message M { int64 id = 1; }',
      'pay.xsd': readFileSync(join(projectRoot, 'examples/payment/payment.xsd')),
    });
    const read = () => readPlan(join(folder, 'a.yaml'));
    const first = await read();
    expect(first.logLevel).toBe('info');
    expect(first.groups[0].operations.map(({ name }) => name)).toEqual(['Twice', 'typed', 'remote']);
    expect(first.files).toEqual(['a.yaml', 'n.json', 'pay.xsd', 'm.proto'].map((name) => join(folder, name)));
    expect(isDeepStrictEqual(first, await read())).toBe(true);
    writeFileSync(join(folder, 'n.json'), '{"type":"string"}');
    expect(isDeepStrictEqual(first, await read())).toBe(false);
  });

  it('finds packages, CommonJS modules, hooks and settings that are code', async () => {
    const plan = await planOfFiles({
      'a.yaml': `
        hooks: { module: ./code.cjs }
        services:
          s: { connector: { transport: carrier, url: x, tls: { verify: { module: ./code.cjs, export: check } } } }`,
      'code.cjs': 'module.exports = { onStart() {}, check: () => 7 };',
      'node_modules/carrier/package.json': '{"exports":{"import":"./main.mjs"}}',
      'node_modules/carrier/main.mjs': TRANSPORT,
    });
    const [{ hooks, services }] = plan.groups;
    expect(hooks.onStart).toBeTypeOf('function');
    expect(services[0].format).toBe('xml');
    expect(services[0].connector.tls.verify()).toBe(7);
  });

  it('keeps digits, spellings and odd keys, and merges anchors', async () => {
    expect(await connectorOf('url: 1.10', 'password: 007')).toEqual({ url: '1.10', password: '007' });
    const text =
      'x-a: &a { id: 12345678901234567890, n: 1 }\ncomponents: { c: { use: {}, properties: { n: 2, <<: *a, __proto__: 3 } } }';
    const [{ properties }] = (await planOfFiles({ 'a.yaml': text })).groups[0].components;
    expect(Object.entries(properties)).toEqual([
      ['n', 2],
      ['id', 12345678901234567890n],
      ['__proto__', 3],
    ]);
  });
});

describe('environment variables', () => {
  it('take their types from the schema', async () => {
    vi.stubEnv('N', '0042');
    vi.stubEnv('EMPTY', '');
    const lines = [
      'url: a$${N}${N}',
      'password: ${N}',
      'port: ${N}',
      'secure: ${EMPTY:-TRUE}',
      'size: ${UNSET:-false}',
    ];
    expect(await connectorOf(...lines)).toEqual({
      url: 'a${N}0042',
      password: '0042',
      port: 42,
      secure: true,
      size: false,
    });
  });

  it('cannot change the structure, and are filled in once', async () => {
    const value = '"x", ${HOME}\n      port: 1 # $&';
    vi.stubEnv('V', value);
    expect(await connectorOf('url: ${V}', 'hosts: ["${V}"]')).toEqual({ url: value, hosts: [value] });
  });

  it('are never shown, and nor is other text', async () => {
    vi.stubEnv('S', 'hunter2');
    const files = withConnector(
      'url: ${UNSET}',
      'port: ${S}',
      'secure: hunter2',
      'size: ${UNSET}',
      'password:hunter2: 1',
    );
    files['a.yaml'] += '\n    format: ${S}';
    expect(await mistakesOfFiles(files)).toEqual([
      'a.yaml:5:12: the environment variable UNSET is not set',
      'a.yaml:6:13: services.s.connector.port: expected a whole number, found text (from S)',
      'a.yaml:7:15: services.s.connector.secure: expected true or false, found text',
      'a.yaml:8:13: the environment variable UNSET is not set',
      'a.yaml:9:7: services.s.connector: expected ": " after "password"',
      expect.stringMatching(/^a.yaml:10:13: services.s.format: unknown format \(from S\); there are json, /),
    ]);
  });

  it.each(['*hunter2', '!hunter2 x', '"hunter\\2"', '[a] hunter2', '|hunter2', '${hunter2 }', '@hunter2', '"hunter2'])(
    'a password written as %s is not shown',
    async (password) => {
      const mistakes = await mistakesOfFiles(withConnector('url: x', `password: ${password}`));
      expect(mistakes).toEqual([expect.stringMatching(/^a.yaml:6:\d+: (?!.*hunter)/)]);
    },
  );
});

describe('mistakes', () => {
  it('are all listed, in order, with their places', async () => {
    const text = [
      'services:',
      '  orders:',
      '    connector: { transport: ./t.mjs, size: 0 }',
      '    broker: { operationGroup: shop, concurency: 2 }',
      '    dispatcher: { failoverList: [orders] }',
      'operations:',
      '  shop:',
      '    a: { module: ./absent.js }',
      '    b: { module: ./shop.mjs, export: uper }',
      '    c: { module: ./throws.mjs }',
      '    d: { modul: ./shop.mjs }',
      '    upper: { module: ./shop.mjs, input: absent.xsd }',
      'log: { level: verbose }',
    ].join('\n');
    expect(
      await mistakesOfFiles({ 'a.yaml': text, 't.mjs': TRANSPORT, 'throws.mjs': 'throw new Error("no");' }),
    ).toEqual([
      'a.yaml:3:5: services.orders.connector: "url" is missing',
      'a.yaml:3:44: services.orders.connector.size: expected at least 1',
      'a.yaml:4:37: services.orders.broker: unknown key "concurency"; did you mean "concurrency"?',
      'a.yaml:5:34: services.orders.dispatcher.failoverList[0]: failover goes in a loop: orders -> orders',
      'a.yaml:8:18: operations.shop.a.module: cannot find the module "./absent.js"',
      'a.yaml:9:38: operations.shop.b.export: unknown export "uper"; did you mean "upper"?',
      'a.yaml:10:18: operations.shop.c.module: the module cannot be loaded: no',
      'a.yaml:11:10: operations.shop.d: unknown key "modul"; did you mean "module"?',
      expect.stringMatching(/^a.yaml:12:41: operations.shop.upper.input: .*absent.xsd/),
      expect.stringMatching(/^a.yaml:13:15: log.level: unknown value; there are trace, /),
    ]);
  });

  it.each([
    ['a.yaml', '# nothing', 'a.yaml: the file is empty'],
    ['a.json', '// note\n{\n"log": {}\n}', 'a.json:1:1: a comment starts with #, and JSON has none'],
    ['a.yaml', 'log:\u00a0{}\nhealth: {}', 'a.yaml:1:1: expected a space after the colon'],
    ['a.yaml', '- a', 'a.yaml:1:1: expected a mapping, found a list'],
    ['a.yaml', 'log: {}\nlog: {}', 'a.yaml:2:1: this key is given twice'],
    ['a.yaml', 'log: { level: ${L} }', 'a.yaml:1:16: put this value in quotes'],
    ['a.yaml', 'x-a: &a [*a]', 'a.yaml:1:10: more than 1000 aliases, or a circular one'],
    ['a.yaml', Buffer.from('log:\n  é', 'latin1'), 'a.yaml:2:3: '],
    ['a.json', '{\n\t"drainTimeout": ten\n}', 'a.json:2:18: put this value in quotes'],
  ])('%s with %j', async (name, content, message) => {
    expect(await mistakesOfFiles({ [name]: content })).toEqual([expect.stringContaining(message)]);
  });

  it('give the error the place of the first', async () => {
    const file = join(storedWith({ 'a.yaml': '\nlog: 1\nhealth: 2' }), 'a.yaml');
    await expect(readPlan(file)).rejects.toMatchObject({ file, line: 2, column: 6, path: 'log' });
    await expect(readPlan('absent.yaml')).rejects.toThrow('absent.yaml: cannot read it: no such file or directory');
  });
});

it('says what to do with a file in a code page', async () => {
  expect(await mistakesOfFiles({ 'a.yaml': Buffer.from('# Café\nservices: {}', 'latin1') })).toEqual([
    expect.stringMatching(/^a.yaml:1:6: .* save the file as UTF-8$/),
  ]);
});
