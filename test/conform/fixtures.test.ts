import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '../../rosetta/formats.js';
import { BINARY_READERS } from '../../rosetta/rollout/binary-tags.js';
import { CLASS_READERS } from '../../rosetta/rollout/class-tags.js';
import { COLLECTION_READERS } from '../../rosetta/rollout/collection-tags.js';
import { SCALAR_READERS } from '../../rosetta/rollout/scalar-tags.js';
import { findFixtures } from '../../src/testing/discover.js';
import { runCli } from '../support/cli.js';
import { projectRoot, userProjectWith } from '../support/project.js';

const fixtures = join(projectRoot, 'fixtures');

const textOfFiles = (folder: string, name: RegExp) =>
  (readdirSync(folder, { recursive: true }) as string[])
    .filter((file) => name.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');

const matchesIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name);

test('the fixtures conform', () => {
  const cwd = userProjectWith();
  cpSync(fixtures, join(cwd, 'fixtures'), { recursive: true });
  const { status, stdout } = runCli(['conform', 'fixtures', '--random', '25'], { cwd });
  expect(stdout).not.toContain('FAIL');
  expect(status).toBe(0);
});

test('every valid sample has expected bytes in each format that carries it', () => {
  for (const { folder, valid, expected, hasSettings } of findFixtures(fixtures)) {
    const { refused = {} } = hasSettings ? JSON.parse(readFileSync(join(folder, 'fixture.json'), 'utf8')) : {};
    const wanted = [...valid.keys()].flatMap((name) =>
      BUILT_IN_FORMATS.filter((format) => !refused[name]?.includes(format)).map((format) => `${name}.${format}`),
    );
    expect(expected).toEqual(wanted.sort());
  }
});

test('every tag has a golden sample', () => {
  // The tags that no table holds are those that the code names where it writes or reads them.
  const source = textOfFiles(join(projectRoot, 'rosetta'), /\.ts$/);
  const tags = new Set([
    ...Object.keys({ ...SCALAR_READERS, ...BINARY_READERS, ...COLLECTION_READERS, ...CLASS_READERS }),
    ...matchesIn(source, /(?:tagged\(|\$rt(?::| [!=]==) )'(\w+)'/g),
  ]);
  expect([...tags]).toEqual(expect.arrayContaining(['graph', 'ref', 'member', 'array']));
  const golden = textOfFiles(fixtures, /\b(valid|expected)[\\/].*\.(json|xmlrpc)$/);
  const sampled = matchesIn(golden, /\$rt(?:":"|<\/name><value><string>)(\w+)/g);
  expect([...tags].filter((tag) => !sampled.includes(tag))).toEqual([]);
});
