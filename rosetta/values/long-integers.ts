import { overLimit } from '../fault.js';

/** Converting a bigint to or from text takes more than linear time. */
const MOST_DIGITS = 1_000_000;

/** For the text of a number, a date or a duration whose digits become a bigint here or at the receiver. */
export function ofReadableLength(text: string, what = 'an integer'): string {
  if (text.length > MOST_DIGITS) throw overLimit(`${what} is longer than ${MOST_DIGITS} characters`);
  return text;
}

export const readInteger = (digits: string): bigint => BigInt(ofReadableLength(digits));

export const writeInteger = (value: bigint): string => ofReadableLength(String(value));
