import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import { codec, loadSchema } from '../../src/index.js';
import { randomValues } from '../../src/testing/index.js';
import { corpora } from '../support/project.js';

const real = join(corpora, 'real');
const cases = readFileSync(join(real, 'cases.jsonl'), 'utf8').trim().split('\n');
const schemaSets = new Set<string>(cases.map((line) => JSON.parse(line).schemas.join('\n')));

test.each([...schemaSets])('values generated from %s survive every format', async (files) => {
  const schema = await loadSchema(files.split('\n').map((file) => join(real, file)));
  const values = randomValues(schema, { seed: 2, count: 20 });
  for (const format of BUILT_IN_FORMATS) {
    const { encode, decode } = codec(format, schema);
    for (const value of values) expect(decode(encode(value))).toStrictEqual(value);
  }
});
