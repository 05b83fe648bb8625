import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { codec, loadSchema } from '../../src/index.js';
import { randomValues } from '../../src/testing/index.js';
import { projectRoot } from '../support/project.js';

const oracleFolder = join(projectRoot, 'test/interop/xerces');
const fixtures = join(projectRoot, 'fixtures/xsd');
// Each document costs a start of the JVM.
const COUNT = Number(process.env.XERCES_COUNT ?? 8);

let validator: { validateXML(xml: string, schema: string): Promise<unknown> };

beforeAll(() => {
  // XSD measures a string in characters. Unless it is told so, Xerces counts an emoji as two.
  const inCodePoints = '-Dcom.sun.org.apache.xerces.internal.impl.dv.xs.useCodePointCountForStringLength=true';
  vi.stubEnv('JAVA_TOOL_OPTIONS', `${process.env.JAVA_TOOL_OPTIONS ?? ''} ${inCodePoints}`);
  if (!existsSync(join(oracleFolder, 'node_modules/xsd-schema-validator'))) {
    execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: oracleFolder });
  }
  validator = createRequire(join(oracleFolder, 'package.json'))('xsd-schema-validator');
});

const verdictOn = (xml: string, schema: string) =>
  validator.validateXML(xml, schema).then(
    () => 'valid',
    (error: Error) => error.message,
  );

describe.each(readdirSync(fixtures))('Xerces on the fixture %s', (name) => {
  const schemaFile = join(fixtures, name, 'schema.xsd');
  const expected = join(fixtures, name, 'expected');
  const golden = readdirSync(expected)
    .filter((file) => file.endsWith('.xml'))
    .map((file) => readFileSync(join(expected, file), 'utf8'));

  test('accepts the golden XML, and ours for generated values', async () => {
    const schema = await loadSchema(schemaFile);
    const generated = randomValues(schema, { seed: 1, count: COUNT }).map(codec('xml', schema).encode);
    for (const xml of [...golden, ...generated.map(String)])
      expect(await verdictOn(xml, schemaFile), xml).toBe('valid');
  });

  test('refuses a spoilt document', async () => {
    const spoilt = golden[0].replace(/<\/[^>]+>\s*$/, '<intruder xmlns=""/>$&');
    // A JVM that cannot start gives this status too, so the unspoilt document must pass.
    expect(await verdictOn(golden[0], schemaFile)).toBe('valid');
    expect(await verdictOn(spoilt, schemaFile)).toMatch(/WITH_ERRORS/);
  });
});
