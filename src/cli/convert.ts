import { type Command, Option } from 'commander';
import { codecFor } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { engineFor, type Format } from '../../rosetta/formats.js';
import type { CodecOptions } from '../../rosetta/options.js';
import { convertedElements, EACH_FLAG, type ElementFlags } from './elements.js';
import { writeOutput } from './files.js';
import { addInputFlags, FILE_FORMATS, modelFromFlags, readPayload, sharedOptions } from './input-flags.js';
import { converted, payloadsIn, seriesOf } from './many-payloads.js';
import { aboutFile, inFile } from './report.js';
import { collectPairs } from './schema-flags.js';

interface ConvertFlags
  extends ElementFlags,
    Pick<CodecOptions, 'pretty' | 'dialect' | 'soapVersion' | 'schemaLocation'> {
  to: Format;
  output?: string;
  prefix?: Record<string, string>;
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write a payload in another format')
    .argument('<file>', 'the payload, or - for standard input')
    .addOption(new Option('-t, --to <format>', 'the format to write').choices(FILE_FORMATS).makeOptionMandatory())
    .option('-o, --output <file>', 'write here in place of standard output')
    .option('--pretty', 'indent a text format')
    .option(...EACH_FLAG)
    .option('--rest <file>', 'with --each: the JSON file that holds the rest of the document');
  addInputFlags(command)
    .option('--prefix <prefix=uri>', 'a preferred XML prefix; may be repeated', collectPairs('first'))
    .option('--schema-location <location>', 'write xsi:schemaLocation')
    .addOption(new Option('--dialect <name>', 'the XML-RPC dialect to write').choices(['common', 'apache', 'standard']))
    .addOption(new Option('--soap-version <version>', 'the SOAP version to write').choices(['1.1', '1.2']))
    .addHelpText(
      'after',
      '\nExamples:\n  rosettatype convert payment.xml --schema payment.xsd --to json --pretty\n  rosettatype convert big.xml --schema camt.053.xsd --each Ntry --to jsonl --rest header.json',
    )
    .action(convert);
}

async function convert(file: string, flags: ConvertFlags): Promise<void> {
  const { to, output, pretty, dialect, soapVersion, schemaLocation, prefix: prefixes } = flags;
  const { isText } = engineFor(to === 'jsonl' ? 'json' : to);
  const isToTerminal = (output ?? '-') === '-' && process.stdout.isTTY;
  if (isToTerminal && !isText) throw new RosettaError('config', `${to} is binary; give -o FILE, or a pipe`);

  const model = await modelFromFlags(flags);
  const writing = { ...sharedOptions(flags), pretty, dialect, soapVersion, schemaLocation, prefixes };
  const series = seriesOf(file, flags, model, to);
  const isEach = flags.each !== undefined || flags.rest !== undefined;
  if (isEach || series || to === 'record' || to === 'jsonl') {
    const chunks = isEach
      ? convertedElements(file, series, flags, model, writing)
      : converted(payloadsIn(file, series, flags, model), to, model, writing, flags.framing);
    return writeOutput(output, chunks).catch((error: unknown) => {
      throw error instanceof RosettaError ? inFile(error, file) : error;
    });
  }
  const writer = codecFor(to, model, writing);
  const { bytes, format, options } = await readPayload(file, flags, model);
  const written = aboutFile(file, () => writer.encode(codecFor(format, model, options).decode(bytes)));
  const needsNewline = isText && (pretty || isToTerminal) && written.at(-1) !== 0x0a;
  await writeOutput(output, needsNewline ? Buffer.concat([written, Buffer.from('\n')]) : written);
}
