import { fileURLToPath } from 'node:url';
import { RosettaError } from '../../rosetta/error.js';
import { describe } from '../../rosetta/fault.js';
import { BUILT_IN_FORMATS, engineFor, type Format } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { randomValues } from '../../schemas/random/index.js';
import { type FixtureFiles, findFixtures } from './discover.js';
import { loadFixture } from './fixture.js';
import { FixtureRun } from './fixture-run.js';
import { Pairs } from './pairs.js';
import { problemOf } from './problems.js';
import { type ConformanceReport, type FixtureResult, hasFailed, type Problem, type SampleResult } from './results.js';

export interface ConformOptions {
  /** Default: the built-in formats. Add the name of a registered engine to test it. */
  formats?: readonly Format[];
  /** Writes the expected bytes instead of comparing with them. */
  update?: boolean;
  /** How many values to generate for each fixture. Default 0. */
  random?: number;
  /** Default 1. */
  seed?: number;
  /** Called after each sample. */
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly done: number;
  readonly total: number;
  readonly fixture: string;
}

type Plan = Required<Omit<ConformOptions, 'onProgress'>>;

const ANY_VALUE: Model = { root: { kind: 'any' }, types: {} };

/** Runs a fixture, or a tree of them. A failure is in the report; it throws only when there is nothing to run. */
export async function conform(folder: string | URL, options: ConformOptions = {}): Promise<ConformanceReport> {
  const plan = planFrom(options);
  const found = findFixtures(folder instanceof URL ? fileURLToPath(folder) : folder);
  const sizeOf = ({ valid, invalid }: FixtureFiles): number => valid.size + invalid.length + plan.random;
  const total = found.reduce((sum, files) => sum + sizeOf(files), 0);
  const fixtures: FixtureResult[] = [];
  let before = 0;
  for (const files of found) {
    const advance = (count: number): void => options.onProgress?.({ done: before + count, total, fixture: files.name });
    fixtures.push(await runFixture(files, plan, advance));
    before += sizeOf(files);
  }
  const passed = !fixtures.some(({ samples }) => samples.some(hasFailed));
  return { passed, formats: plan.formats, ...(plan.random > 0 && { seed: plan.seed }), fixtures };
}

function planFrom(options: ConformOptions): Plan {
  const { formats = BUILT_IN_FORMATS, update = false, random = 0, seed = 1, onProgress: _, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw misuse(`unknown option "${unknown}"; there are formats, update, random, seed, onProgress`);
  for (const [name, value] of Object.entries({ random, seed })) {
    if (!Number.isSafeInteger(value) || value < 0)
      throw misuse(`${name} must be a whole number, not ${describe(value)}`);
  }
  if (!Array.isArray(formats) || formats.length === 0) throw misuse('formats must be a list of at least one format');
  for (const format of formats) engineFor(format);
  return { formats: [...new Set<Format>(formats)], update, random, seed };
}

const misuse = (reason: string): RosettaError => new RosettaError('config', `conform: ${reason}`);

async function runFixture(files: FixtureFiles, plan: Plan, advance: (count: number) => void): Promise<FixtureResult> {
  const { formats, update, random: count, seed } = plan;
  const pairs = new Pairs(formats);
  const samples: SampleResult[] = [];
  const result = { name: files.name, samples, matrix: pairs.matrix };

  /** An error counts against the sample of this name, and the run goes on. */
  async function guarded<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      samples.push({ name, problems: [problemOf('', error)] });
      return undefined;
    }
  }

  async function check(name: string, work: () => Problem[] | Promise<Problem[]>): Promise<void> {
    const problems = await guarded(name, work);
    if (problems) samples.push({ name, problems });
    advance(samples.length);
  }

  const fixture = await guarded('fixture', () => loadFixture(files));
  if (!fixture) return { ...result, updated: [] };
  const run = new FixtureRun(fixture, formats, pairs);
  for (const [name, spellings] of files.valid) await check(`valid/${name}`, () => run.valid(name, spellings, update));
  for (const name of files.invalid) await check(`invalid/${name}`, () => run.invalid(name));
  const values =
    count === 0 ? [] : await guarded('random', () => randomValues(fixture.model ?? ANY_VALUE, { seed, count }));
  for (const [index, value] of (values ?? []).entries()) {
    await check(`random/${index + 1}`, () => pairs.cross(fixture, value).problems);
  }
  return { ...result, updated: run.updated };
}
