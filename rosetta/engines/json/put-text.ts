import { asciiWord } from '../bytes/byte-writer.js';
import { BACKSLASH, hasMark, MINUS, POINT, QUOTE, ZERO } from './marks.js';

// Each function here writes at `start` in a buffer that has room, and returns where it ended.

/** The letter after the backslash, by the character that it stands for. */
const ESCAPES = new Uint8Array(0x80);
for (const letter of '"\\bfnrt') ESCAPES[JSON.parse(`"\\${letter}"`).charCodeAt(0)] = letter.charCodeAt(0);

/** The content of a string, in up to three bytes a character. Gives -1 at a surrogate or a `\u` escape. */
export function putString(view: DataView, start: number, text: string): number {
  let index = 0;
  for (; index + 3 < text.length; index += 4) {
    const word = asciiWord(text, index);
    if (word < 0 || hasMark(word)) break;
    view.setInt32(start + index, word, true);
  }
  let offset = start + index;
  for (; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x20 && code < 0x80 && code !== QUOTE && code !== BACKSLASH) view.setUint8(offset++, code);
    else if (code < 0x80) {
      if (ESCAPES[code] === 0) return -1;
      view.setUint8(offset++, BACKSLASH);
      view.setUint8(offset++, ESCAPES[code]);
    } else if (code < 0x800) {
      view.setUint8(offset++, 0xc0 | (code >> 6));
      view.setUint8(offset++, 0x80 | (code & 0x3f));
    } else {
      if ((code & 0xf800) === 0xd800) return -1;
      view.setUint8(offset++, 0xe0 | (code >> 12));
      view.setUint8(offset++, 0x80 | ((code >> 6) & 0x3f));
      view.setUint8(offset++, 0x80 | (code & 0x3f));
    }
  }
  return offset;
}

export const LONGEST_NUMBER = '-0.0000012345678901234567'.length;

const BILLION = 1e9;
const SCALE = 10_000;

/** A finite number. Integers, and amounts of up to four places, are written without first being made strings. */
export function putNumber(buffer: Buffer, start: number, value: number): number {
  const size = Math.abs(value);
  let offset = start;
  if (value < 0) buffer[offset++] = MINUS;
  if (size < BILLION) {
    const whole = size | 0;
    const fraction = Math.round((size - whole) * SCALE) | 0;
    // No two numbers of at most 15 digits have the same double, so these digits are the shortest.
    if ((whole * SCALE + fraction) / SCALE === size)
      return putFraction(buffer, putWhole(buffer, offset, whole), fraction);
  } else if (Number.isSafeInteger(size)) {
    const low = size % BILLION;
    return putDigits(buffer, putWhole(buffer, offset, ((size - low) / BILLION) | 0), low | 0, 9);
  }
  const text = `${size}`;
  for (let index = 0; index < text.length; index++) buffer[offset++] = text.charCodeAt(index);
  return offset;
}

function putWhole(buffer: Buffer, start: number, whole: number): number {
  let count = 1;
  for (let limit = 10; limit <= whole; limit *= 10) count++;
  return putDigits(buffer, start, whole, count);
}

function putFraction(buffer: Buffer, start: number, fraction: number): number {
  if (fraction === 0) return start;
  buffer[start] = POINT;
  let end = putDigits(buffer, start + 1, fraction, 4);
  while (buffer[end - 1] === ZERO) end--;
  return end;
}

function putDigits(buffer: Buffer, start: number, digits: number, count: number): number {
  for (let rest = digits, at = start + count - 1; at >= start; rest = (rest / 10) | 0)
    buffer[at--] = ZERO + (rest % 10);
  return start + count;
}
