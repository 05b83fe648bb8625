import { basename, extname } from 'node:path';
import { Argument, type Command } from 'commander';
import { writeOutput } from './files.js';
import { addSchemaFlags, loadModel, type SchemaFlags } from './schema-flags.js';

interface GenerateFlags extends SchemaFlags {
  output?: string;
  name?: string;
}

export function addGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('write a schema in another language')
    .addArgument(new Argument('<language>', 'what to write').choices(['ts']))
    .argument('<schemas...>', "the schema's files")
    .option('-o, --output <file>', 'write here in place of standard output')
    .option('--name <identifier>', 'the name of the schema constant (default: from the first file)');
  addSchemaFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype generate ts pain.001.001.03.xsd -o pain001.ts')
    .action(generate);
}

async function generate(_language: string, files: string[], flags: GenerateFlags): Promise<void> {
  const model = await loadModel(files, flags);
  const { generateTypeScript, schemaName } = await import('../../schemas/generate/typescript/index.js');
  const name = flags.name ?? schemaName(basename(files[0], extname(files[0])));
  await writeOutput(flags.output, generateTypeScript(model, name));
}
