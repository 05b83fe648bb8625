// Fuzzes one target. Before each run the input goes to shared memory, where it outlives a hang or a crash.
import { parentPort, workerData } from 'node:worker_threads';
import { branchesReached, instrumentLaterImports, isNew, resetCounters, words } from './coverage.mjs';
import { mutator } from './mutate.mjs';

const { target, seconds, seed, folder, status, current } = workerData;

instrumentLaterImports();
const { subjectsOf } = await import('./targets.mjs');
const { problemWith, watchPrototypes } = await import('./outcome.mjs');
const subjects = await subjectsOf(target, folder);
// Most inputs are refused, and a whole stack trace would take longer than the parser.
Error.stackTraceLimit = 3;
const prototypesChanged = watchPrototypes();

let state = seed || 1;
function random(bound) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % bound;
}

const mutate = mutator(random, words);
const corpus = [];
const reported = new Set();

async function attempt(subject, text, isSeed = false) {
  const bytes = Buffer.from(text, 'latin1');
  current.set(bytes);
  status.set([status[0] + 1, subjects.indexOf(subject), bytes.length]);
  resetCounters();
  const problem = await problemWith(subject.run, bytes);
  // A change stays, so it is enough to look when something new has happened, and at the end.
  const isKept = isNew();
  const found = problem ?? (isKept && !reported.has('prototype') ? prototypesChanged() : undefined);
  if ((isKept || isSeed) && !found) corpus.push({ subject, text });
  if (found && !reported.has(found.kind)) parentPort.postMessage({ ...found, subject: subject.name, bytes });
  if (found) reported.add(found.kind);
}

parentPort.postMessage({ names: subjects.map(({ name }) => name) });
for (const subject of subjects)
  for (const bytes of subject.seeds) await attempt(subject, bytes.toString('latin1'), true);
const [seeds, atStart] = [corpus.length, branchesReached()];

for (const end = performance.now() + seconds * 1000; performance.now() < end; ) {
  const { subject, text } = corpus[random(random(3) ? corpus.length : seeds)];
  await attempt(subject, mutate(text, corpus[random(corpus.length)].text));
}
const changed = reported.has('prototype') ? undefined : prototypesChanged();
if (changed) parentPort.postMessage({ ...changed, subject: subjects[0].name, bytes: Buffer.alloc(0) });
parentPort.postMessage({ summary: `${status[0]} runs, ${atStart} to ${branchesReached()} branches` });
