import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Fault } from '../../../rosetta/fault.js';
import type { Findings } from '../findings.js';

/** Reads and parses one of a configuration's files. Where that fails, it reports why and gives undefined. */
export async function parseFile<Content>(
  file: string,
  findings: Findings,
  parse: (bytes: Buffer) => Content | Promise<Content>,
): Promise<Content | undefined> {
  findings.files.add(resolve(file));
  try {
    return await parse(await readFile(file));
  } catch (error) {
    if (error instanceof Fault) {
      // A configuration has no option for its encoding.
      const reason = error.reason.replace(/; if it is in another encoding.*/, '; save the file as UTF-8');
      return findings.mistake(reason, { file, ...error.position });
    }
    const { errno, code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return findings.mistake(`cannot read it: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? code}`, { file });
  }
}
