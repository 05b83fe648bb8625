import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_ATTRIBUTES } from '../../src/config/schema/built-ins.js';
import { publishedSchema } from '../../src/config/schema/published.js';
import { BUILT_IN_OPERATIONS } from '../../src/operations/index.js';
import { projectRoot } from '../support/project.js';
import { stored } from './support.js';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

describe('configuration.schema.json', () => {
  const schema = readJson(projectRoot, 'configuration.schema.json');

  it('is current (npm run schema writes it)', async () => {
    expect(schema).toEqual(JSON.parse(JSON.stringify(await publishedSchema())));
    expect(Object.keys(BUILT_IN_ATTRIBUTES)).toEqual(Object.keys(BUILT_IN_OPERATIONS));
  });

  it('is standard JSON Schema that knows each transport and built-in operation', () => {
    const isValid = new Ajv({ strictTypes: false }).compile(schema);
    expect(isValid(readJson(stored, 'app.json')), JSON.stringify(isValid.errors)).toBe(true);
    const withConnector = (connector) => isValid({ services: { s: { connector } } });
    expect(withConnector({ transport: 'spool', directory: 'var' })).toBe(true);
    expect(withConnector({ transport: 'direct', directory: 'var' })).toBe(false);
    expect(withConnector({ transport: './mine.js', anything: 1 })).toBe(true);
    expect(isValid({ drainTimeout: 'soon' })).toBe(false);
    expect(isValid({ operations: { g: { o: { use: 'ingest', directry: 'in' } } } })).toBe(false);
  });
});
