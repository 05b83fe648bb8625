import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { userProjectWith } from '../support/project.js';
import { runScript } from '../support/typescript.js';

const HOOKS = `
  import { appendFileSync } from 'node:fs';
  export function load(url, context, next) {
    appendFileSync('loaded.txt', url + '\\n');
    return next(url, context);
  }`;

const MAIN = `
  import { createRequire, register } from 'node:module';
  register('./hooks.mjs', import.meta.url);
  const { codec, Type } = await import('rosettatype');
  const { encode, decode } = codec('json', Type.Object({ total: Type.Decimal() }));
  decode(encode({ total: '19.90' }));
  console.log(JSON.stringify(Object.keys(createRequire(import.meta.url).cache)));`;

it('using one codec loads no transport, no network module and no library', () => {
  const folder = userProjectWith({ 'hooks.mjs': HOOKS, 'main.mjs': MAIN });
  expect(JSON.parse(runScript(folder, join(folder, 'main.mjs')).stdout)).toEqual([]);
  const loaded = readFileSync(join(folder, 'loaded.txt'), 'utf8').trim().split('\n');
  expect(loaded.filter((url) => /^node:(net|tls|http)/.test(url))).toEqual([]);
  const files = loaded.filter((url) => url.startsWith('file:'));
  expect(files.filter((url) => !url.includes('/dist/bundle/'))).toEqual([]);
  // The bundle marks where each source file begins.
  const sources = files.flatMap((url) => readFileSync(fileURLToPath(url), 'utf8').match(/^\/\/ \S+\.js$/gm) ?? []);
  expect(sources.some((source) => source.includes('rosetta/engines/json/'))).toBe(true);
  expect(sources.filter((source) => source.includes('/transports/'))).toEqual([]);
});
