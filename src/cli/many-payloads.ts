import { extname } from 'node:path';
import { codecFor, findErrors } from '../../rosetta/codec.js';
import { aboutRecord, inRecord, RecordFile, type Scanned } from '../../rosetta/engines/record/stream.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { Model } from '../../rosetta/model/types.js';
import { type CodecOptions, settingsFrom } from '../../rosetta/options.js';
import { readChunks } from './files.js';
import { formatByExtension } from './infer-format.js';
import { type InputFlags, readingOptions, readPayload } from './input-flags.js';
import { inUtf8, jsonTexts } from './json-lines.js';

/** A file that holds a payload after another: records, JSON Lines, or JSON that may turn out to be lines. */
export type Series = 'record' | 'jsonl' | 'json';

const BATCH_BYTES = 64 * 1024;
const NEWLINE = Buffer.from('\n');

/** With a copybook, a file whose name says nothing else holds records, or JSON if records are to be written. */
export function seriesOf(
  file: string,
  { from }: InputFlags,
  model: Model | undefined,
  to?: Format,
): Series | undefined {
  const byName = /^\.(jsonl|ndjson)$/i.test(extname(file)) ? 'jsonl' : formatByExtension(file);
  const format = from?.format ?? byName ?? (model?.record && (to === 'record' ? 'json' : 'record'));
  if (format === 'record' || format === 'jsonl') return format as Series;
  return format === 'json' && model?.record ? 'json' : undefined;
}

/** The payloads of a file, one at a time. With `allErrors`, each has every error that it has, and not the first. */
export async function* payloadsIn(
  file: string,
  series: Series | undefined,
  flags: InputFlags,
  model: Model | undefined,
  allErrors = false,
): AsyncGenerator<Scanned> {
  if (series === undefined) {
    const { bytes, format, options } = await readPayload(file, flags, model);
    yield { place: 'record 1', value: codecFor(format, model, options).decode(bytes), errors: [] };
    return;
  }
  const options = readingOptions(file, flags);
  if (series === 'record') {
    yield* new RecordFile(model, { ...options, framing: flags.framing }, allErrors).scan(readChunks(file));
    return;
  }
  let firstLine = 1;
  const warn = options.onUnknown;
  const onUnknown: typeof warn = warn && ((field) => warn({ ...field, line: firstLine + (field.line ?? 1) - 1 }));
  const perLine: CodecOptions = { ...options, charset: 'UTF-8', onUnknown };
  const { decode } = codecFor('json', model, perLine);
  let number = 0;
  for await (const { bytes, line } of jsonTexts(
    inUtf8(readChunks(file), options.charset),
    settingsFrom(options).limits.maxBytes,
    series === 'json',
  )) {
    firstLine = line;
    const place = `record ${++number}`;
    let scanned: Scanned;
    try {
      scanned = { place: `${place} (line ${line})`, value: decode(bytes), errors: [] };
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      const errors = allErrors && model ? findErrors('json', model, bytes, perLine) : [error];
      scanned = { place, errors: errors.map((each) => inRecord(fromLine(each, line), place)) };
    }
    yield scanned;
  }
}

function fromLine({ code, reason, path, line = 1, column, cause }: RosettaError, first: number): RosettaError {
  return new RosettaError(code, reason, { path, line: first + line - 1, column: column ?? 1, cause });
}

/** Writes payloads as records or as lines of JSON, or the only one in any other format. */
export async function* converted(
  payloads: AsyncIterable<Scanned>,
  to: Format,
  model: Model | undefined,
  options: CodecOptions,
  framing: InputFlags['framing'],
): AsyncGenerator<Uint8Array> {
  const isLines = to === 'json' || to === 'jsonl';
  const writer =
    to === 'record'
      ? new RecordFile(model, { ...options, framing })
      : codecFor(isLines ? 'json' : to, model, { ...options, pretty: options.pretty && to !== 'jsonl' });
  const holdsOne = !isLines && to !== 'record';
  const notOne = (found: string): RosettaError =>
    new RosettaError('unsupported', `it has ${found} records, and ${to} holds one; convert it to jsonl`);
  let batch: Uint8Array[] = [];
  let size = 0;
  for await (const { place, value, errors } of payloads) {
    if (errors.length > 0) throw errors[0];
    if (holdsOne && batch.length > 0) throw notOne('several');
    const bytes = aboutRecord(place, () => writer.encode(value));
    batch.push(...(isLines ? [bytes, NEWLINE] : [bytes]));
    size += bytes.length;
    if (holdsOne || size < BATCH_BYTES) continue;
    yield Buffer.concat(batch);
    [batch, size] = [[], 0];
  }
  if (holdsOne && batch.length === 0) throw notOne('no');
  yield Buffer.concat(batch);
}
