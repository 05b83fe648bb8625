import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import { addCall } from './call.js';
import { addCheck } from './check.js';
import { addConform } from './conform.js';
import { addConvert } from './convert.js';
import { addDeadLetters } from './dead-letters.js';
import { addDiff } from './diff.js';
import { addExplain } from './explain.js';
import { addGenerate } from './generate.js';
import { EXIT, type Outcome, reportError } from './report.js';
import { addServe } from './serve.js';
import { addValidate } from './validate.js';

/** Runs a command line, and gives its exit code. */
export async function run(args: readonly string[]): Promise<number> {
  const { version } = createRequire(import.meta.url)('rosettatype/package.json') as { version: string };
  const program = new Command('rosettatype')
    .description('Moves a payload between JSON, MessagePack, Protobuf, XML, XML-RPC and SOAP without changing it.')
    .version(version)
    .showHelpAfterError('(add --help for the usage)')
    .addHelpText('after', '\nExit codes: 0 success, 1 bad data, 2 a wrong command line.')
    .exitOverride();
  const outcome: Outcome = { hasFailed: false };
  for (const add of [
    addConvert,
    addValidate,
    addGenerate,
    addExplain,
    addDiff,
    addConform,
    addServe,
    addCall,
    addCheck,
    addDeadLetters,
  ])
    add(program, outcome);
  try {
    await program.parseAsync(args, { from: 'user' });
    return outcome.hasFailed ? EXIT.badData : EXIT.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.wrongUsage;
    if (!(error instanceof RosettaError)) throw error;
    reportError(error);
    return error.code === 'config' ? EXIT.wrongUsage : EXIT.badData;
  }
}
