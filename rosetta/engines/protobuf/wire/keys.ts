import type { ProtoKey } from '../../../model/proto-notes.js';
import type { WireReader } from './reader.js';
import { BOOL, bigintCodec } from './scalars.js';
import { LEN } from './tags.js';
import type { WireWriter } from './writer.js';

/** A map's keys, which are text in a value whatever their Protobuf type. */
export interface KeyCodec {
  readonly wireType: number;
  /** The key of an entry that has none in the bytes. */
  readonly absent: string;
  write(writer: WireWriter, key: string): void;
  read(reader: WireReader): string;
}

export const STRING_KEY: KeyCodec = {
  wireType: LEN,
  absent: '',
  write: (writer, key) => writer.string(key),
  read: (reader) => reader.string(),
};

export function keyCodec(type: ProtoKey | undefined): KeyCodec {
  if (type === undefined) return STRING_KEY;
  const isBool = type === 'bool';
  const { wireType, write, read } = isBool ? BOOL : bigintCodec(type);
  return {
    wireType,
    absent: isBool ? 'false' : '0',
    write: (writer, key) => write(writer, isBool ? key === 'true' : BigInt(key)),
    read: (reader) => String(read(reader, undefined)),
  };
}
