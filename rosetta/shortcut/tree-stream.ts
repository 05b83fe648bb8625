import type { Settings } from '../options.js';
import type { Spelling } from './spelling.js';

/** Writes a tree format piece by piece. It may give up on what the format does not carry natively. */
export interface TreeSink {
  /** How many bytes have been written. */
  readonly offset: number;
  /** A whole tree of native values. */
  value(tree: unknown): void;
  string(text: string): void;
  boolean(value: boolean): void;
  number(value: number): void;
  /** A number whose schema calls it a double. */
  double(value: number): void;
  openArray(length: number): void;
  closeArray(): void;
  /** Returns what `closeObject` needs. */
  openObject(): number;
  closeObject(start: number, count: number): void;
  key(key: string): void;
  /** A key as `spellKey` gave it. */
  spelt(key: Spelling): void;
}

/**
 * Reads a tree format piece by piece, and throws at anything but what is asked for.
 * To open a container, and to go to its next member, gives a number that is 0 once there is none.
 */
export interface TreeSource {
  /** A whole tree inside `depth` containers, as the format's typed parse gives it. */
  value(depth: number): unknown;
  takeNull(): boolean;
  openArray(): number;
  nextItem(left: number): number;
  openObject(): number;
  nextProperty(left: number): number;
  /** Moves past a key if it is spelt just so. It may miss one at the very end. */
  takeKey(key: Spelling): boolean;
  key(): string;
  end(): void;
}

/** A tree format that can go between values and bytes with no tree in between. */
export interface TreeStreams {
  /** A key, with whatever stands between it and its value. */
  spellKey(key: string): Spelling;
  /** Undefined where the sink cannot honour the settings. */
  writer(
    settings: Settings,
  ): ((write: (sink: TreeSink, value: unknown) => void, value: unknown) => Uint8Array) | undefined;
  source(input: Uint8Array | string, settings: Settings): TreeSource;
}
