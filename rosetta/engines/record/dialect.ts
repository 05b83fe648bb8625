import { type Fault, unsupported } from '../../fault.js';
import type { Settings } from '../../options.js';
import { type Characters, charactersNamed } from './characters.js';

/** Reads and writes one elementary item. `write` is given accepted values. */
export interface FieldCodec<Value = unknown> {
  read(bytes: Buffer, at: number): Value;
  write(value: Value, bytes: Buffer, at: number): void;
}

/** The options, with their defaults filled in. */
export interface Dialect {
  readonly characters: Characters;
  readonly isEbcdic: boolean;
  readonly padByte: number;
  readonly byteOrder: NonNullable<Settings['byteOrder']>;
  readonly hasHexFloats: boolean;
  readonly positiveNibble: number;
  readonly overpunch: boolean;
  /** The caller accepts that trailing spaces and zeros come and go. */
  readonly mayPad: boolean;
  readonly mayRound: boolean;
}

export function dialectOf(settings: Settings): Dialect {
  const characters = charactersNamed(settings.charset ?? settings.codePage ?? 37);
  const [space] = characters.encode(' ');
  const isEbcdic = space === 0x40;
  return {
    characters,
    isEbcdic,
    padByte: settings.padding === 'low-values' ? 0 : space,
    byteOrder: settings.byteOrder ?? 'big',
    hasHexFloats: settings.floatFormat ? settings.floatFormat === 'hex' : isEbcdic,
    positiveNibble: settings.positiveSign === 'F' ? 0xf : 0xc,
    overpunch: settings.overpunch ?? false,
    mayPad: settings.lossy?.includes('padding') ?? false,
    mayRound: settings.lossy?.includes('precision') ?? false,
  };
}

/** For a value that a record would give back changed, which the lossy mapping of this name allows. */
export function wouldChange(given: string, arriving: string, lossy: 'padding' | 'precision'): Fault {
  return unsupported(`${given} would arrive as ${arriving}, which needs the lossy option "${lossy}"`);
}
