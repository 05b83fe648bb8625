import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codecFor } from '../../rosetta/codec.js';
import { generateXsd } from '../../schemas/generate/xsd/index.js';
import { loadSchema } from '../../schemas/load.js';
import { randomValues } from '../../schemas/random/index.js';
import { groupBy } from '../../schemas/xsd/collections.js';
import { complaints, withStranger, writtenXsd } from '../generate/xsd-support.js';
import { corpora } from '../support/project.js';

const real = join(corpora, 'real');
const cases = readFileSync(join(real, 'cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each([...groupBy(cases, ({ schemas }) => schemas.join())])(
  'libxml2 judges the documents of %s as it does under the original',
  async (_, group) => {
    const { model } = await loadSchema(group[0].schemas.map((file) => join(real, file)));
    const found = complaints(
      writtenXsd(model),
      group.map(({ instance }) => readFileSync(join(real, instance))),
    );
    expect(found).toEqual(group.map(({ libxml2 }) => (libxml2 ? '' : expect.stringMatching(/./))));
    expect(generateXsd(model, { fileName: 'main.xsd' }).omissions).toEqual([]);
  },
);

const protos = join(corpora, 'proto');
const protoFiles = readdirSync(protos, { recursive: true })
  .map(String)
  .filter((file) => file.endsWith('.proto'));

test.each(protoFiles)('libxml2 accepts our XML of each message in %s', async (file) => {
  const source = readFileSync(join(protos, file), 'utf8');
  const scope = /^package (\S+);/m.exec(source)?.[1];
  const names = [...source.matchAll(/^message (\w+)/gm)].map(([, name]) => `${scope}.${name}`);
  expect(names).not.toEqual([]);
  // A message that requires a field of its own type has no values.
  for (const root of names.filter((name) => !name.includes('AllRequiredTypes'))) {
    const { model } = await loadSchema(join(protos, file), { root, includePaths: [protos] });
    const documents = randomValues(model, { seed: 1, count: 10 }).map(codecFor('xml', model).encode);
    const [spoilt, ...found] = complaints(writtenXsd(model), [withStranger(documents[0]), ...documents]);
    expect(found.filter(Boolean), root).toEqual([]);
    expect(spoilt, root).toContain('stranger');
  }
});
