// npm run bench:limits [-- PATTERN]: how long the refusal takes past each limit, in a process with a heap of 256 MB.
import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CASES } from './limit-cases.mjs';
import { cpuMs } from './measure.mjs';

const MOST_MS = 1000;
const GIVE_UP_MS = 100_000;

async function outcomeOf(name) {
  const work = await CASES[name]();
  const [start, cpuStart] = [performance.now(), cpuMs()];
  let error = { message: 'it was not refused' };
  try {
    await work();
  } catch (thrown) {
    error = thrown;
  }
  const times = { ms: performance.now() - start, cpuMs: cpuMs() - cpuStart };
  return {
    name,
    ...times,
    failure: error.code === (work.code ?? 'limit') ? undefined : `${error.code}: ${error.message}`,
  };
}

/** One child takes the cases in turn, and another goes on after a case that has ended it. */
function outcomesOf(names) {
  const args = ['--max-old-space-size=256', fileURLToPath(import.meta.url), '--child', ...names];
  const { stdout, stderr, signal } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: GIVE_UP_MS });
  const outcomes = stdout.split('\n').filter(Boolean).map(JSON.parse);
  const [name, ...others] = names.slice(outcomes.length);
  if (name === undefined) return outcomes;
  const failure = `the process ended (${signal}): ${/.*(FATAL|Error).*/.exec(stderr)?.[0] ?? ''}`;
  return [...outcomes, { name, ms: Number.NaN, cpuMs: Number.NaN, failure }, ...outcomesOf(others)];
}

const [wanted = '', ...names] = process.argv.slice(2);
if (wanted === '--child') {
  for (const name of names.length > 0 ? names : Object.keys(CASES))
    writeSync(1, `${JSON.stringify(await outcomeOf(name))}\n`);
} else {
  const row = (name, ms, cpu, note = '') =>
    console.log(`${name.padEnd(46)}${ms.padStart(8)}${cpu.padStart(8)}  ${note}`);
  row('refusal', 'ms', 'CPU ms');
  for (const { name, ms, cpuMs, failure } of outcomesOf(
    Object.keys(CASES).filter((each) => new RegExp(wanted).test(each)),
  )) {
    row(name, ms.toFixed(0), cpuMs.toFixed(0), failure ? `FAILED ${failure}` : '');
    if (failure || ms > MOST_MS) process.exitCode = 1;
  }
}
