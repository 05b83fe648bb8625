// Each layer may import only those below it. The linter looks for cycles.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

const LAYERS = ['rosetta', 'schemas', 'transports', 'src'];
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*['"](\.[^'"]*)['"]/g;

const root = resolve(process.argv[2] ?? '.');
const breaches = LAYERS.flatMap((layer, rank) =>
  readdirSync(join(root, layer), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => breachesIn(join(root, layer, name), LAYERS.slice(0, rank + 1))),
);

function breachesIn(file, allowed) {
  return [...readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)]
    .map(([, specifier]) => relative(root, resolve(dirname(file), specifier)))
    .filter((target) => !allowed.includes(target.split(sep)[0]))
    .map((target) => `${relative(root, file)} may not import ${target}`);
}

console.log(
  breaches.length === 0 ? `Imports follow the layers: ${LAYERS.toReversed().join(' > ')}` : breaches.join('\n'),
);
process.exitCode = breaches.length === 0 ? 0 : 1;
