import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { CORPUS, corpusFiles, REFUSED } from '../xmlrpc/corpus.js';
import { errorOf } from '../xmlrpc/messages.js';

const bytesOf = (file) => readFileSync(`${CORPUS}/${file}`);

test.each(corpusFiles())('%s', (file) => {
  const bytes = bytesOf(file);
  if (REFUSED.has(file)) expect(errorOf(() => decode('xmlrpc', bytes)).reason).toMatch(REFUSED.get(file));
  else if (bytes.includes('<fault>')) expect(errorOf(() => decode('xmlrpc', bytes)).code).toBe('fault');
  else {
    const value = decode('xmlrpc', bytes);
    deepStrictEqual(decode('xmlrpc', encode('xmlrpc', value, { plain: true })), value);
  }
});

test.each([
  ['ruby-xmlrpc/datetime_iso8601.xml', new Date('2004-11-05T01:15:23Z')],
  ['ruby-xmlrpc/bug_cdata.xml', 'test'],
  ['node-xmlrpc/undefined_response.xml', ''],
  ['node-xmlrpc/i8_zero_response.xml', 0n],
])('%s has the value that it was written for', (file, value) => {
  expect(decode('xmlrpc', bytesOf(file))).toEqual(value);
});
