// npm run fuzz [-- PATTERN [SECONDS [SEED]]]: fuzzes each target in turn. Inputs that fail go to fuzz/findings.
// npm run fuzz -- fuzz/findings/FILE: runs one of them again.
import { createHash, randomInt } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { LARGEST_INPUT } from './mutate.mjs';
import { subjectsOf, TARGETS } from './targets.mjs';

const HANG_MS = 5000;
const HEAP_MEGABYTES = 256;
const FINDINGS = fileURLToPath(new URL('findings/', import.meta.url));

const [wanted = '', seconds = 45, seed = randomInt(2 ** 31)] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'rosettatype-'));

function keep(target, { subject, bytes, detail }) {
  const file = join(FINDINGS, [target, subject, createHash('sha1').update(bytes).digest('hex').slice(0, 8)].join('+'));
  mkdirSync(FINDINGS, { recursive: true });
  writeFileSync(file, bytes);
  console.log(`\n${file}\n${detail}\n`);
  process.exitCode = 1;
}

async function fuzz(target) {
  // The count of runs, the subject and the length of the input.
  const status = new Uint32Array(new SharedArrayBuffer(12));
  const current = new Uint8Array(new SharedArrayBuffer(LARGEST_INPUT));
  const worker = new Worker(new URL('worker.mjs', import.meta.url), {
    workerData: { target, seconds: Number(seconds), seed: Number(seed), folder, status, current },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 },
  });
  let names = [];
  let runs = -1;
  const fail = (detail) => keep(target, { subject: names[status[1]], bytes: current.slice(0, status[2]), detail });
  const watchdog = setInterval(() => {
    if (status[0] === runs && runs > 0) {
      fail(`no outcome within ${HANG_MS} ms`);
      clearInterval(watchdog);
      worker.terminate();
    }
    runs = status[0];
  }, HANG_MS);
  worker.on('message', (message) => {
    if (message.names) names = message.names;
    else if (message.summary) console.log(`${target.padEnd(20)}${message.summary}`);
    else keep(target, message);
  });
  worker.on('error', (error) => fail(error.stack));
  await new Promise((resolve) => worker.on('exit', resolve));
  clearInterval(watchdog);
}

try {
  if (wanted.includes('+') && existsSync(wanted)) {
    const [target, name] = basename(wanted).split('+');
    await (await subjectsOf(target, folder)).find((subject) => subject.name === name).run(readFileSync(wanted));
  } else {
    console.log(`Seed ${seed}, ${seconds} s a target`);
    for (const target of Object.keys(TARGETS)) if (new RegExp(wanted).test(target)) await fuzz(target);
  }
} finally {
  rmSync(folder, { recursive: true });
}
