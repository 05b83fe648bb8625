import { isUtf8Name, wideForm } from './decode.js';
import { legacyDecoder } from './legacy.js';
import { byWholeCharacters, type PartDecoder } from './part-decoder.js';
import { type ByteOrder, checkUtf8, decodeUtf16, decodeUtf32 } from './unicode.js';

/** Turns a text that arrives in parts into valid UTF-8. `start` is its first bytes, after any byte-order mark. */
export function utf8Converter(charset: string, start: Buffer): PartDecoder<Buffer> {
  if (isUtf8Name(charset)) return byWholeCharacters(wholeUtf8, checkUtf8);
  const wide = wideForm(charset, start);
  if (!wide) {
    const decode = legacyDecoder(charset);
    return (bytes, isLast) => Buffer.from(decode(bytes, isLast));
  }
  const { width, order } = wide;
  return byWholeCharacters(
    (bytes) => (width === 2 ? wholeUtf16(bytes, order) : bytes.length - (bytes.length % width)),
    (bytes) => Buffer.from(width === 2 ? decodeUtf16(bytes, order) : decodeUtf32(bytes, order)),
  );
}

function wholeUtf8(bytes: Buffer): number {
  const { length } = bytes;
  if (bytes[length - 1] >= 0xc0) return length - 1;
  if (bytes[length - 2] >= 0xe0) return length - 2;
  return bytes[length - 3] >= 0xf0 ? length - 3 : length;
}

function wholeUtf16(bytes: Buffer, order: ByteOrder): number {
  const end = bytes.length - (bytes.length % 2);
  const isHighSurrogate = (bytes[order === 'LE' ? end - 1 : end - 2] & 0xfc) === 0xd8;
  return isHighSurrogate ? end - 2 : end;
}
