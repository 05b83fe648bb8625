import { Fault } from '../fault.js';
import { positionAt } from './position.js';

/** What lenient decoders put in the place of bytes that they cannot read. */
export const REPLACEMENT = '\uFFFD';

/** `textBefore` is what was read up to the trouble, which gives its line and column. */
export class WrongBytes extends Fault {
  constructor(
    encoding: string,
    cause: string,
    readonly textBefore: string,
  ) {
    super('malformed', `the input is not valid ${encoding}: ${cause}`);
    this.at(positionAt(textBefore, textBefore.length));
  }
}

const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

export const byteName = (byte: number): string => `0x${hex(byte, 2)}`;
export const codePointName = (codePoint: number): string => `U+${hex(codePoint, 4)}`;
