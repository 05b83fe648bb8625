import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, parse, relative, resolve, sep } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';

export const SETTINGS_FILE = 'fixture.json';
const SAMPLE_FOLDERS = ['valid', 'invalid', 'expected'];

/** What is in a fixture's folder. Files are given by name. */
export interface FixtureFiles {
  readonly name: string;
  readonly folder: string;
  readonly hasSettings: boolean;
  readonly schemas: readonly string[];
  /** Files that differ only in their extension hold one sample. */
  readonly valid: ReadonlyMap<string, readonly string[]>;
  readonly invalid: readonly string[];
  readonly expected: readonly string[];
}

/** The fixture that a folder is, or else those below it. */
export function findFixtures(root: string): FixtureFiles[] {
  if (!isFolder(root)) throw new RosettaError('not_found', 'there is no such folder', { file: root });
  const visited = new Set<string>();

  function search(folder: string): FixtureFiles[] {
    if (visited.has(realpathSync(folder))) return [];
    visited.add(realpathSync(folder));
    const entries = namesIn(folder);
    const isMark = (name: string): boolean => name === SETTINGS_FILE || SAMPLE_FOLDERS.includes(name) || isSchema(name);
    if (!entries.some(isMark)) {
      const below = entries.filter((name) => name !== 'node_modules').map((name) => join(folder, name));
      return below.filter(isFolder).flatMap(search);
    }
    const name = relative(root, folder).replaceAll(sep, '/') || basename(resolve(folder));
    return [filesOf(name, folder, entries)];
  }

  const fixtures = search(root);
  if (fixtures.length > 0) return fixtures;
  throw new RosettaError('not_found', 'it holds no fixture: a folder with samples in valid/ or invalid/', {
    file: root,
  });
}

function filesOf(name: string, folder: string, entries: readonly string[]): FixtureFiles {
  const [validFiles, invalid, expected] = SAMPLE_FOLDERS.map((part) => namesIn(join(folder, part)));
  const valid = new Map<string, string[]>();
  for (const file of validFiles) valid.set(stemOf(file), [...(valid.get(stemOf(file)) ?? []), file]);
  const hasSettings = entries.includes(SETTINGS_FILE);
  return { name, folder, hasSettings, schemas: entries.filter(isSchema), valid, invalid, expected };
}

export const stemOf = (file: string): string => parse(file).name;

const isSchema = (name: string): boolean => name !== 'schema' && stemOf(name) === 'schema';

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function namesIn(folder: string): string[] {
  try {
    return isFolder(folder)
      ? readdirSync(folder)
          .filter((name) => !name.startsWith('.'))
          .sort()
      : [];
  } catch (cause) {
    throw new RosettaError('unavailable', `cannot read it: ${(cause as Error).message}`, { file: folder, cause });
  }
}
