import type { Stats } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from '../../../transports/contract.js';
import { unlessGone } from './files.js';

export interface Arrival {
  readonly path: string;
  /** When it was last written, in epoch milliseconds. */
  readonly time: number;
  readonly stamp: string;
  /** Since when it has had that stamp. */
  readonly since: number;
}

const UNFINISHED = /^\.|\.(tmp|part)$/i;

// Looking at every file for each one that is taken would be quadratic, so a listing serves one call for so many files.
const FILES_PER_REUSE = 20;

// A copy may have its original's size and modification time from the start. No writer can choose the change time.
const stampOf = ({ ino, size, mtimeMs, ctimeMs }: Stats): string => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

export async function isUnchanged({ path, stamp }: Arrival): Promise<boolean> {
  const stats = await unlessGone(lstat(path));
  return stats !== undefined && stampOf(stats) === stamp;
}

/** The folder that files arrive in. */
export class Inbox {
  private seen = new Map<string, Arrival>();
  private readonly reported = new Set<string>();
  private backlog = new Set<Arrival>();
  private reuses = 0;
  /** A file that the last listing lacks has arrived since then. */
  private listedAt = 0;

  constructor(
    private readonly directory: string,
    private readonly endings: readonly string[],
    private readonly settleTime: number,
  ) {}

  /** The files that nobody is writing any more, by name. */
  async settled(logger: Logger): Promise<Arrival[]> {
    const began = Date.now();
    const names = (await readdir(this.directory)).filter((name) => this.wants(name)).sort();
    const found = await Promise.all(names.map((name) => this.look(join(this.directory, name))));
    const arrivals = found.filter((arrival) => arrival !== undefined);
    this.seen = new Map(arrivals.map((arrival) => [arrival.path, arrival]));
    this.listedAt = began;
    for (const [index, name] of names.entries())
      if (!found[index] && name.includes('\ufffd')) this.report(name, logger);
    const ready = arrivals.filter(({ since }) => Date.now() - since >= this.settleTime);
    this.backlog = new Set(ready);
    this.reuses = Math.floor(ready.length / FILES_PER_REUSE);
    return ready;
  }

  /** What is left of a long listing, while that is recent enough to stand for a new one. */
  remembered(): Arrival[] {
    return this.reuses-- > 0 ? [...this.backlog] : [];
  }

  /** The next file of that name is a new one, and not this one changed. */
  forget(arrival: Arrival): void {
    this.seen.delete(arrival.path);
    this.backlog.delete(arrival);
  }

  private report(file: string, logger: Logger): void {
    if (!this.reported.has(file)) logger.warn({ file }, 'a file is left alone, as its name is not UTF-8');
    this.reported.add(file);
  }

  private wants(name: string): boolean {
    if (UNFINISHED.test(name)) return false;
    return this.endings.length === 0 || this.endings.some((ending) => name.toLowerCase().endsWith(ending));
  }

  // A file server's clock may differ from ours, so what we have seen ourselves counts for more than the file's time.
  private async look(path: string): Promise<Arrival | undefined> {
    const stats = await unlessGone(lstat(path));
    if (!stats?.isFile()) return undefined;
    const [before, stamp] = [this.seen.get(path), stampOf(stats)];
    if (before?.stamp === stamp) return before;
    const changed = before ? Infinity : Math.max(stats.mtimeMs, stats.ctimeMs, this.listedAt);
    return { path, stamp, time: stats.mtimeMs, since: Math.min(changed, Date.now()) };
  }
}
