import { ByteQueue, type ByteSource } from '../../byte-queue.js';
import { asPublicError, contractFor } from '../../codec.js';
import { RosettaError } from '../../error.js';
import { describe, Fault, malformed, overLimit } from '../../fault.js';
import type { Schema } from '../../model/schema.js';
import type { Model } from '../../model/types.js';
import { type CodecOptions, settingsFrom } from '../../options.js';
import { layoutOf, type RecordCodec, recordCodec } from './engine.js';
import { type Descriptor, descriptorOf, FRAMINGS, type Framing, RDW_SIZE } from './framing.js';

export interface RecordFileOptions extends CodecOptions {
  /** Default `none`: each record starts where the last one's fields end. */
  framing?: Framing;
}

/** One record of a file. */
export interface Scanned {
  /** Such as `record 3 (from byte 90 of the file)`. */
  readonly place: string;
  readonly value?: unknown;
  readonly errors: readonly RosettaError[];
}

/** The same error, about one of many records. */
export function inRecord({ code, reason, path, file, line, column, cause }: RosettaError, place: string): RosettaError {
  return new RosettaError(code, `${reason}, in ${place}`, { path, file, line, column, cause });
}

/** Reads and writes the records of a file. */
export class RecordFile {
  private readonly codec: RecordCodec;
  private readonly descriptor: Descriptor | undefined;
  private readonly longest: number;
  private readonly isFixed: boolean;

  constructor(model: Model | undefined, { framing = 'none', ...options }: RecordFileOptions, allErrors = false) {
    if (!FRAMINGS.includes(framing)) {
      throw new RosettaError('config', `option framing must be ${FRAMINGS.join(' or ')}, not ${describe(framing)}`);
    }
    const { recordLength = framing === 'fixed' ? 'longest' : 'declared' } = options;
    if (framing === 'fixed' && recordLength !== 'longest') {
      throw new RosettaError('config', 'with the framing fixed, every record has the longest length');
    }
    const { size, unused } = layoutOf(model);
    const settings = { ...settingsFrom({ ...options, recordLength }), allErrors };
    try {
      const { maxBytes } = settings.limits;
      if (size > maxBytes)
        throw overLimit(`a record can have ${size} bytes, and the limit is ${maxBytes} (limits.maxBytes)`);
      this.codec = recordCodec(contractFor(model as Model, settings), settings);
    } catch (error) {
      throw asPublicError(error);
    }
    this.descriptor = descriptorOf(framing);
    this.longest = size;
    this.isFixed = recordLength === 'longest' || (recordLength === 'declared' && !unused);
  }

  /** Goes on after a bad record, as long as the start of the next is known. */
  async *scan(source: ByteSource): AsyncGenerator<Scanned> {
    const queue = new ByteQueue(source);
    try {
      for (let number = 1, hasMoved = true; hasMoved; number++) {
        const { offset } = queue;
        const place = `record ${number} (from byte ${offset} of the file)`;
        let scanned: Scanned;
        try {
          if ((await queue.peek(1)).length === 0) return;
          scanned = { place, value: await this.next(queue), errors: [] };
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          scanned = { place, errors: [error, ...error.others].map((fault) => inRecord(fault.toError(), place)) };
        }
        yield scanned;
        hasMoved = queue.offset > offset;
      }
    } finally {
      await queue.close();
    }
  }

  encode(value: unknown): Uint8Array {
    try {
      const bytes = this.codec.encode(value);
      return this.descriptor ? Buffer.concat([this.descriptor.write(bytes.length), bytes]) : bytes;
    } catch (error) {
      throw asPublicError(error);
    }
  }

  private async next(queue: ByteQueue): Promise<unknown> {
    const { descriptor, codec, longest } = this;
    if (!descriptor && !this.isFixed) {
      const { value, length } = codec.decodeFirst(await queue.peek(longest));
      queue.skip(length);
      return value;
    }
    const start = descriptor ? RDW_SIZE : 0;
    const length = descriptor ? descriptor.read(await queue.peek(RDW_SIZE)) : longest;
    const bytes = (await queue.peek(start + length)).subarray(start);
    if (bytes.length < length) throw malformed(`expected ${length} bytes, but the file ends after ${bytes.length}`);
    queue.skip(start + length);
    return codec.decode(bytes);
  }
}

/** The values in a stream of records, one at a time. The first bad record is an error that gives its number. */
export async function* readRecords<Value>(
  source: ByteSource,
  schema: Schema<Value, unknown>,
  options: RecordFileOptions = {},
): AsyncGenerator<Value> {
  for await (const { value, errors } of new RecordFile(schema?.model, options).scan(source)) {
    if (errors.length > 0) throw errors[0];
    yield value as Value;
  }
}

/** The reverse: the bytes of each record, with its descriptor word if the framing has one. */
export async function* writeRecords<Input>(
  values: AsyncIterable<NoInfer<Input>> | Iterable<NoInfer<Input>>,
  schema: Schema<unknown, Input>,
  options: RecordFileOptions = {},
): AsyncGenerator<Uint8Array> {
  const file = new RecordFile(schema?.model, options);
  let number = 0;
  for await (const value of values) {
    number++;
    yield aboutRecord(`record ${number}`, () => file.encode(value));
  }
}

/** Runs work on one record, so that its errors name the record. */
export function aboutRecord<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RosettaError ? inRecord(error, place) : error;
  }
}
