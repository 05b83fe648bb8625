import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cliPath } from '../support/cli.js';
import { projectRoot, userProjectWith } from '../support/project.js';
import { runScript } from '../support/typescript.js';

const pages = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs'), { recursive: true }).map((name) => join('docs', String(name))),
].filter((name) => name.endsWith('.md'));

const FENCED_BLOCK = /^```(\w+)(?: title="(.+?)")?.*\n([\s\S]*?)^```/gm;
const COMMAND = /^(npx )?rosettatype /;

function runCommands(cwd: string, script: string) {
  const lines = script
    .replaceAll('\\\n', ' ')
    .split('\n')
    .filter((line) => COMMAND.test(line));
  const prelude = `set -eo pipefail; rosettatype() { "${process.execPath}" "${cliPath}" "$@"; }; npx() { "$@"; }`;
  return spawnSync('bash', ['-c', [prelude, ...lines].join('\n')], { cwd, encoding: 'utf8', timeout: 60_000 });
}

// A block with a title is a file that later blocks use. JavaScript blocks and rosettatype commands are run.
describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(projectRoot, page), 'utf8');
  const blocks = [...text.matchAll(FENCED_BLOCK)];

  it('links only to files that exist', () => {
    const targets = [...text.replace(FENCED_BLOCK, '').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(
      ([, target]) => target,
    );
    expect(targets.filter((target) => !existsSync(join(projectRoot, dirname(page), target)))).toEqual([]);
  });

  if (!blocks.some(([, language]) => ['js', 'sh'].includes(language))) return;

  it('has examples that work', () => {
    const folder = userProjectWith();
    cpSync(join(projectRoot, 'examples/payment'), folder, { recursive: true });
    for (const [, language, title, code] of blocks) {
      const file = join(folder, title ?? 'example.mjs');
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, code);
      if (title || !['js', 'sh'].includes(language)) continue;
      const { status, stderr } = language === 'js' ? runScript(folder, file) : runCommands(folder, code);
      expect(status, `${code}\n${stderr}`).toBe(0);
    }
  });
});
