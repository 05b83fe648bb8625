import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { hasCode } from './files.js';

/** A claim that has not been renewed for this long has lost its owner. */
export const LEASE = 60_000;

// Containers can share a host name, and still not see each other's processes.
function processSpace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

const MACHINE = createHash('sha256').update(`${hostname()} ${processSpace()}`).digest('hex').slice(0, 12);

const NOBODY = 'failed';

// A journal never has the same name twice, so whoever acts on an old listing finds it gone.
const unique = (owner: string): string => `${owner}-${randomBytes(6).toString('hex')}`;

export const asThisProcess = (): string => unique(`${MACHINE}-${process.pid}`);
export const asNobody = (): string => unique(NOBODY);
export const isNobody = (owner: string): boolean => owner.startsWith(NOBODY);

export function hasDied(owner: string, renewedAt: number): boolean {
  if (Date.now() - renewedAt > LEASE) return true;
  const [machine, pid] = owner.split('-');
  if (machine !== MACHINE) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return hasCode(error, 'ESRCH');
  }
}
