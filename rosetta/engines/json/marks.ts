export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;

export const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
export const isDigit = (code: number): boolean => code >= ZERO && code <= 0x39;

/** What a number has besides digits. */
export const isNumberMark = (code: number): boolean =>
  code === POINT || (code | 0x20) === 0x65 || code === 0x2b || code === MINUS;

const ONES = 0x01010101;
export const HIGH_BITS = 0x80808080 | 0;

/** Whether any of four bytes is a quote, a backslash or a control character. Subtracting borrows just at those. */
export function hasMark(word: number): boolean {
  const borrows = ((word ^ 0x22222222) - ONES) | ((word ^ 0x5c5c5c5c) - ONES) | (word - 0x20202020);
  return (borrows & ~word & HIGH_BITS) !== 0;
}
