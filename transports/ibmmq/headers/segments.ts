import { RosettaError } from '../../../rosetta/error.js';
import { damaged, isLittleEndian, type Representation, viewOf } from './structure.js';

// An IMS segment is LL, a signed length that counts itself, then ZZ, two bytes that are IMS's own, and then the data.
const PREFIX = 4;
const LONGEST_READ = 32_767;
// IBM's manuals give 32,767 in some editions and this in others.
const LONGEST_WRITTEN = 32_764;

/** The data of each. Their lengths must add up to the whole. */
export function readSegments(bytes: Uint8Array, own: Representation): Uint8Array[] {
  const [view, isLittle] = [viewOf(bytes), isLittleEndian(own)];
  const segments: Uint8Array[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const place = `IMS segment ${segments.length + 1}`;
    const room = Math.min(bytes.length - offset, LONGEST_READ);
    if (room < PREFIX) throw damaged(place, 'its LLZZ is cut short', offset);
    const length = view.getUint16(offset, isLittle);
    if (length < PREFIX || length > room)
      throw damaged(place, `expected a length from ${PREFIX} to ${room}, found ${length}`, offset);
    segments.push(bytes.subarray(offset + PREFIX, offset + length));
    offset += length;
  }
  return segments;
}

export function writeSegments(segments: readonly Uint8Array[], own: Representation): Buffer {
  const parts = segments.flatMap((data, index) => {
    if (PREFIX + data.length > LONGEST_WRITTEN) {
      const reason = `IMS segment ${index + 1} has ${data.length} bytes, and may have ${LONGEST_WRITTEN - PREFIX}`;
      throw new RosettaError('limit', reason);
    }
    const prefix = Buffer.alloc(PREFIX);
    viewOf(prefix).setUint16(0, PREFIX + data.length, isLittleEndian(own));
    return [prefix, data];
  });
  return Buffer.concat(parts);
}
