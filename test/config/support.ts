import { cpSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'vitest';
import { readPlan } from '../../src/config/index.js';
import { RosettaError } from '../../src/index.js';
import { folderWith, projectRoot } from '../support/project.js';

export const stored = join(projectRoot, 'fixtures/stored/configuration');

/** A copy of the stored configurations, with these files added. */
export function storedWith(files = {}) {
  const folder = folderWith(files);
  cpSync(stored, folder, { recursive: true, force: false });
  return folder;
}

/** The lines of the error that reading gives. */
export async function mistakesOf(source, folder = '\0') {
  const error = await readPlan(source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RosettaError);
  expect(error.code).toBe('config');
  return error.message.replaceAll(folder + sep, '').split('\n');
}

/** Both read the first of the files. */
export const planOfFiles = (files) => readPlan(join(storedWith(files), Object.keys(files)[0]));

export function mistakesOfFiles(files) {
  const folder = storedWith(files);
  return mistakesOf(join(folder, Object.keys(files)[0]), folder);
}

export const PATIENTLY = { timeout: 60_000, interval: 20 };

/** A transport module that has a setting of each kind. */
export const TRANSPORT = `export default {
  format: 'xml',
  settings: {
    connector: {
      properties: {
        url: { type: 'string' }, password: { type: 'string' }, port: { type: 'integer' }, secure: { type: 'boolean' },
        hosts: { type: 'array', items: { type: 'string' } },
        tls: { type: 'object', properties: { verify: { function: true }, depth: { type: 'integer' } } },
        size: { anyOf: [{ const: false }, { type: 'integer', minimum: 1 }] },
      },
      required: ['url'],
    },
  },
  connect() {},
};`;
