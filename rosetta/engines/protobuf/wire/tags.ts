export const VARINT = 0;
export const I64 = 1;
export const LEN = 2;
export const GROUP_START = 3;
export const GROUP_END = 4;
export const I32 = 5;

export const MAX_FIELD_NUMBER = 2 ** 29 - 1;

export const WIRE_TYPE_NAMES = [
  'a varint',
  'a 64-bit value',
  'a length-delimited value',
  'a group',
  'the end of a group',
  'a 32-bit value',
] as const;

export const isPackable = (wireType: number): boolean => wireType !== LEN && wireType !== GROUP_START;

// Not a shift, which would make the highest numbers negative.
export const tagOf = (number: number, wireType: number): number => number * 8 + wireType;
export const numberOf = (tag: number): number => tag >>> 3;
export const wireTypeOf = (tag: number): number => tag & 7;
