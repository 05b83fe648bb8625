import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadXsd } from '../../schemas/xsd/index.js';

/** The distinct lists of schema files in a corpus, by set. */
function schemasOf(corpus) {
  const root = resolve('../shared/corpora', corpus);
  const sets = new Map<string, Map<string, string[]>>();
  for (const line of readFileSync(join(root, 'cases.jsonl'), 'utf8').trim().split('\n')) {
    const { set, schemas } = JSON.parse(line);
    const files = schemas.map((file) => join(root, file));
    sets.set(set, (sets.get(set) ?? new Map()).set(schemas.join(), files));
  }
  return [...sets].map(([set, lists]) => [set, [...lists.values()]]);
}

/** The keys that a model refers to and lacks. */
function danglingKeys(model) {
  const keys = new Set<string>();
  JSON.stringify(model, (_, node) => {
    if (node?.kind === 'ref') keys.add(node.name);
    if (node?.kind === 'derived') for (const key of [node.base, ...node.subtypes]) keys.add(key);
    return node;
  });
  return [...keys, ...Object.keys(model.xml.namedTypes)].filter((key) => !Object.hasOwn(model.types, key));
}

describe.each(['real', 'xsts'])('the schemas of the %s corpus', (corpus) => {
  test.each(schemasOf(corpus))('%s compile into whole models that are JSON data', async (_, lists) => {
    for (const files of lists) {
      const model = await loadXsd(files);
      expect(danglingKeys(model), files[0]).toEqual([]);
      if (corpus === 'real') expect(JSON.parse(JSON.stringify(model))).toStrictEqual(model);
    }
  });
});
