type FieldValue = string | number;

/** Always, when a level 88 of this name holds, or when each of these fields has its value or one of its values. */
export type BranchRule = true | string | Readonly<Record<string, FieldValue | readonly FieldValue[]>>;

/** How the `record` format stores what a copybook leaves open. */
export interface RecordOptions {
  /** A CCSID or a name, such as `1140`, `IBM-500` or `ascii`. Default 37. `charset` goes before it. */
  codePage?: number | string;
  /** Of binary fields. Default `big`. With `mixed`, COMP is big-endian and COMP-1, COMP-2 and COMP-5 are not. */
  byteOrder?: 'big' | 'little' | 'mixed';
  /** Of COMP-1 and COMP-2. Default: IBM's `hex` with an EBCDIC code page, otherwise `ieee`. */
  floatFormat?: 'hex' | 'ieee';
  /** When each branch of a REDEFINES is the one in use, by its name. Where no rule holds, it is the first without one. */
  redefines?: Readonly<Record<string, BranchRule>>;
  /** `longest` pads for the entries that DEPENDING ON leaves out. `shortest` does not pad a REDEFINES at the end. */
  recordLength?: 'declared' | 'longest' | 'shortest';
  /** What fills the rest of a text, and unused bytes. Default `spaces`. */
  padding?: 'spaces' | 'low-values';
  /** The sign written for a positive number in a signed field. Default `C`; IBM i writes `F`. */
  positiveSign?: 'C' | 'F';
  /** With an ASCII code page, signs are written as the letters that they are in EBCDIC. Both kinds are read. */
  overpunch?: boolean;
}
