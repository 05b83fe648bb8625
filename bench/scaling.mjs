// npm run bench:scaling [-- PATTERN]: how processor time and peak memory grow when an input grows tenfold.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { cpuMs, sink } from './measure.mjs';
import { CASES } from './scaling-cases.mjs';

const ROUNDS = 3;
/** Caches and the garbage collector favour the smaller input. Quadratic work would show as 100. */
const MOST_GROWTH = 20;
/** Below this, a difference in peak memory is noise. */
const LEAST_MEGABYTES = 4;

/** In a process of its own, whose peak memory is this work's. */
async function measureHere(name, factor) {
  const { size, prepare } = CASES[name];
  await (await prepare(size / 10))();
  const work = await prepare(size * factor);
  globalThis.gc();
  const before = process.memoryUsage.rss();
  let megabytes;
  let ms = Number.POSITIVE_INFINITY;
  for (let round = 0; round < ROUNDS; round++) {
    const start = cpuMs();
    sink.last = await work();
    ms = Math.min(ms, cpuMs() - start);
    megabytes ??= Math.max(LEAST_MEGABYTES, (process.resourceUsage().maxRSS * 1024 - before) / 1e6);
  }
  return { ms, megabytes };
}

function measure(name, factor) {
  const args = ['--expose-gc', fileURLToPath(import.meta.url), name, String(factor)];
  return JSON.parse(execFileSync(process.execPath, args));
}

const row = (name, ...figures) => console.log(name.padEnd(38) + figures.map((each) => each.padStart(10)).join(''));

const [wanted = '', factor] = process.argv.slice(2);
if (factor) console.log(JSON.stringify(await measureHere(wanted, Number(factor))));
else {
  row('input', 'ms', 'ms at 10x', 'growth', 'MB', 'MB at 10x', 'growth');
  for (const name of Object.keys(CASES).filter((each) => new RegExp(wanted, 'i').test(each))) {
    const [small, large] = [measure(name, 1), measure(name, 10)];
    const figures = ['ms', 'megabytes'].flatMap((key) => [small[key], large[key], large[key] / small[key]]);
    row(name, ...figures.map((figure) => figure.toFixed(1)));
    if (Math.max(figures[2], figures[5]) > MOST_GROWTH) process.exitCode = 1;
  }
}
