import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSchema } from '../../src/index.js';
import { randomValues } from '../../src/testing/index.js';
import { projectRoot } from '../support/project.js';
import { seeded } from './compare.js';
import { exerciseXml } from './compare-xml.js';

const folder = join(projectRoot, 'fixtures/xsd');

async function shortcutsTaken(name: string, options = {}) {
  const schema = await loadSchema(join(folder, name, 'schema.xsd'), options);
  return exerciseXml(schema.model, randomValues(schema, { seed: 9, count: 30 }), seeded(9), 20);
}

test("the XML writer's shortcut agrees with the careful path on every XSD fixture", async () => {
  const taken = {};
  for (const name of readdirSync(folder)) taken[name] = await shortcutsTaken(name);
  expect(taken).toMatchObject({ payment: 30 });
  expect(await shortcutsTaken('payment', { root: 'Payment' })).toBe(30);
});
