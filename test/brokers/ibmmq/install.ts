import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));

/** A folder that is made once for each state of its sources. Test files that race each make their own, and one wins. */
function built(sources: string[], build: (folder: string) => void) {
  const hash = createHash('sha256');
  for (const name of sources) hash.update(readFileSync(join(here, name)));
  const folder = join(here, 'node_modules', hash.digest('hex').slice(0, 12));
  if (existsSync(folder)) return folder;
  mkdirSync(join(here, 'node_modules'), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    for (const name of sources) cpSync(join(here, name), join(draft, name));
    build(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

// Its install script would download IBM's client. The addon for Linux is prebuilt.
export const modules = join(
  built(['package.json', 'package-lock.json', '.npmrc'], (cwd) =>
    execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd }),
  ),
  'node_modules',
);

export const compile = (cwd: string, ...more: string[]) =>
  execFileSync('cc', ['-I', join(modules, 'ibmmq/src/unix'), '-I', join(modules, 'ibmmq/src'), ...more], { cwd });

export const standInFolder = () =>
  built(['stand-in.c', 'package-lock.json'], (cwd) =>
    compile(cwd, '-shared', '-fPIC', '-pthread', '-Wall', '-Werror', '-o', 'libmqm_r.so', 'stand-in.c'),
  );

// These parts of the package load without a library.
const part = (name: string) => createRequire(import.meta.url)(join(modules, 'ibmmq/lib', name));
export const MQC = part('mqidefs.js');
export const descriptors = part('mqmd.js');
