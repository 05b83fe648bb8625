export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const HYPHEN = 0x2d;
export const SLASH = 0x2f;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const FIRST_NON_ASCII = 0x80;

/** A table, by byte, that holds 1 for the bytes that the pattern matches. */
export function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

export const SPACES = byteSet(/[ \t\n\r]/);

/** Whether a start tag or an end tag begins at this offset. */
export function isTagAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === LESS && bytes[at + 1] !== BANG && bytes[at + 1] !== QUESTION;
}
