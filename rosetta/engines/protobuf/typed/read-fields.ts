import type { PlainObject } from '../../../objects.js';
import type { FieldLayout } from '../layout/layout.js';
import { readEntry, readItem } from '../wire/collections.js';
import { type KeyCodec, keyCodec } from '../wire/keys.js';
import type { WireReader } from '../wire/reader.js';
import { isPackable, LEN, wireTypeOf } from '../wire/tags.js';
import type { ValueReader } from '../wire/value-codec.js';

/** Like a ValueReader, for a whole field, which may be a list or a map. */
export interface FieldReader {
  read(reader: WireReader, tag: number, earlier: unknown): unknown;
  /** Without a draft, the result is what the field's absence means. */
  finish(reader: WireReader, draft: unknown): unknown;
}

export function fieldReader({ label, mapKey }: FieldLayout, item: ValueReader): FieldReader {
  if (label === 'repeated') return listField(item);
  if (label === 'map') return mapField(item, keyCodec(mapKey));
  const { wireType, read, finish } = item;
  return {
    read(reader, tag, earlier): unknown {
      reader.expectWireType(tag, wireType);
      return read(reader, earlier);
    },
    finish: label === 'nullable' ? (reader, draft) => (draft === undefined ? null : finish(reader, draft)) : finish,
  };
}

function listField(item: ValueReader): FieldReader {
  const { wireType } = item;
  return {
    read(reader, tag, list: unknown[] = []): unknown[] {
      const isPacked = isPackable(wireType) && wireTypeOf(tag) === LEN;
      if (isPacked) {
        const outerEnd = reader.open();
        while (reader.hasMore()) readItem(reader, list, item);
        reader.close(outerEnd);
      } else {
        reader.expectWireType(tag, wireType);
        readItem(reader, list, item);
      }
      return list;
    },
    finish: (_, list) => list ?? [],
  };
}

function mapField(item: ValueReader, keys: KeyCodec): FieldReader {
  return {
    read(reader, tag, map: PlainObject = {}): PlainObject {
      reader.expectWireType(tag, LEN);
      readEntry(reader, map, item, keys);
      return map;
    },
    finish: (_, map) => map ?? {},
  };
}
