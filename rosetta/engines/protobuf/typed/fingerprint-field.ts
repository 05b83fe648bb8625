import { invalid } from '../../../fault.js';
import type { Layout } from '../layout/layout.js';
import { FINGERPRINT_NUMBER } from '../layout/numbers.js';
import type { WireReader } from '../wire/reader.js';
import { I32, tagOf } from '../wire/tags.js';
import type { WireWriter } from '../wire/writer.js';

export const FINGERPRINT_TAG = tagOf(FINGERPRINT_NUMBER, I32);

export function writeFingerprint(writer: WireWriter, { fingerprint }: Layout): void {
  if (fingerprint === undefined) return;
  writer.varint(FINGERPRINT_TAG);
  writer.fixed32(fingerprint);
}

/**
 * Looks over the root's fields before any is read, so that bytes of another layout are refused for that reason,
 * and not for the first field that happens not to fit. Bytes without a fingerprint pass.
 */
export function checkFingerprint(reader: WireReader, { fingerprint }: Layout): void {
  if (fingerprint === undefined) return;
  while (reader.hasMore()) {
    const tag = reader.tag();
    if (tag !== FINGERPRINT_TAG) {
      reader.skip(tag);
      continue;
    }
    const found = reader.fixed32();
    if (found !== fingerprint) throw invalid(mismatch(fingerprint, found));
  }
  reader.rewind();
}

const hex = (fingerprint: number): string => fingerprint.toString(16).padStart(8, '0');

const mismatch = (own: number, found: number): string =>
  `expected the layout fingerprint ${hex(own)}, found ${hex(found)}: the bytes were written with another version of ` +
  'the schema, and Protobuf field numbers that follow from positions may have moved. Read them with that version, or ' +
  'pin every field to the number that it had there, as in Type.String({ protoField: 2 })';
