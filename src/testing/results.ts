import type { Format } from '../../rosetta/formats.js';

/** Something that went wrong with one sample. */
export interface Problem {
  /** What was being tried, such as `json -> xml` or `expected/order.xml`. */
  readonly check: string;
  /** The field of the first difference, or of the error; empty for the payload as a whole. */
  readonly path: string;
  readonly message: string;
}

export interface SampleResult {
  /** Such as `valid/order`, `invalid/no-total.json` or `random/3`. */
  readonly name: string;
  readonly problems: readonly Problem[];
}

/** How the values fared that went through one format and then through another. */
export interface Tally {
  passed: number;
  failed: number;
  /** The sender was told that a format cannot carry the value, where that is no failure. */
  refused: number;
}

export interface FixtureResult {
  /** Its folder, from the one that was given. */
  readonly name: string;
  /** A fixture that cannot be run has one entry, named `fixture`. */
  readonly samples: readonly SampleResult[];
  /** By the first format, and then by the second. */
  readonly matrix: Readonly<Record<string, Record<string, Tally>>>;
  /** The files of expected bytes that were written. */
  readonly updated: readonly string[];
}

export interface ConformanceReport {
  readonly passed: boolean;
  readonly formats: readonly Format[];
  /** Present when there were random values. */
  readonly seed?: number;
  readonly fixtures: readonly FixtureResult[];
}

export const hasFailed = ({ problems }: SampleResult): boolean => problems.length > 0;

export const problemText = ({ check, path, message }: Problem): string =>
  [check, path, message].filter((part) => part !== '').join(': ');
