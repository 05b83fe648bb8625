import { decodeUtf8 } from '../../text/decode.js';

const SLOTS = 4096;
const LONGEST = 32;

const recent = new Array<string>(SLOTS).fill('');

/** Keys repeat, and V8 is much faster with a key that it has seen before than with an equal new string. */
export function decodeKey(bytes: Buffer, start: number, end: number): string {
  const length = end - start;
  if (length > LONGEST) return decodeUtf8(bytes, start, end);
  let hash = length;
  for (let offset = start; offset < end; offset++) hash = (Math.imul(hash, 31) + bytes[offset]) | 0;
  const slot = hash & (SLOTS - 1);
  const known = recent[slot];
  if (known.length === length) {
    let index = 0;
    while (index < length && known.charCodeAt(index) === bytes[start + index]) index++;
    if (index === length) return known;
  }
  const key = decodeUtf8(bytes, start, end);
  // Only in ASCII is a character its byte.
  if (key.length === length) [recent[slot]] = Object.keys({ [key]: true });
  return key;
}
