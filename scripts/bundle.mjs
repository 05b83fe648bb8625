// Node spends about a millisecond on each module, and a codec needs some 450. Joined, they load in a fifth of the time.
// What the source imports lazily stays a file of its own.
import { chmodSync, copyFileSync, readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join, resolve, sep } from 'node:path';
import { build } from 'rolldown';

const ENTRY_POINTS = {
  index: 'src/index.js',
  queue: 'transports/queue/index.js',
  testing: 'src/testing/index.js',
  ibmmq: 'transports/ibmmq/client/main.js',
  command: 'src/cli/main.js',
};

// The one dependency that every import needs, and alone 200 modules.
const TYPEBOX = '@sinclair/typebox';

const compiled = resolve(process.argv[2] ?? 'dist');
const folder = join(compiled, 'bundle');
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== TYPEBOX);

rmSync(folder, { recursive: true, force: true });
await build({
  input: Object.fromEntries(Object.entries(ENTRY_POINTS).map(([name, file]) => [name, join(compiled, file)])),
  platform: 'node',
  external: (id) => !isAbsolute(id) && packages.some((name) => id === name || id.startsWith(`${name}/`)),
  preserveEntrySignatures: 'strict',
  output: {
    dir: folder,
    chunkFileNames: 'parts/[name]-[hash].js',
    keepNames: true,
    comments: false,
    codeSplitting: { groups: [{ name: 'core', test: (id) => id.startsWith(join(compiled, 'rosetta', sep)) }] },
  },
});
copyFileSync(join('node_modules', TYPEBOX, 'license'), join(folder, 'typebox.license'));
chmodSync(join(folder, 'command.js'), 0o755);
