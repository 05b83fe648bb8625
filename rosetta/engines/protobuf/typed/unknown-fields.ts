import { Fault, invalid, within } from '../../../fault.js';
import type { PlainObject } from '../../../objects.js';
import type { Settings } from '../../../options.js';
import type { MessageLayout } from '../layout/layout.js';
import { readWith, type WireReader } from '../wire/reader.js';
import { numberOf } from '../wire/tags.js';
import type { Write } from './write.js';

/** Adds the unknown fields that a record has kept. They are checked, as they could otherwise overwrite known ones. */
export function withUnknownFields(
  writeKnown: Write<PlainObject>,
  { unknownKey, fields }: MessageLayout,
  settings: Settings,
): Write<PlainObject> {
  if (unknownKey === undefined) return writeKnown;
  const keys = new Map(fields.map(({ number, key }) => [number, key]));

  function check(reader: WireReader): void {
    while (reader.hasMore()) {
      const tag = reader.tag();
      const number = numberOf(tag);
      if (keys.has(number)) throw invalid(`field ${number} is ${keys.get(number)}`);
      reader.skip(tag);
    }
  }

  return (writer, record) => {
    writeKnown(writer, record);
    const bytes = record[unknownKey] as Uint8Array | undefined;
    if (bytes === undefined) return;
    try {
      readWith(bytes, settings, check);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw within(
        invalid(`expected the bytes of fields that the schema does not know, but ${error.reason}`),
        unknownKey,
      );
    }
    writer.append(bytes);
  };
}
