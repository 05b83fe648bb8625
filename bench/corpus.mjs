// The public corpus of real documents, where it lies beside the project.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadSchema } from 'rosettatype';
import { xmlContests } from './contests.mjs';

const root = fileURLToPath(new URL('../../shared/corpora/real/', import.meta.url));
const manifest = `${root}cases.jsonl`;

export const cases = (existsSync(manifest) ? readFileSync(manifest, 'utf8').trim().split('\n') : [])
  .map((line) => JSON.parse(line))
  .map(({ set, schemas, instance }) => ({
    set,
    schemas: schemas.map((file) => root + file),
    instance: root + instance,
  }));

/** The largest bank statement. */
export async function statementContests() {
  const statements = cases.filter(({ schemas }) => schemas[0].includes('camt.053'));
  const [largest] = statements
    .map((each) => ({ ...each, bytes: readFileSync(each.instance) }))
    .sort((one, other) => other.bytes.length - one.bytes.length);
  return largest ? xmlContests('camt.053 statement', await loadSchema(largest.schemas), largest.bytes) : [];
}

const COLD_START = `
  import { readFileSync } from 'node:fs';
  const start = performance.now();
  const { codec, loadSchema } = await import('rosettatype');
  const [instance, ...schemas] = process.argv.slice(1);
  codec('xml', await loadSchema(schemas)).decode(readFileSync(instance));
  console.log(performance.now() - start);`;

/** For each schema, the time in a new process to import the package, load it, and decode its first document. */
export function coldStarts() {
  const firsts = new Map(cases.toReversed().map((each) => [each.schemas.join(), each]));
  return [...firsts.values()].map(({ schemas, instance }) =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', COLD_START, instance, ...schemas])),
  );
}
