// A process for the crash tests: node participant.mjs PACKAGE FOLDER producer FIRST_NUMBER | consumer [MAX_ATTEMPTS] | stuck
import { createHash } from 'node:crypto';
import { openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [packageFolder, folder, role, number] = process.argv.slice(2);
const { start } = await import(pathToFileURL(join(packageFolder, 'dist/bundle/index.js')));

const journal = openSync(join(folder, role === 'producer' ? 'accepted' : 'delivered'), 'a');
const record = (line) => writeSync(journal, `${line}\n`);

// From a few bytes to several disk blocks.
const textFor = (n) =>
  createHash('sha256')
    .update(String(n))
    .digest('hex')
    .repeat(n % 20 === 0 ? 500 : n % 7);

async function execute({ n, text }, { id }) {
  // Each line is of one length, which divides a page, so that a kill cannot leave half of one.
  record(`${id} ${n} ${text === textFor(n) ? 'whole' : 'damaged'}`.padEnd(31));
  if (role === 'stuck') await new Promise(() => {});
  if (id === 'poison') process.kill(process.pid, 'SIGKILL');
}

const connector = { transport: 'spool', directory: join(folder, 'spool') };
const broker = role === 'producer' ? {} : { broker: { operationGroup: 'all', maxAttempts: Number(number ?? 5) } };
const app = await start({
  log: { level: 'silent' },
  operations: { all: { work: { execute } } },
  services: { jobs: { connector, ...broker } },
});
// The channel closes if the test ends without killing us.
process.on('disconnect', () => process.exit(1));
process.send('started');

let next = Number(number);
async function produce() {
  for (;;) {
    const n = next++;
    await app.dispatcher('jobs').send('work', { n, text: textFor(n) }, { id: `m${n}` });
    record(`m${n}`.padEnd(15));
  }
}
if (role === 'producer') await Promise.all(Array.from({ length: 8 }, produce));
