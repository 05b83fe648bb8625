import type { Command } from 'commander';
import { findErrors } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import { addInputFlags, type InputFlags, modelFromFlags, readPayload } from './input-flags.js';
import { displayName, inFile, type Outcome, reportError } from './report.js';

export function addValidate(program: Command, outcome: Outcome): void {
  const command = program
    .command('validate')
    .description('list every error in payloads of any format')
    .argument('<files...>', 'the payloads, or - for standard input');
  addInputFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype validate inbox/*.xml --schema payment.xsd')
    .action(async (files: string[], flags: InputFlags) => {
      const model = await modelFromFlags(flags);
      if (!model) throw new RosettaError('config', 'validate needs --schema');
      for (const file of files) {
        const errors = await errorsIn(file, flags, model);
        for (const error of errors) reportError(inFile(error, file));
        if (errors.length > 0) outcome.hasFailed = true;
        else process.stdout.write(`${displayName(file)}: valid\n`);
      }
    });
}

// A file that cannot be read does not keep the others from being checked.
async function errorsIn(file: string, flags: InputFlags, model: Model): Promise<RosettaError[]> {
  try {
    const { bytes, format, options } = await readPayload(file, flags, model);
    return findErrors(format, model, bytes, options);
  } catch (error) {
    if (error instanceof RosettaError && error.code !== 'config') return [error];
    throw error;
  }
}
