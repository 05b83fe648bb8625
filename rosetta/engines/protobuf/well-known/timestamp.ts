import { expected, unsupported } from '../../../fault.js';
import { intCodec } from '../wire/scalars.js';
import { LEN, numberOf, tagOf, VARINT } from '../wire/tags.js';
import type { ValueCodec } from '../wire/value-codec.js';

const SECONDS = 1;
const NANOS = 2;
const NANOS_PER_MILLISECOND = 1e6;
/** The years 1 to 9999. */
const MIN_SECONDS = -62_135_596_800;
const MAX_SECONDS = 253_402_300_799;

const int64 = intCodec('int64');

interface Timestamp {
  seconds: number;
  nanos: number;
}

const isInRange = (seconds: number): boolean => seconds >= MIN_SECONDS && seconds <= MAX_SECONDS;

/** A Date as google.protobuf.Timestamp. */
export const TIMESTAMP: ValueCodec = {
  wireType: LEN,

  write(writer, date: Date): void {
    const seconds = Math.floor(date.getTime() / 1000);
    if (!isInRange(seconds)) {
      throw unsupported(`a Protobuf Timestamp holds the years 1 to 9999, not ${date.toJSON() ?? 'an invalid date'}`);
    }
    const milliseconds = date.getTime() - seconds * 1000;
    const start = writer.open();
    if (seconds !== 0) {
      writer.varint(tagOf(SECONDS, VARINT));
      writer.varint64(seconds);
    }
    if (milliseconds !== 0) {
      writer.varint(tagOf(NANOS, VARINT));
      writer.varint(milliseconds * NANOS_PER_MILLISECOND);
    }
    writer.close(start);
  },

  read(reader, draft: Timestamp = { seconds: 0, nanos: 0 }): Timestamp {
    const outerEnd = reader.open();
    while (reader.hasMore()) {
      const tag = reader.tag();
      if (numberOf(tag) > NANOS) {
        reader.unknown(tag);
        continue;
      }
      reader.expectWireType(tag, VARINT);
      const value = int64.read(reader, undefined) as number;
      if (numberOf(tag) === SECONDS) draft.seconds = value;
      else draft.nanos = value;
    }
    reader.close(outerEnd);
    return draft;
  },

  finish(_, { seconds, nanos }: Timestamp = { seconds: 0, nanos: 0 }): Date {
    if (!isInRange(seconds)) throw expected("a Timestamp's seconds within the years 1 to 9999", seconds);
    if (nanos < 0 || nanos >= 1e9) throw expected("a Timestamp's nanos from 0 to 999999999", nanos);
    if (nanos % NANOS_PER_MILLISECOND !== 0) {
      throw expected('nanos in whole milliseconds, which is all that a Date holds', nanos);
    }
    return new Date(seconds * 1000 + nanos / NANOS_PER_MILLISECOND);
  },
};
