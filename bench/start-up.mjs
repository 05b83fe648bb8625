// What a new process pays before it has done anything.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { coldStarts } from './corpus.mjs';
import { median } from './measure.mjs';

const RUNS = 21;
const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

function timeOf(args) {
  const start = performance.now();
  execFileSync(process.execPath, args);
  return performance.now() - start;
}

export function startUpNotes() {
  const [document, schema] = ['xml', 'xsd'].map((extension) => pathOf(`examples/payment/payment.${extension}`));
  const convert = [pathOf('dist/bundle/command.js'), 'convert', document, '--schema', schema, '--to', 'json'];
  const added = median(Array.from({ length: RUNS }, () => timeOf(convert) - timeOf(['-e', '0'])));
  const notes = [`Converting the example payment with its XSD adds ${Math.round(added)} ms to Node's own start.`];
  const starts = coldStarts().map(Math.round);
  if (starts.length === 0) return notes;
  const figures = `${median(starts)} ms at the median of ${starts.length} real schemas, and ${Math.max(...starts)} ms at most`;
  return [...notes, `Importing the package, loading a schema and decoding its first document takes ${figures}.`];
}
