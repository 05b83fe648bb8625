import { malformed, unsupported } from '../../fault.js';
import { DateTime } from '../../values/index.js';

const WORD = 2 ** 32;
const NANOSECONDS_IN_MILLISECOND = 1e6;

/** Writes the data of the shortest timestamp extension that holds the date, and returns its length. */
export function writeTimestamp(date: Date, view: DataView, offset: number): 4 | 8 | 12 {
  const seconds = Math.floor(date.getTime() / 1000);
  const nanoseconds = (date.getTime() - seconds * 1000) * NANOSECONDS_IN_MILLISECOND;
  if (seconds < 0 || seconds >= 4 * WORD) {
    view.setUint32(offset, nanoseconds);
    view.setBigInt64(offset + 4, BigInt(seconds));
    return 12;
  }
  if (nanoseconds === 0 && seconds < WORD) {
    view.setUint32(offset, seconds);
    return 4;
  }
  view.setUint32(offset, nanoseconds * 4 + Math.floor(seconds / WORD));
  view.setUint32(offset + 4, seconds % WORD);
  return 8;
}

/** A Date, or a DateTime where a Date would lose digits. */
export function readTimestamp(bytes: Buffer, offset: number, length: number): Date | DateTime {
  if (length !== 4 && length !== 8 && length !== 12) {
    throw malformed(`expected a timestamp of 4, 8 or 12 bytes, found ${length}`);
  }
  const first = bytes.readUInt32BE(offset);
  if (length === 4) return instant(first, 0);
  if (length === 8) return instant((first & 3) * WORD + bytes.readUInt32BE(offset + 4), first >>> 2);
  return instant(Number(bytes.readBigInt64BE(offset + 4)), first);
}

function instant(seconds: number, nanoseconds: number): Date | DateTime {
  if (nanoseconds >= 1e9)
    throw malformed(`expected at most 999999999 nanoseconds in a timestamp, found ${nanoseconds}`);
  const date = new Date(seconds * 1000 + Math.floor(nanoseconds / NANOSECONDS_IN_MILLISECOND));
  if (Number.isNaN(date.getTime())) throw unsupported('the timestamp is beyond the range of a Date');
  if (nanoseconds % NANOSECONDS_IN_MILLISECOND === 0) return date;
  const fraction = String(nanoseconds).padStart(9, '0').replace(/0+$/, '');
  return new DateTime(String(DateTime.fromDate(date)).replace(/\d{3}Z$/, `${fraction}Z`));
}
