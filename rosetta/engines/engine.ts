import type { Settings } from '../options.js';
import type { Contract } from '../typed/contract.js';

/** Throws faults. The size limit is checked around it, and only a text format is ever given a string. */
export interface WireCodec {
  readonly contentType: string;
  encode(value: unknown): Uint8Array;
  decode(input: Uint8Array | string): unknown;
  readonly shortcuts?: Shortcuts;
}

/** Each gives just what the careful function of its name would, or throws. */
export interface Shortcuts extends Partial<Pick<WireCodec, 'encode' | 'decode'>> {
  /** Where the shortcut is quicker only for some input. */
  isWorthDecoding?(input: Uint8Array | string): boolean;
}

/** One format. */
export interface Engine {
  readonly isText: boolean;
  untyped(settings: Settings): WireCodec;
  typed(contract: Contract, settings: Settings): WireCodec;
}
