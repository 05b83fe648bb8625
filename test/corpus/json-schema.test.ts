import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codec, loadSchema } from '../../src/index.js';
import { failureOf, generated, parsed } from '../json-schema/helpers.js';
import { corpora } from '../support/project.js';

const root = join(corpora, 'real');
const documentsBySchemas = new Map<string, string[]>();
for (const line of readFileSync(join(root, 'cases.jsonl'), 'utf8').trim().split('\n')) {
  const { schemas, instance, valid } = JSON.parse(line);
  const documents = documentsBySchemas.get(schemas.join()) ?? [];
  documentsBySchemas.set(schemas.join(), valid ? [...documents, instance] : documents);
}

/** Every object or array that holds a leaf, with the leaf's key. */
function leavesOf(json) {
  return Object.entries(json).flatMap(([key, item]) =>
    typeof item === 'object' && item ? leavesOf(item) : [[json, key]],
  );
}

test.each([...documentsBySchemas])(
  'the JSON Schema generated from %s',
  { timeout: 300_000 },
  async (files, documents) => {
    const schema = await loadSchema(files.split(',').map((file) => join(root, file)));
    const { accepts, document } = generated(schema);
    expect(accepts({})).toBe(false);
    const wire = codec('json', schema);
    for (const name of documents) {
      const value = codec('xml', schema).decode(readFileSync(join(root, name)));
      const bytes = wire.encode(value);
      const json = parsed(bytes);
      expect(accepts(json), `${name}: ${JSON.stringify(accepts.errors)}`).toBe(true);
      expect(codec('json', document).decode(bytes), name).toEqual(value);

      const leaves = leavesOf(json);
      for (const [holder, key] of leaves.filter((_, index) => index % Math.ceil(leaves.length / 8) === 0)) {
        const leaf = holder[key];
        for (const spoilt of [[[leaf]], { spoilt: leaf }]) {
          holder[key] = spoilt;
          expect(failureOf(() => wire.decode(JSON.stringify(json)))?.code).toBe('invalid');
          expect(accepts(json), `${name}: ${key}`).toBe(false);
        }
        holder[key] = leaf;
      }
    }
  },
);
