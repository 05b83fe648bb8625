import { type Command, InvalidArgumentError } from 'commander';
import { RosettaError } from '../../rosetta/error.js';
import { BUILT_IN_FORMATS, type Format } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { type CodecOptions, settingsFrom } from '../../rosetta/options.js';
import { parseContentType } from '../../transports/content-type.js';
import { xmlFlavour } from '../../transports/xml-flavour.js';
import { readInput } from './files.js';
import { inferFormat } from './infer-format.js';
import { addRecordFlags, type RecordFlags, recordOptions } from './record-flags.js';
import { aboutFile, reportUnknown } from './report.js';
import { addSchemaFlags, collect, loadModel, type SchemaFlags } from './schema-flags.js';

/** The flags of every command that reads payloads. */
export interface InputFlags extends SchemaFlags, RecordFlags {
  schema?: string[];
  from?: { format: Format; charset: string | undefined; isExact: boolean };
  charset?: string;
  tolerant?: boolean;
  plain?: boolean;
  utcOffset?: string;
  maxBytes?: number;
  maxDepth?: number;
  maxEntityExpansion?: number;
}

/** What a file can be: a payload, records, or JSON Lines. */
export const FILE_FORMATS: readonly Format[] = [...BUILT_IN_FORMATS, 'record', 'jsonl'];

function parseFrom(text: string): InputFlags['from'] {
  const named = FILE_FORMATS.find((format) => format === text);
  const { format, charset } = named ? { format: named, charset: undefined } : parseContentType(text);
  if (format) return { format, charset, isExact: named !== undefined };
  throw new InvalidArgumentError(`Give ${FILE_FORMATS.join(', ')} or a content type.`);
}

export function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function addInputFlags(command: Command): Command {
  addSchemaFlags(command.option('-s, --schema <file>', 'the schema; may be repeated', collect))
    .option(
      '-f, --from <format>',
      "the input's format or content type, where its name or content leaves doubt",
      parseFrom,
    )
    .option('--charset <name>', "the input's text encoding, where it does not say")
    .option('--tolerant', 'warn of fields that the schema lacks, and leave them out')
    .option('--plain', 'write and read no tags, and refuse what the format lacks')
    .option('--utc-offset <offset>', 'the offset of XML-RPC dates that have none (default: Z)')
    .option('--max-bytes <count>', 'the limit on the size of a payload', parseCount)
    .option('--max-depth <count>', 'the limit on nesting', parseCount)
    .option('--max-entity-expansion <count>', 'the limit on the characters that XML entities expand to', parseCount);
  return addRecordFlags(command);
}

export async function modelFromFlags(flags: InputFlags): Promise<Model | undefined> {
  if (flags.schema) return loadModel(flags.schema, flags);
  const stray = (['root', 'catalog', 'map', 'tolerant'] as const).find((flag) => flags[flag] !== undefined);
  if (stray) throw new RosettaError('config', `--${stray} needs --schema`);
  return undefined;
}

/** The options that hold for reading and for writing. */
export function sharedOptions(flags: InputFlags): CodecOptions {
  const { plain, lossy, utcOffset, maxBytes, maxDepth, maxEntityExpansion } = flags;
  return { ...recordOptions(flags), plain, lossy, utcOffset, limits: { maxBytes, maxDepth, maxEntityExpansion } };
}

export interface Payload {
  readonly bytes: Buffer;
  readonly format: Format;
  readonly options: CodecOptions;
}

export function readingOptions(file: string, flags: InputFlags): CodecOptions {
  return {
    ...sharedOptions(flags),
    charset: flags.charset ?? flags.from?.charset,
    onUnknown: flags.tolerant ? (field) => reportUnknown(file, field) : undefined,
  };
}

export async function readPayload(file: string, flags: InputFlags, model: Model | undefined): Promise<Payload> {
  const options = readingOptions(file, flags);
  const settings = settingsFrom(options);
  const bytes = await readInput(file, settings.limits.maxBytes);
  const format = flags.from?.format ?? aboutFile(file, () => inferFormat(file, bytes));
  const isOpen = format === 'xml' && !flags.from?.isExact;
  return { bytes, format: isOpen ? xmlFlavour(bytes, settings, model) : format, options };
}
