import type { Command } from 'commander';
import { findErrors } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Model } from '../../rosetta/model/types.js';
import { EACH_FLAG, type ElementFlags, errorsInElements } from './elements.js';
import { addInputFlags, modelFromFlags, readPayload } from './input-flags.js';
import { payloadsIn, seriesOf } from './many-payloads.js';
import { displayName, inFile, type Outcome, reportError } from './report.js';

export function addValidate(program: Command, outcome: Outcome): void {
  const command = program
    .command('validate')
    .description('list every error in payloads of any format')
    .argument('<files...>', 'the payloads, or - for standard input')
    .option(...EACH_FLAG);
  addInputFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype validate inbox/*.xml --schema payment.xsd')
    .action(async (files: string[], flags: ElementFlags) => {
      const model = await modelFromFlags(flags);
      if (!model) throw new RosettaError('config', 'validate needs --schema');
      for (const file of files) {
        let isValid = true;
        for await (const error of errorsIn(file, flags, model)) {
          reportError(inFile(error, file));
          isValid = false;
        }
        if (isValid) process.stdout.write(`${displayName(file)}: valid\n`);
        else outcome.hasFailed = true;
      }
    });
}

// A file that cannot be read does not keep the others from being checked.
async function* errorsIn(file: string, flags: ElementFlags, model: Model): AsyncGenerator<RosettaError> {
  try {
    const series = seriesOf(file, flags, model);
    if (flags.each !== undefined) yield* errorsInElements(file, series, flags, model);
    else if (series) {
      for await (const { errors } of payloadsIn(file, series, flags, model, true)) yield* errors;
    } else {
      const { bytes, format, options } = await readPayload(file, flags, model);
      yield* findErrors(format, model, bytes, options);
    }
  } catch (error) {
    if (!(error instanceof RosettaError) || error.code === 'config') throw error;
    yield error;
  }
}
