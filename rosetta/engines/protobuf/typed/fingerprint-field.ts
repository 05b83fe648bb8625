import { invalid } from '../../../fault.js';
import { hexOf } from '../layout/fingerprint.js';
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
export function checkFingerprint(reader: WireReader, { fingerprint, isLocked }: Layout): void {
  if (fingerprint === undefined) return;
  while (reader.hasMore()) {
    const tag = reader.tag();
    if (tag !== FINGERPRINT_TAG) {
      reader.skip(tag);
      continue;
    }
    const found = reader.fixed32();
    if (found === fingerprint) continue;
    const advice = isLocked ? LOCKED_ADVICE : UNLOCKED_ADVICE;
    throw invalid(`expected the layout fingerprint ${hexOf(fingerprint)}, found ${hexOf(found)}: ${advice}`);
  }
  reader.rewind();
}

const LOCKED_ADVICE =
  "the bytes were written under another lock, or without one by a version of the schema other than this lock's first. " +
  'Read them with the schema that wrote them, and give their writer this lock';

const UNLOCKED_ADVICE =
  'the bytes were written with another version of the schema or with a lock, so the field numbers may differ. If ' +
  'their writer has a lock, use it here. If not, run `rosettatype generate proto` on that version of the schema, ' +
  'which begins one, and then on this version';
