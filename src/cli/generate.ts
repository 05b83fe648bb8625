import { basename, extname } from 'node:path';
import { Argument, type Command } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import type { Generated } from '../../schemas/generate/generated.js';
import { isWsdl } from '../../schemas/wsdl/define.js';
import type { Plan } from '../services/plan.js';
import { writeOutput } from './files.js';
import { addSchemaFlags, loadFlagged, loadModel, type SchemaFlags } from './schema-flags.js';

export interface GenerateFlags extends SchemaFlags {
  output?: string;
  name?: string;
  plain?: boolean;
}

type Generator = (files: string[], flags: GenerateFlags) => Promise<Generated>;

const stemOf = (file: string): string => basename(file, extname(file));

async function planIn(file: string): Promise<Plan> {
  if (/\.(xsd|wsdl|proto|cpy)$/i.test(file)) {
    throw new RosettaError('config', `${file}: expected a configuration, which has the operations, found a schema`);
  }
  const { readPlan } = await import('../config/index.js');
  return readPlan(file).catch((error) => {
    if (!(error instanceof RosettaError)) throw error;
    // A mistake in the file is bad data, and not a wrong command line.
    const { reason, path, line, column } = error;
    throw new RosettaError('invalid', reason, { file: error.file, path, line, column });
  });
}

const GENERATORS: Record<string, Generator> = {
  async jsonschema(files, flags) {
    const { generateJsonSchema } = await import('../../schemas/generate/json-schema/index.js');
    return generateJsonSchema(await loadModel(files, flags), flags);
  },
  async openapi([file], flags) {
    const { generateOpenApi } = await import('../describe/openapi.js');
    return generateOpenApi(await planIn(file), flags.name ?? stemOf(file));
  },
  async asyncapi([file], flags) {
    const { generateAsyncApi } = await import('../describe/asyncapi.js');
    return generateAsyncApi(await planIn(file), flags.name ?? stemOf(file));
  },
  proto: async (...args) => (await import('./generate-proto.js')).generateLockedProto(...args),
  async ts(files, flags) {
    const { generateTypeScript, schemaName } = await import('../../schemas/generate/typescript/index.js');
    const name = flags.name ?? schemaName(stemOf(files[0].split('?')[0]));
    const schema = await loadFlagged(files, flags);
    if (!isWsdl(schema)) return { text: generateTypeScript(schema.model, name), omissions: [] };
    return (await import('../../schemas/generate/typescript/wsdl.js')).generateWsdlTypeScript(schema.description, name);
  },
  async wsdl([file], flags) {
    const { describeAsWsdl } = await import('../describe/wsdl.js');
    return describeAsWsdl(await planIn(file), flags.name);
  },
  xsd: async (...args) => (await import('./generate-xsd.js')).generateXsdFiles(...args),
};

export function addGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('write a schema in another language')
    .addArgument(new Argument('<language>', 'what to write').choices(Object.keys(GENERATORS)))
    .argument('<sources...>', "the schema's files")
    .option('-o, --output <file>', 'write here in place of standard output')
    .option('--plain', 'jsonschema, xsd: leave out tags and escapes, as the codec option plain does')
    .option('--name <identifier>', 'the schema constant (ts), the title (openapi, asyncapi) or the service (wsdl)');
  addSchemaFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype generate ts pain.001.001.03.xsd -o pain001.ts')
    .action(generate);
}

async function generate(language: string, files: string[], flags: GenerateFlags): Promise<void> {
  const { text, omissions } = await GENERATORS[language](files, flags);
  await writeOutput(flags.output, text);
  for (const { path, reason } of omissions) process.stderr.write(`${files[0]}: ${path}: warning: ${reason}\n`);
}
