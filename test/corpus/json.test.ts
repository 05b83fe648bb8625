import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseCarefully } from '../../rosetta/engines/json/careful-parser.js';
import { settingsFrom } from '../../rosetta/options.js';
import { decode, encode } from '../../src/index.js';

const FOLDER = new URL('../../../shared/corpora/json/', import.meta.url);

it.each(readdirSync(FOLDER).filter((name) => name.endsWith('.json')))('reads %s', (name) => {
  const bytes = readFileSync(new URL(name, FOLDER));
  const expected = JSON.parse(bytes.toString());
  expect(decode('json', bytes)).toStrictEqual(expected);
  expect(parseCarefully(bytes.toString(), settingsFrom().limits, false)).toStrictEqual(expected);
  expect(decode('json', encode('json', expected))).toStrictEqual(expected);
});
