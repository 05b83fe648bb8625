import type { Command } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import { type Outcome, reportError } from './report.js';

export const CONFIG_ARGUMENT = ['<config>', 'a YAML or JSON configuration, or an elemenope.xml'] as const;

/** A mistake in a configuration file is bad data, though its code is that of a wrong command line. */
export async function orReport<Result>(work: Promise<Result>, outcome: Outcome): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    reportError(error);
    outcome.hasFailed = true;
    return undefined;
  }
}

export function addCheck(program: Command, outcome: Outcome): void {
  program
    .command('check')
    .description('list every mistake in a configuration, without starting it')
    .argument(...CONFIG_ARGUMENT)
    .option('--graph', 'print a Mermaid picture of the services and their failover')
    .action((file: string, flags: { graph?: boolean }) => check(file, flags.graph, outcome));
}

async function check(file: string, wantsGraph: boolean | undefined, outcome: Outcome): Promise<void> {
  const [{ readPlan }, { graphOf }] = await Promise.all([import('../config/index.js'), import('../config/graph.js')]);
  const plan = await orReport(readPlan(file, { triesSettings: true }), outcome);
  if (!plan) return;
  for (const warning of plan.warnings) process.stderr.write(`warning: ${warning}\n`);
  const count = (items: readonly unknown[], noun: string): string =>
    `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
  const services = plan.groups.flatMap((group) => group.services);
  const operations = plan.groups.flatMap((group) => group.operations);
  const summary = `${file}: valid, with ${count(services, 'service')} and ${count(operations, 'operation')}\n`;
  process.stdout.write(wantsGraph ? graphOf(plan) : summary);
}
