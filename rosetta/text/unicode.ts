import { isUtf8 } from 'node:buffer';
import { byteName, codePointName, REPLACEMENT, WrongBytes } from './wrong-bytes.js';

export type ByteOrder = 'LE' | 'BE';

const CUT_SHORT = 'it ends in the middle of a character';
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The offset of the first byte that is not UTF-8, in bytes that are known to have one. */
export function firstWrongUtf8(bytes: Buffer): number {
  const text = bytes.toString();
  let offset = 0;
  for (let from = 0; ; ) {
    const index = text.indexOf(REPLACEMENT, from);
    offset += Buffer.byteLength(text.slice(from, index));
    const isGenuine = bytes[offset] === 0xef && bytes[offset + 1] === 0xbf && bytes[offset + 2] === 0xbd;
    if (!isGenuine) return offset;
    offset += 3;
    from = index + 1;
  }
}

export function checkUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const offset = firstWrongUtf8(bytes);
  const cause = `byte ${byteName(bytes[offset])} starts no whole character; if it is in another encoding, name that as the charset`;
  throw new WrongBytes('UTF-8', cause, bytes.toString('utf8', 0, offset));
}

export function checkSurrogates(text: string): string {
  if (text.isWellFormed()) return text;
  const index = text.search(LONE_SURROGATE);
  const cause = `${codePointName(text.charCodeAt(index))} is half of a surrogate pair`;
  throw new WrongBytes('UTF-16', cause, text.slice(0, index));
}

export function decodeUtf16(bytes: Buffer, order: ByteOrder): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const text = (order === 'LE' ? whole : Buffer.from(whole).swap16()).toString('utf16le');
  if (whole.length < bytes.length) throw new WrongBytes('UTF-16', CUT_SHORT, text);
  return checkSurrogates(text);
}

export function decodeUtf32(bytes: Buffer, order: ByteOrder): string {
  const units = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  const textSoFar = (): string => units.toString('utf16le', 0, length);
  for (let at = 0; at < bytes.length; at += 4) {
    if (at + 4 > bytes.length) throw new WrongBytes('UTF-32', CUT_SHORT, textSoFar());
    const code = order === 'LE' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
      throw new WrongBytes('UTF-32', `${codePointName(code)} is not a character`, textSoFar());
    }
    if (code <= 0xffff) length = units.writeUInt16LE(code, length);
    else length += units.write(String.fromCodePoint(code), length, 'utf16le');
  }
  return textSoFar();
}
