import { RosettaError } from '../../rosetta/error.js';
import type { UnknownField } from '../../rosetta/options.js';
import { clearProgress } from './progress.js';

export const EXIT = { success: 0, badData: 1, wrongUsage: 2 } as const;

/** Lets a command that has reported its own errors end with a failure. */
export interface Outcome {
  hasFailed: boolean;
}

export const displayName = (file: string): string => (file === '-' ? '<stdin>' : file);

/** The same error, placed in a file unless it already is in one. */
export function inFile(error: RosettaError, file: string): RosettaError {
  if (error.file !== undefined) return error;
  const { code, reason, path, line, column, cause } = error;
  return new RosettaError(code, reason, { file: displayName(file), path, line, column, cause });
}

/** Runs work on one file, so that its errors name the file. */
export function aboutFile<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RosettaError ? inFile(error, file) : error;
  }
}

export function reportError(error: RosettaError): void {
  clearProgress();
  process.stderr.write(error.file === undefined ? `rosettatype: ${error.message}\n` : `${error.message}\n`);
}

export function reportUnknown(file: string, { path, line, column }: UnknownField): void {
  const details = { file: displayName(file), path, line, column };
  reportError(new RosettaError('invalid', 'warning: not in the schema, so left out', details));
}
