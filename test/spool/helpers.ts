import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Setup, startJobs } from '../queue/helpers.js';

export const spoolIn = (directory: string, setup?: Setup) => startJobs({ transport: 'spool', directory }, setup);

/** The names in a folder of a spool, which need not exist. */
export function namesAt(...parts: string[]) {
  const folder = join(...parts);
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}
