import { createHash } from 'node:crypto';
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

export const THIS_OWNER = `${MACHINE}-${process.pid}`;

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
