import { isAscii, isUtf8 } from 'node:buffer';
import { malformed } from '../fault.js';
import { asBuffer } from '../values/base64.js';
import { legacyDecoder } from './legacy.js';
import { type ByteOrder, checkSurrogates, checkUtf8, decodeUtf16, decodeUtf32, firstWrongUtf8 } from './unicode.js';
import { byteName, REPLACEMENT } from './wrong-bytes.js';

/** Finds the encoding that a text names in its own first bytes. */
export type DeclaredCharset = (bytes: Buffer) => string | undefined;

const UTF_8 = /^utf[-_]?8$/i;
const WIDE_UNICODE = /^(?:utf[-_]?(16|32)|(?:iso-10646-)?ucs[-_]?([24])|unicode)[-_]?(le|be)?$/i;

const BYTE_ORDER_MARKS: readonly (readonly [charset: string, mark: readonly number[]])[] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** The encoding is that of the byte-order mark, else `charset`, else UTF-16 or UTF-32 by their zeros, else UTF-8. */
export function decodeText(input: Uint8Array | string, charset?: string): string {
  if (typeof input === 'string') return withoutMark(input);
  const text = utf8OrText(asBuffer(input), charset);
  return typeof text === 'string' ? text : text.toString(isAscii(text) ? 'latin1' : 'utf8');
}

/** The same text as `decodeText` gives, as valid UTF-8. What it declares itself to be counts last. */
export function toUtf8(input: Uint8Array | string, charset?: string, declared?: DeclaredCharset): Buffer {
  const text =
    typeof input === 'string' ? checkSurrogates(withoutMark(input)) : utf8OrText(asBuffer(input), charset, declared);
  return typeof text === 'string' ? Buffer.from(text) : text;
}

/** A string inside a binary format, where a leading U+FEFF is data. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const buffer = asBuffer(bytes);
  const text = buffer.toString('utf8', start, end);
  if (!text.includes(REPLACEMENT) || isUtf8(buffer.subarray(start, end))) return text;
  const offset = start + firstWrongUtf8(buffer.subarray(start, end));
  throw malformed(`a string is not valid UTF-8: byte ${byteName(bytes[offset])} at offset ${offset}`);
}

function withoutMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}

/** Checks UTF-8 and leaves it as bytes; decodes any other encoding. */
function utf8OrText(bytes: Buffer, charset?: string, declared?: DeclaredCharset): Buffer | string {
  const { name, markLength } = encodingOf(bytes, charset, declared);
  const rest = markLength === 0 ? bytes : bytes.subarray(markLength);
  if (isUtf8Name(name)) return checkUtf8(rest);
  const wide = wideForm(name, rest);
  if (!wide) return legacyDecoder(name)(rest, true);
  return wide.width === 4 ? decodeUtf32(rest, wide.order) : decodeUtf16(rest, wide.order);
}

export interface Encoding {
  readonly name: string;
  readonly markLength: number;
}

const UNMARKED_UTF_8: Encoding = { name: 'UTF-8', markLength: 0 };

/** The encoding of a text that starts with these bytes. */
export function encodingOf(bytes: Buffer, charset?: string, declared?: DeclaredCharset): Encoding {
  for (const [name, mark] of BYTE_ORDER_MARKS) {
    if (bytes[0] === mark[0] && mark.every((byte, index) => bytes[index] === byte)) {
      return { name, markLength: mark.length };
    }
  }
  const name = charset || charsetByZeros(bytes);
  if (name) return { name, markLength: 0 };
  const own = declared?.(bytes);
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return own === undefined || WIDE_UNICODE.test(own) ? UNMARKED_UTF_8 : { name: own, markLength: 0 };
}

/** Every text format starts with an ASCII character, whose high bytes are zero in the wide encodings. */
function charsetByZeros(bytes: Buffer): string | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes[0] === 0) return bytes[1] === 0 ? 'UTF-32BE' : 'UTF-16BE';
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? 'UTF-32LE' : 'UTF-16LE';
  return undefined;
}

export const isUtf8Name = (charset: string): boolean => charset === 'UTF-8' || UTF_8.test(charset);

/** For UTF-16 and UTF-32: the bytes in a unit, and their order, which the first unit shows if the name does not. */
export function wideForm(charset: string, bytes: Buffer): { width: 2 | 4; order: ByteOrder } | undefined {
  const wide = WIDE_UNICODE.exec(charset);
  if (!wide) return undefined;
  const [, bits, width, order = bytes[0] === 0 ? 'BE' : 'LE'] = wide;
  return { width: bits === '32' || width === '4' ? 4 : 2, order: order.toUpperCase() as ByteOrder };
}
