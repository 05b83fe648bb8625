import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { EngineDefinition } from '../../rosetta/engines/custom.js';
import { RosettaError } from '../../rosetta/error.js';
import { BUILT_IN_FORMATS, registerEngine } from '../../rosetta/formats.js';
import type { Progress } from '../testing/conform.js';
import { writeOutput } from './files.js';
import { parseCount } from './input-flags.js';
import { aboutFile, type Outcome } from './report.js';
import { collect } from './schema-flags.js';

interface ConformFlags {
  formats?: string[];
  engine?: string[];
  update?: boolean;
  random?: number;
  seed?: number;
  junit?: string;
  json?: string;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

export function addConform(program: Command, outcome: Outcome): void {
  program
    .command('conform')
    .description('send the samples of fixtures through every pair of formats')
    .argument('<folder>', 'a fixture, or a tree of them')
    .option('--formats <list>', 'only these formats, with commas between', (list) => list.split(','))
    .option('--engine <module>', 'also test the engine that this module exports by default; may be repeated', collect)
    .option('--update', 'write the expected bytes instead of comparing with them')
    .option('--random <count>', 'also send this many values generated from each schema', parseCount)
    .option('--seed <number>', 'the seed of those values (default: 1)', parseCount)
    .option('--junit <file>', 'write a JUnit report; - for standard output')
    .option('--json <file>', 'write a JSON report; - for standard output')
    .addHelpText('after', '\nExample:\n  rosettatype conform fixtures --random 100 --junit conformance.xml')
    .action(async (folder: string, flags: ConformFlags) => {
      const { update, random, seed, junit, json } = flags;
      if (seed !== undefined && random === undefined) throw new RosettaError('config', '--seed needs --random');
      if (junit !== undefined && junit === json)
        throw new RosettaError('config', '--junit and --json need a file each');
      const { conform, junitReport, textReport } = await import('../testing/index.js');
      const formats = [...(flags.formats ?? BUILT_IN_FORMATS), ...(await registerEngines(flags.engine))];
      const hasBar = process.stderr.isTTY && process.env.TERM !== 'dumb';
      const report = await conform(folder, { formats, update, random, seed, onProgress: hasBar ? drawBar : undefined });
      if (hasBar) process.stderr.write(CLEAR_LINE);
      (junit === '-' || json === '-' ? process.stderr : process.stdout).write(textReport(report));
      if (junit !== undefined) await writeOutput(junit, junitReport(report));
      if (json !== undefined) await writeOutput(json, `${JSON.stringify(report, undefined, 2)}\n`);
      if (!report.passed) outcome.hasFailed = true;
    });
}

async function registerEngines(files: readonly string[] = []): Promise<string[]> {
  const { defaultExportOf } = await import('../testing/sample-files.js');
  const names: string[] = [];
  for (const file of files) {
    const definition = (await defaultExportOf(resolve(file))) as EngineDefinition;
    aboutFile(file, () => registerEngine(definition));
    names.push(definition.name);
  }
  return names;
}

function drawBar({ done, total, fixture }: Progress): void {
  const bar = '#'.repeat(Math.floor((done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  // A line that wraps could not be drawn over.
  process.stderr.write(
    CLEAR_LINE + `[${bar}] ${done}/${total} ${fixture}`.slice(0, (process.stderr.columns || 80) - 1),
  );
}
