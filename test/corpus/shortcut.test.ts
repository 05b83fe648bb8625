import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codec, loadSchema } from '../../src/index.js';
import { bothPaths, exercise, FORMATS, seeded } from '../shortcut/compare.js';
import { exerciseXml } from '../shortcut/compare-xml.js';
import { corpora } from '../support/project.js';

async function* documentsOf(corpus: string, isWanted: (each) => boolean) {
  const folder = join(corpora, corpus);
  const cases = readFileSync(join(folder, 'cases.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const schemas = new Map();
  for (const { schemas: files, instance } of cases.filter(isWanted)) {
    // Which documents bind is another check's business.
    try {
      if (!schemas.has(files.join()))
        schemas.set(files.join(), await loadSchema(files.map((file) => join(folder, file))));
      const schema = schemas.get(files.join());
      yield { model: schema.model, value: codec('xml', schema).decode(readFileSync(join(folder, instance))) };
    } catch (error) {
      if (error.name !== 'RosettaError') throw error;
    }
  }
}

test.each([
  ['real', 139, () => true],
  ['xsts', 1000, ({ valid, set }) => valid && !set.startsWith('nist')],
])(
  'the shortcuts agree with the careful path on the documents of %s',
  async (corpus, least, isWanted) => {
    const random = seeded(9);
    let [seen, taken] = [0, 0];
    for await (const { model, value } of documentsOf(corpus, isWanted)) {
      seen++;
      taken += exerciseXml(model, [value], random, 6);
      exercise(bothPaths(FORMATS[seen % FORMATS.length], model), value, random, 2);
    }
    expect(seen).toBeGreaterThanOrEqual(least);
    expect(taken).toBeGreaterThan(seen / 2);
  },
  600_000,
);
