import { isAscii, isUtf8 } from 'node:buffer';
import { malformed } from '../fault.js';
import { asBuffer } from '../values/base64.js';
import { decodeLegacy } from './legacy.js';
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
  for (const [marked, mark] of BYTE_ORDER_MARKS) {
    if (bytes[0] === mark[0] && mark.every((byte, index) => bytes[index] === byte)) {
      return readAs(marked, bytes.subarray(mark.length));
    }
  }
  const named = charset || charsetByZeros(bytes);
  if (named) return readAs(named, bytes);
  const own = declared?.(bytes);
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return own === undefined || WIDE_UNICODE.test(own) ? checkUtf8(bytes) : readAs(own, bytes);
}

/** Every text format starts with an ASCII character, whose high bytes are zero in the wide encodings. */
function charsetByZeros(bytes: Buffer): string | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes[0] === 0) return bytes[1] === 0 ? 'UTF-32BE' : 'UTF-16BE';
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? 'UTF-32LE' : 'UTF-16LE';
  return undefined;
}

function readAs(charset: string, bytes: Buffer): Buffer | string {
  if (UTF_8.test(charset)) return checkUtf8(bytes);
  const wide = WIDE_UNICODE.exec(charset);
  if (!wide) return decodeLegacy(bytes, charset);
  const [, bits, width, namedOrder = bytes[0] === 0 ? 'BE' : 'LE'] = wide;
  const order = namedOrder.toUpperCase() as ByteOrder;
  return bits === '32' || width === '4' ? decodeUtf32(bytes, order) : decodeUtf16(bytes, order);
}
