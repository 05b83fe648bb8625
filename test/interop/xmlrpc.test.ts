import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isInt32 } from '../../rosetta/engines/xmlrpc/numbers.js';
import { isXmlText } from '../../rosetta/xml/names.js';
import { decode, encode } from '../../src/index.js';
import { CORPUS, corpusFiles } from '../xmlrpc/corpus.js';
import { errorOf } from '../xmlrpc/messages.js';

const PEER = fileURLToPath(new URL('xmlrpc-peer.py', import.meta.url));

function askPython(documents) {
  const input = JSON.stringify(documents.map((bytes) => Buffer.from(bytes).toString('base64')));
  return JSON.parse(execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [PEER], { input, maxBuffer: 2 ** 28 }));
}

/** As the peer describes a value. */
function described(value) {
  if (Array.isArray(value)) return value.map(described);
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString('hex') };
  if (value instanceof Date) return { date: value.toISOString().slice(0, 19).replaceAll('-', '') };
  if (typeof value === 'bigint' || (typeof value === 'number' && isInt32(value))) return { integer: String(value) };
  if (typeof value === 'number')
    return { double: Buffer.from(Float64Array.of(value).buffer).reverse().toString('hex') };
  if (typeof value !== 'object' || value === null) return value;
  return { struct: Object.fromEntries(Object.entries(value).map(([key, item]) => [key, described(item)])) };
}

function nativeValues(text, ...more) {
  const seconds = fc.integer({ min: -62_135_596_800, max: 253_402_300_799 });
  const leaf = fc.oneof(
    text,
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.constantFrom(null, true, false),
    seconds.map((count) => new Date(count * 1000)),
    fc.uint8Array({ maxLength: 200, size: 'max' }).map((bytes) => Buffer.from(bytes)),
    ...more,
  );
  const containing = (item) => fc.oneof(leaf, fc.array(item), fc.dictionary(text, item, { noNullPrototype: true }));
  return fc.sample(containing(containing(leaf)), { seed: 1, numRuns: 300 });
}

const unit = fc.oneof(fc.constantFrom(...'<&> \t\r\na'), fc.string({ unit: 'binary', maxLength: 1 }).filter(isXmlText));

test.each([{ dialect: 'common' }, { dialect: 'apache' }, { pretty: true }])(
  'Python reads what we write with %j',
  (options) => {
    const values = nativeValues(fc.string({ unit }), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }));
    const answers = askPython(values.map((value) => encode('xmlrpc', value, options)));
    expect(answers.map((answer) => answer.value)).toEqual(values.map(described));
  },
);

test('we read what Python writes', () => {
  // Python writes a CR as it is, which every XML parser turns into LF, and it has no 64-bit integers to write.
  const values = nativeValues(fc.string({ unit: unit.filter((character) => character !== '\r') }));
  const answers = askPython(values.map((value) => encode('xmlrpc', value)));
  expect(answers.map(({ echo }) => decode('xmlrpc', echo))).toEqual(values);
});

test('we read the corpus as Python does', () => {
  const files = corpusFiles();
  const documents = files.map((file) => readFileSync(`${CORPUS}/${file}`));
  expect(files.length).toBeGreaterThan(100);
  askPython(documents).forEach(({ value, fault, error }, index) => {
    const read = () => decode('xmlrpc', documents[index]);
    if (fault) expect(errorOf(read).cause, files[index]).toEqual(fault);
    else if (error) expect(errorOf(read).code, files[index]).toMatch(/malformed|fault/);
    else expect(described(read()), files[index]).toEqual(value);
  });
});
