import type { Command } from 'commander';
import type { BuiltInFormat } from '../../rosetta/formats.js';
import { formatsOption } from './format-flag.js';
import type { Outcome } from './report.js';
import { addSchemaFlags, loadModel, type SchemaFlags } from './schema-flags.js';

interface DiffFlags extends SchemaFlags {
  format?: BuiltInFormat[];
  tolerant?: boolean;
  json?: boolean;
}

export function addDiff(program: Command, outcome: Outcome): void {
  const command = program
    .command('diff')
    .description('list the changes between two schemas, and fail if any breaks old readers or old writers')
    .argument('<old>', 'the schema in use')
    .argument('<new>', 'the schema that is to replace it')
    .addOption(formatsOption())
    .option('--tolerant', 'readers pass over fields that they do not know, as with onUnknown')
    .option('--json', 'write JSON in place of text');
  addSchemaFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype diff v1/payment.xsd v2/payment.xsd --format xml')
    .action(async (oldFile: string, newFile: string, flags: DiffFlags) => {
      const { diffModels, formatsOf, isBreaking } = await import('../../schemas/diff/index.js');
      const { diffReport } = await import('../../schemas/diff/report.js');
      const [old, now] = [await loadModel([oldFile], flags), await loadModel([newFile], flags)];
      const { format: formats = formatsOf(old, now), tolerant, json } = flags;
      const changes = diffModels(old, now, { formats, tolerant });
      process.stdout.write(json ? `${JSON.stringify({ changes }, undefined, 2)}\n` : diffReport(changes, formats));
      if (changes.some(isBreaking)) outcome.hasFailed = true;
    });
}
