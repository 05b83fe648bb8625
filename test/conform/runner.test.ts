import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { registerEngine } from '../../src/index.js';
import { type ConformOptions, conform, junitReport, textReport } from '../../src/testing/index.js';
import { folderWith, projectRoot } from '../support/project.js';

const SCHEMA = readFileSync(join(projectRoot, 'fixtures/xsd/payment/schema.xsd'));
const ORDER = readFileSync(join(projectRoot, 'fixtures/xsd/payment/valid/order.xml'), 'utf8');
const payment = (files = {}) => folderWith({ 'schema.xsd': SCHEMA, 'valid/order.xml': ORDER, ...files });

async function problemsIn(folder: string, options?: ConformOptions) {
  const { passed, fixtures } = await conform(folder, options);
  const problems = fixtures.flatMap(({ samples }) => samples.flatMap((sample) => sample.problems));
  expect(passed).toBe(problems.length === 0);
  return problems;
}

let engines = 0;

/** The name of a format that is JSON, but for what `change` does to each value that it reads. */
function engineThat(change: (value: unknown, key: string) => unknown) {
  const name = `engine${++engines}`;
  const parse = (text: string) => JSON.parse(text, (key, value) => change(value, key));
  registerEngine({ name, contentType: 'text/plain', text: true, serialize: (tree) => JSON.stringify(tree), parse });
  return name;
}

const swapping = (from: unknown, to: unknown) => (value: unknown) => (value === from ? to : value);

describe('an engine that loses data', () => {
  test.each([
    ['the scale of a decimal', swapping('19.90', '19.9'), 'Payment.Transfer[0].Amount.value'],
    ['a digit', swapping('9007199254740993', '9007199254740992'), 'Payment.Id'],
    ['an offset', swapping('2026-03-29T02:30:00.123456+02:00', '2026-03-29T00:30:00.123456Z'), 'Payment.Created'],
    ['a carriage return', swapping('Flour,\r\ntwo sacks', 'Flour,\ntwo sacks'), 'Payment.Transfer[0].Note'],
    ['null', swapping(null, undefined), 'Payment.Transfer[1].Note'],
    ['a byte', swapping('AP8NCg==', 'AP8K'), 'Payment.Seal'],
    ['an item', (value: unknown) => (Array.isArray(value) ? value.slice(0, 1) : value), 'Payment.Transfer[1]'],
    ['a required field', swapping('2026-03-30', undefined), 'Payment.ExecuteOn'],
  ])('fails for %s, with the path', async (_, change, path) => {
    const format = engineThat(change);
    expect(await problemsIn(payment(), { formats: ['xml', format] })).toMatchObject([{ check: format, path }]);
  });

  test.each([
    ['a Map', '{ m: new Map([["k", 1]]) }', swapping(1, 2), 'm.k'],
    ['a Set', '{ s: new Set([5, 1]) }', swapping(1, 2), 's[1]'],
    ['a cause', '[new Error("a", { cause: 1 })]', swapping(1, 2), '[0].cause'],
    ['a class', '[new TypeError("a")]', swapping('TypeError', 'Error'), '[0]'],
    ['the sign of zero', '{ n: -0 }', swapping('-0', '0'), 'n'],
    ['the length of a sparse array', '{ a: new Array(3) }', swapping(3, 2), 'a.length'],
    ['a cycle', '((a) => Object.assign(a, { self: a, n: 1 }))({})', swapping(1, 2), 'n'],
    [
      'the order of keys',
      '{ o: { b: 1, a: 1 } }',
      (value: unknown, key: string) => (key === 'o' ? { a: 1, b: 1 } : value),
      'o',
    ],
  ])('fails without a schema for %s', async (_, source, change, path) => {
    const folder = folderWith({ 'valid/a.mjs': `export default ${source};` });
    expect(await problemsIn(folder, { formats: [engineThat(change)] })).toMatchObject([{ path }]);
  });

  test('spoils its row and its column, and no other cell', async () => {
    const lossy = engineThat(swapping('19.90', '19.9'));
    const report = await conform(payment(), { formats: ['json', lossy] });
    const [good, bad] = [{ passed: 1 }, { failed: 1 }];
    expect(report.fixtures[0].matrix).toMatchObject({ json: { json: good, [lossy]: bad }, [lossy]: { json: bad } });
    expect(textReport(report)).toMatch(/^json +ok +1 FAILED$/m);
    expect(textReport(report)).toContain('Amount.value: sent Decimal(19.90), received Decimal(19.9)');
    expect(junitReport(report)).toMatch(/tests="1" failures="1".*<failure message="[^"]*Amount\.value/s);
  });

  test('is caught in a pair, when only what another format gives upsets it', async () => {
    const fussy = engineThat((value, key) => {
      const isAmountInOtherOrder = key === 'Amount' && Object.keys(value as object)[0] === 'currency';
      return isAmountInOtherOrder ? { ...(value as object), currency: 'XXX' } : value;
    });
    const folder = payment();
    await conform(folder, { update: true });
    const json = readFileSync(join(folder, 'expected/order.json'), 'utf8');
    const reordered = json.replace(/("currency":"\w+"),("value":"[\d.]+")/g, '$2,$1');
    const other = folderWith({ 'schema.xsd': SCHEMA, 'valid/order.json': reordered });
    expect(await problemsIn(other, { formats: ['xml', fussy] })).toMatchObject([{ check: `xml -> ${fussy}` }]);
  });

  test('is caught by random values where the samples miss it', async () => {
    const formats = [engineThat((value) => (typeof value === 'string' ? value.trim() : value))];
    expect(await problemsIn(payment(), { formats })).toEqual([]);
    expect(await problemsIn(payment(), { formats, random: 50 })).not.toEqual([]);
  });

  test('has no bytes recorded', async () => {
    const formats = ['json', engineThat(swapping(null, undefined))];
    const { fixtures } = await conform(payment(), { formats, update: true });
    expect(fixtures[0].updated).toEqual(['expected/order.json']);
  });
});

test('a sound engine passes, and its samples are read by their extension', async () => {
  const format = engineThat((value) => value);
  const folder = folderWith({ [`valid/a.${format}`]: '{"a":1}' });
  expect(await problemsIn(folder, { formats: ['xml', format], random: 20 })).toEqual([]);
});

test('expected bytes are written once, and must then be both read and written', async () => {
  const folder = payment();
  expect((await conform(folder, { update: true })).fixtures[0].updated).toHaveLength(6);
  expect((await conform(folder, { update: true })).fixtures[0].updated).toEqual([]);
  expect(readdirSync(join(folder, 'expected'))).toHaveLength(6);
  const file = join(folder, 'expected/order.json');
  const json = readFileSync(file, 'utf8');
  writeFileSync(file, json.replace('19.90', '19.95'));
  expect(await problemsIn(folder)).toMatchObject([
    { check: 'expected/order.json', path: 'Payment.Transfer[0].Amount.value' },
  ]);
  writeFileSync(file, ` ${json}`);
  expect(await problemsIn(folder)).toMatchObject([{ message: expect.stringContaining('differ from offset 0') }]);
});

test('files of one name must hold one value', async () => {
  const folder = folderWith({ 'valid/a.json': '{"n":1}', 'valid/a.mjs': 'export default { n: 1n };' });
  expect(await problemsIn(folder)).toMatchObject([{ path: 'n', message: 'sent 1, received 1n' }]);
});

test('a refusal is a failure unless the fixture expects it, and then its absence is', async () => {
  const fixture = (value: string, refused: object) =>
    folderWith({
      'valid/a.mjs': `export default [${value}];`,
      'fixture.json': JSON.stringify({ options: { plain: true }, refused }),
    });
  const options = { formats: ['json', 'xmlrpc'] };
  expect(await problemsIn(fixture('5n', {}), options)).toMatchObject([{ check: 'json', path: '[0]' }]);
  expect(await problemsIn(fixture('5n', { a: ['json'] }), options)).toEqual([]);
  expect(await problemsIn(fixture('5', { a: ['json'] }), options)).toMatchObject([{ check: 'json' }]);
});

describe('an invalid sample', () => {
  const withError = (error: object, text = ORDER.replace('>2026-03-30<', '>soon<')) =>
    problemsIn(payment({ 'invalid/a.xml': text, 'fixture.json': JSON.stringify({ invalid: { 'a.xml': error } }) }));

  test('passes when it is refused as stated', async () => {
    expect(await withError({})).toEqual([]);
    expect(await withError({ code: 'invalid', path: 'Payment.ExecuteOn' })).toEqual([]);
  });

  test('fails when it is accepted, or refused otherwise', async () => {
    expect(await withError({}, ORDER)).toMatchObject([{ message: 'expected an error, but it was accepted' }]);
    expect(await withError({ code: 'malformed' })).toHaveLength(1);
    expect(await withError({ path: 'Payment.Id' })).toMatchObject([{ path: 'Payment.ExecuteOn' }]);
  });
});

test.each([
  ['no samples', { 'schema.xsd': SCHEMA }, 'it has no samples'],
  ['a broken schema', { 'schema.xsd': '<', 'valid/a.json': '1' }, 'schema.xsd'],
  ['two schemas', { 'schema.xsd': SCHEMA, 'schema.proto': '', 'valid/a.json': '1' }, 'name the schema'],
  ['a misspelt setting', { 'fixture.json': '{"rot":"a"}', 'valid/a.json': '1' }, 'is not in the schema'],
  ['a misspelt option', { 'fixture.json': '{"options":{"plane":true}}', 'valid/a.json': '1' }, 'unknown option'],
  ['bytes without a sample', { 'expected/b.json': '1', 'valid/a.json': '1' }, 'expected/b.json belongs to no sample'],
  ['a sample of no format', { 'invalid/a.bin': 'x' }, 'cannot tell its format'],
  ['a valid sample that is not', { 'valid/a.json': '{' }, 'malformed'],
])('a fixture with %s fails, and the others still run', async (_, files, message) => {
  const inFolder = Object.entries(files).map(([name, content]) => [`bad/${name}`, content]);
  const folder = folderWith({ ...Object.fromEntries(inFolder), 'more/good/valid/a.json': '1' });
  expect(await problemsIn(folder)).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect((await conform(folder)).fixtures.map(({ name }) => name)).toEqual(['bad', 'more/good']);
});

test('nothing to run is an error', async () => {
  await expect(conform(folderWith())).rejects.toThrow('it holds no fixture');
  await expect(conform(join(folderWith(), 'missing'))).rejects.toThrow('no such folder');
  await expect(conform(payment(), { formats: [] })).rejects.toMatchObject({ code: 'config' });
  await expect(conform(payment(), { random: -1 })).rejects.toMatchObject({ code: 'config' });
});

test('progress counts every sample', async () => {
  const steps: string[] = [];
  await conform(payment(), { random: 2, onProgress: ({ done, total }) => steps.push(`${done}/${total}`) });
  expect(steps).toEqual(['1/3', '2/3', '3/3']);
});
