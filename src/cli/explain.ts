import { type Command, Option } from 'commander';
import { BUILT_IN_FORMATS, type BuiltInFormat } from '../../rosetta/formats.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { formatsOption } from './format-flag.js';
import { addSchemaFlags, loadModel, type SchemaFlags } from './schema-flags.js';

interface ExplainFlags extends SchemaFlags, Pick<CodecOptions, 'dialect'> {
  format?: BuiltInFormat[];
  json?: boolean;
}

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('show what each format does with each field of a schema')
    .argument('<sources...>', "the schema's files")
    .addOption(formatsOption())
    .addOption(new Option('--dialect <name>', 'the dialect of XML-RPC').choices(['common', 'apache', 'standard']))
    .option('--json', 'write JSON in place of a table');
  addSchemaFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype explain payment.xsd --format json,protobuf')
    .action(explain);
}

async function explain(files: string[], flags: ExplainFlags): Promise<void> {
  const { explainModel } = await import('../../schemas/explain/index.js');
  const { explanationTable } = await import('../../schemas/explain/table.js');
  const { format: formats = BUILT_IN_FORMATS, dialect, json } = flags;
  const types = explainModel(await loadModel(files, flags), { formats, dialect });
  process.stdout.write(json ? `${JSON.stringify({ types }, undefined, 2)}\n` : explanationTable(types, formats));
}
