import { type Command, Option } from 'commander';
import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { BUILT_IN_FORMATS, type BuiltInFormat, engineFor } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { withDelivery } from '../../transports/errors.js';
import type { UntypedOperations } from '../services/operation.js';
import { CONFIG_ARGUMENT, orReport } from './check.js';
import { writeOutput } from './files.js';
import {
  addInputFlags,
  type InputFlags,
  modelFromFlags,
  parseCount,
  readPayload,
  sharedOptions,
} from './input-flags.js';
import { aboutFile, type Outcome } from './report.js';
import { collectPairs } from './schema-flags.js';

interface CallFlags extends InputFlags {
  to: BuiltInFormat;
  output?: string;
  pretty?: boolean;
  send?: boolean;
  serve?: boolean;
  group?: string;
  id?: string;
  header?: Record<string, string>;
  timeout?: number;
}

type CallArguments = [config: string, service: string, operation: string, file: string | undefined, flags: CallFlags];

export function addCall(program: Command, outcome: Outcome): void {
  const command = program
    .command('call')
    .description('call an operation through a service, and print the reply')
    .argument(...CONFIG_ARGUMENT)
    .argument('<service>')
    .argument('<operation>')
    .argument('[file]', 'the input, or - for standard input')
    .addOption(new Option('-t, --to <format>', 'the format to print').choices(BUILT_IN_FORMATS).default('json'))
    .option('-o, --output <file>', 'write here in place of standard output')
    .option('--pretty', 'indent a text format')
    .option('--send', 'wait only until the transport has accepted the message')
    .option('--serve', 'start every broker, and not only those of direct services')
    .option('--group <name>', 'the initialization group, where several have the service')
    .option('--id <id>', 'the message id')
    .option('--header <name=value>', 'a header; may be repeated', collectPairs('first'))
    .option('--timeout <milliseconds>', "for each try, in place of the dispatcher's", parseCount);
  addInputFlags(command)
    .addHelpText('after', '\nExample:\n  rosettatype call app.yaml orders place order.json --pretty')
    .action((...args: CallArguments) => call(args, outcome));
}

async function call([config, service, operation, file, flags]: CallArguments, outcome: Outcome): Promise<void> {
  if (!engineFor(flags.to).isText && (flags.output ?? '-') === '-' && process.stdout.isTTY) {
    throw new RosettaError('config', `${flags.to} is binary; give -o FILE, or a pipe`);
  }
  const [{ readPlan }, { callerPlan, callerSignatures, findService }, { runPlan }] = await Promise.all([
    import('../config/index.js'),
    import('../config/caller-plan.js'),
    import('../services/app.js'),
  ]);
  const plan = await orReport(readPlan(config), outcome);
  if (!plan) return;
  const target = findService(plan, service, flags.group);
  const signature = callerSignatures(target).get(operation);
  const input = file === undefined ? undefined : await readInput(file, flags, signature?.input);

  const app = await orReport(runPlan(callerPlan(plan, target.group, flags.serve === true)), outcome);
  if (!app) return;
  try {
    const dispatcher = app.group(target.group.name).dispatcher<UntypedOperations>(service);
    const options = { id: flags.id, headers: flags.header, timeout: flags.timeout };
    if (flags.send) await dispatcher.send(operation, input, options);
    else await printReply(await dispatcher.dispatch(operation, input, options), signature?.output, flags);
  } catch (error) {
    if (!(error instanceof RosettaError) || !error.delivery) throw error;
    process.stderr.write(`rosettatype: ${error.code} (delivery: ${error.delivery}): ${error.message}\n`);
    outcome.hasFailed = true;
  } finally {
    await app.stop();
  }
}

async function readInput(file: string, flags: CallFlags, declared: Model | undefined): Promise<unknown> {
  const model = flags.schema || !declared ? await modelFromFlags(flags) : declared;
  const { bytes, format, options } = await readPayload(file, flags, model);
  return aboutFile(file, () => codecFor(format, model, options).decode(bytes));
}

async function printReply(reply: unknown, model: Model | undefined, flags: CallFlags): Promise<void> {
  if (reply === undefined && !model) return;
  const { to, pretty, output } = flags;
  let bytes: Uint8Array;
  try {
    bytes = codecFor(to, model, { ...sharedOptions(flags), pretty }).encode(reply);
  } catch (error) {
    // The operation has run, and whoever sees the failure must not think that it is safe to repeat.
    throw error instanceof RosettaError ? withDelivery(error, 'handled') : error;
  }
  const needsNewline = engineFor(to).isText && bytes.at(-1) !== 0x0a;
  await writeOutput(output, needsNewline ? Buffer.concat([bytes, Buffer.from('\n')]) : bytes);
}
