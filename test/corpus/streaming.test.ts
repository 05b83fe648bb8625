import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Selection } from '../../rosetta/engines/xml/stream/selection.js';
import { loadSchema, RosettaError } from '../../src/index.js';
import { assertAsWhole } from '../streaming/helpers.js';
import { corpora } from '../support/project.js';

const CHUNK_SIZES = [7, 333, 65536];
const MOST_ELEMENTS = 3;

/** The first few of a document's elements that can be streamed, and the last. */
function streamable(schema, xml: Buffer) {
  const names = new Set([...xml.toString().matchAll(/<(?:[\w.-]+:)?([\w.-]+)/g)].map(([, name]) => name));
  const canStream = (name: string) => {
    try {
      return Boolean(new Selection(schema.model, name));
    } catch (error) {
      if (error instanceof RosettaError && error.code === 'config') return false;
      throw error;
    }
  };
  return [...names].filter(canStream).filter((_, index, all) => index < MOST_ELEMENTS - 1 || index === all.length - 1);
}

test.each(['real', 'xsts'])(
  'streaming a document of the %s corpus finds what decoding it whole does',
  async (corpus) => {
    const root = join(corpora, corpus);
    const schemas = new Map();
    const failures = [];
    let count = 0;
    for (const line of readFileSync(join(root, 'cases.jsonl'), 'utf8').trim().split('\n')) {
      const { id, schemas: files, instance } = JSON.parse(line);
      if (!instance) continue;
      if (!schemas.has(files.join()))
        schemas.set(files.join(), await loadSchema(files.map((file) => join(root, file))));
      const schema = schemas.get(files.join());
      const xml = readFileSync(join(root, instance));
      for (const element of streamable(schema, xml)) {
        await assertAsWhole(schema, element, xml, CHUNK_SIZES[count++ % CHUNK_SIZES.length]).catch((error) =>
          failures.push(`${id} by ${element}: ${error.message.slice(0, 600)}`),
        );
      }
    }
    expect(failures).toEqual([]);
    expect(count).toBeGreaterThan(100);
  },
  600_000,
);
