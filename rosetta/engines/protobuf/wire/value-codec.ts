import type { WireReader } from './reader.js';
import type { WireWriter } from './writer.js';

/** Writes one value of a Protobuf type, after its tag. */
export interface ValueWriter {
  readonly wireType: number;
  write(writer: WireWriter, value: unknown): void;
  /** Whether proto3 leaves the value out of a field without presence. A message is never left out. */
  isDefault?(value: unknown): boolean;
}

/**
 * Reads one value of a Protobuf type, after its tag. A message may come in several parts that merge,
 * so it stays a draft until the message around it has ended.
 */
export interface ValueReader {
  readonly wireType: number;
  /** Returns a draft, which is never undefined. `earlier` is the draft of the same field, if it came before. */
  read(reader: WireReader, earlier: unknown): unknown;
  /** Without a draft, the result is the type's default, or that of an empty message. */
  finish(reader: WireReader, draft: unknown): unknown;
}

export interface ValueCodec extends ValueWriter, ValueReader {}
