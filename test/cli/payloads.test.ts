import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FORMATS } from '../binding/helpers.js';
import { cliPath, runCli } from '../support/cli.js';
import { folderWith, projectRoot } from '../support/project.js';

const example = (name: string) => readFileSync(join(projectRoot, 'examples/payment', name), 'utf8');
const xml = example('payment.xml');
const cwd = folderWith({
  'payment.xsd': example('payment.xsd'),
  'good.xml': xml,
  'bad.xml': xml.replace('>19.90<', '>19.999<').replace('"JPY"', '"yen"'),
  'extra.xml': xml.replace('<Seal>', '<Extra/><Seal>'),
  'saved on windows.txt': Buffer.from(`\ufeff${xml.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'kept.json': 'as it was',
});
const run = (line: string, input?) => runCli([...line.split(' '), '--schema', 'payment.xsd'], { cwd, input });
const json = run('convert good.xml --to json').stdout;

describe('convert', () => {
  it.each(FORMATS)('goes through %s and back by pipes', (format) => {
    const there = run(`convert good.xml --to ${format}`);
    const from = ['msgpack', 'protobuf'].includes(format) ? ` --from ${format}` : '';
    const back = run(`convert - --to json${from}`, there.bytes);
    expect(JSON.parse(back.stdout)).toEqual(JSON.parse(json));
    expect(JSON.parse(json).Payment.Id).toBe('9007199254740993');
  });

  it('reads a file as Windows saves it', () => {
    expect(runCli(['convert', 'saved on windows.txt', '-s', 'payment.xsd', '-t', 'json'], { cwd }).stdout).toBe(json);
  });

  it('works without a schema, and takes a content type', () => {
    const input = Buffer.from('["Zoë"]', 'latin1');
    const { stdout } = runCli(
      ['convert', '-', '--from', 'application/json; charset="ISO-8859-1"', '--to', 'json', '--pretty'],
      { input },
    );
    expect(stdout).toBe('[\n  "Zoë"\n]\n');
  });

  it('writes a file, and leaves the old one alone when it fails', () => {
    const before = readdirSync(cwd);
    expect(run('convert bad.xml --to json -o kept.json')).toMatchObject({ status: 1, stdout: '' });
    expect(run('convert bad.xml --to json -o new.json').status).toBe(1);
    expect(readFileSync(join(cwd, 'kept.json'), 'utf8')).toBe('as it was');
    expect(run('convert good.xml --to json -o kept.json').status).toBe(0);
    expect(readFileSync(join(cwd, 'kept.json'), 'utf8')).toBe(json);
    expect(readdirSync(cwd)).toEqual(before);
  });

  it('warns of what --tolerant leaves out', () => {
    const result = run('convert extra.xml --to json --tolerant');
    expect(result).toMatchObject({ status: 0, stdout: json });
    expect(result.stderr).toMatch(/^extra\.xml:\d+:3: Payment\.Extra: warning/);
  });

  it.each([
    ['convert good.xml', 2, /--to/],
    ['convert good.xml --to yaml', 2, /json, msgpack/],
    ['convert good.xml --to json --max-depth many', 2, /whole number/],
    ['convert payment.xsd --to json --from json', 1, /^payment\.xsd:1:1: /],
    ['convert missing.xml --to json', 1, /^missing\.xml: cannot read it: no such file/],
    ['convert good.xml --to json --max-bytes 10', 1, /--max-bytes/],
    ['translate', 2, /unknown command/],
  ])('%s exits with %i', (line, status, message) => {
    expect(run(line)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('does not guess a binary format', () => {
    expect(run('convert - --to json', Buffer.from([0x81, 0xa1, 0x61, 1]))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--from/),
    });
  });
});

describe('validate', () => {
  it('lists every error of every file', () => {
    const { status, stdout, stderr } = run('validate bad.xml missing.xml good.xml');
    expect({ status, stdout }).toEqual({ status: 1, stdout: 'good.xml: valid\n' });
    expect(stderr.trim().split('\n')).toEqual([
      expect.stringMatching(/^bad\.xml:12:5: Payment\.Transfer\[0\]\.Amount.*: expected .* found "19\.999"$/),
      expect.stringMatching(/^bad\.xml:23:5: Payment\.Transfer\[1\]\.Amount\.currency: /),
      expect.stringMatching(/^missing\.xml: /),
    ]);
  });

  it('needs a schema', () => {
    expect(runCli(['validate', 'good.xml'], { cwd }).status).toBe(2);
  });
});

it('has help and a version', () => {
  expect(runCli(['convert', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--pretty') });
  expect(runCli(['--version']).stdout).toMatch(/^\d+\.\d+\.\d+/);
  expect(runCli([]).status).toBe(2);
});

it('does not fail when the reader of its output and warnings has gone', async () => {
  const child = spawn(process.execPath, [cliPath, 'generate', 'jsonschema', 'payment.xsd'], { cwd });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});
