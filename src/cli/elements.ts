import { resolve } from 'node:path';
import { codecFor } from '../../rosetta/codec.js';
import type { Scanned } from '../../rosetta/engines/record/stream.js';
import { assembled } from '../../rosetta/engines/xml/stream/index.js';
import { itemModel, restModel } from '../../rosetta/engines/xml/stream/part-models.js';
import { ElementScan } from '../../rosetta/engines/xml/stream/scan.js';
import { Selection } from '../../rosetta/engines/xml/stream/selection.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { type CodecOptions, settingsFrom } from '../../rosetta/options.js';
import { readChunks, readInput, writeOutput } from './files.js';
import { formatByExtension } from './infer-format.js';
import { type InputFlags, readingOptions } from './input-flags.js';
import { converted, payloadsIn, type Series } from './many-payloads.js';
import { aboutFile, inFile, reportError } from './report.js';

export interface ElementFlags extends InputFlags {
  each?: string;
  rest?: string;
}

type ConvertFlags = ElementFlags & { to: Format; output?: string };

export const EACH_FLAG = ['--each <element>', 'stream XML of any size by this repeating element'] as const;

const isXml = (file: string, series: Series | undefined, { from }: InputFlags): boolean =>
  series === undefined && (from?.format ?? formatByExtension(file) ?? 'xml') === 'xml';

export async function* errorsInElements(
  file: string,
  series: Series | undefined,
  flags: ElementFlags,
  model: Model,
): AsyncGenerator<RosettaError> {
  if (!isXml(file, series, flags)) throw new RosettaError('config', 'validate --each takes only XML');
  const settings = { ...settingsFrom(readingOptions(file, flags)), allErrors: true };
  const scan = new ElementScan(model, new Selection(model, flags.each as string), settings);
  for await (const { errors } of scan.scan(readChunks(file))) yield* errors;
}

/** From XML to a line of JSON for each element and a file for the rest, or back. */
export function convertedElements(
  file: string,
  series: Series | undefined,
  flags: ConvertFlags,
  model: Model | undefined,
  writing: CodecOptions,
): AsyncIterable<Uint8Array> {
  const { each, rest, to, output = '-' } = flags;
  if (each === undefined) throw new RosettaError('config', '--rest needs --each');
  const selection = new Selection(model, each);
  const others = to === 'jsonl' ? [file, output].filter((other, index) => other !== '-' || index > 0) : [file];
  if (rest !== undefined && others.some((other) => resolve(other) === resolve(rest))) {
    throw new RosettaError('config', '--rest needs a file of its own');
  }
  if (to === 'jsonl' && isXml(file, series, flags)) return toLines(file, flags, model as Model, selection, writing);
  if (to !== 'xml' || series !== 'jsonl') {
    throw new RosettaError('config', '--each converts xml to jsonl, or jsonl to xml');
  }
  if (rest === undefined) throw new RosettaError('config', 'give --rest FILE, the document around the elements');
  return fromLines(file, rest, flags, model as Model, selection, writing);
}

async function* toLines(
  file: string,
  flags: ElementFlags,
  model: Model,
  selection: Selection,
  writing: CodecOptions,
): AsyncGenerator<Uint8Array> {
  const scan = new ElementScan(model, selection, settingsFrom(readingOptions(file, flags)));
  async function* items(): AsyncGenerator<Scanned> {
    let number = 0;
    for await (const { value, errors } of scan.scan(readChunks(file)))
      yield { place: `element ${++number}`, value, errors };
  }
  yield* converted(items(), 'jsonl', itemModel(model, selection), writing, undefined);
  if (flags.rest !== undefined) {
    await writeOutput(flags.rest, codecFor('json', restModel(model, selection), writing).encode(scan.rest));
    return;
  }
  const warning = `warning: all but ${flags.each} is valid and was left out; --rest FILE keeps it`;
  reportError(inFile(new RosettaError('unsupported', warning), file));
}

async function* fromLines(
  file: string,
  restFile: string,
  flags: ElementFlags,
  model: Model,
  selection: Selection,
  writing: CodecOptions,
): AsyncGenerator<Uint8Array> {
  const options = readingOptions(restFile, flags);
  const bytes = await readInput(restFile, settingsFrom(options).limits.maxBytes);
  const rest = aboutFile(restFile, () => codecFor('json', restModel(model, selection), options).decode(bytes));
  async function* items(): AsyncGenerator<unknown> {
    for await (const { value, errors } of payloadsIn(file, 'jsonl', flags, itemModel(model, selection))) {
      if (errors.length > 0) throw errors[0];
      yield value;
    }
  }
  yield* assembled(items(), model, selection, rest, writing);
}
