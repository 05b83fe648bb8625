import { type Fault, unsupported } from '../../../fault.js';
import { intCodec } from '../wire/scalars.js';
import { LEN, numberOf, tagOf, VARINT } from '../wire/tags.js';
import type { ValueCodec } from '../wire/value-codec.js';

const SECONDS = 1;
const NANOS = 2;
export const NANO_DIGITS = 9;

const int64 = intCodec('int64');

/** The fields that google.protobuf.Timestamp and google.protobuf.Duration share. */
export interface Seconds {
  seconds: number;
  nanos: number;
}

/** Both functions throw for what the other side cannot hold. */
export function secondsCodec<Value>(split: (value: Value) => Seconds, join: (parts: Seconds) => Value): ValueCodec {
  return {
    wireType: LEN,

    write(writer, value): void {
      const { seconds, nanos } = split(value as Value);
      const start = writer.open();
      if (seconds !== 0) {
        writer.varint(tagOf(SECONDS, VARINT));
        writer.varint64(seconds);
      }
      if (nanos !== 0) {
        writer.varint(tagOf(NANOS, VARINT));
        writer.varint64(nanos);
      }
      writer.close(start);
    },

    read(reader, draft: Seconds = { seconds: 0, nanos: 0 }): Seconds {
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

    finish: (_, draft: Seconds = { seconds: 0, nanos: 0 }) => join(draft),
  };
}

/** The nanoseconds in the digits after a point. Finer digits are cut. */
export const nanosOf = (fraction: string): number => Number(fraction.slice(0, NANO_DIGITS).padEnd(NANO_DIGITS, '0'));

export const wouldChange = (type: string, sent: unknown, arriving: unknown): Fault =>
  unsupported(`a Protobuf ${type} would change ${String(sent).slice(0, 60)} to ${arriving}; send that if you mean it`);
