import { within } from '../../../fault.js';
import { type PlainObject, setOwn } from '../../../objects.js';
import { type KeyCodec, STRING_KEY } from './keys.js';
import type { WireReader } from './reader.js';
import { numberOf, tagOf } from './tags.js';
import type { ValueReader, ValueWriter } from './value-codec.js';
import type { WireWriter } from './writer.js';

const KEY = 1;
const VALUE = 2;

/** Writes one entry of a map field. */
export function writeEntry(
  writer: WireWriter,
  tag: number,
  key: string,
  value: unknown,
  type: ValueWriter,
  keys: KeyCodec = STRING_KEY,
): void {
  try {
    writer.varint(tag);
    const start = writer.open();
    writer.varint(tagOf(KEY, keys.wireType));
    keys.write(writer, key);
    writer.varint(tagOf(VALUE, type.wireType));
    type.write(writer, value);
    writer.close(start);
  } catch (error) {
    throw within(error, key);
  }
}

/** Reads one entry of a map field into `map`. A key that comes again replaces the earlier value. */
export function readEntry(reader: WireReader, map: PlainObject, type: ValueReader, keys: KeyCodec = STRING_KEY): void {
  const outerEnd = reader.open();
  let key = keys.absent;
  let draft: unknown;
  while (reader.hasMore()) {
    const tag = reader.tag();
    if (numberOf(tag) === KEY) {
      reader.expectWireType(tag, keys.wireType);
      key = keys.read(reader);
    } else if (numberOf(tag) === VALUE) {
      reader.path.push(key);
      reader.expectWireType(tag, type.wireType);
      draft = type.read(reader, draft);
      reader.path.pop();
    } else reader.unknown(tag);
  }
  reader.close(outerEnd);
  reader.path.push(key);
  setOwn(map, key, type.finish(reader, draft));
  reader.path.pop();
}

/** Reads one item of a repeated field onto the end of `list`. */
export function readItem(reader: WireReader, list: unknown[], type: ValueReader): void {
  reader.path.push(list.length);
  list.push(type.finish(reader, type.read(reader, undefined)));
  reader.path.pop();
}
