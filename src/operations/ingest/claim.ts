import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { appendFile, lstat, readdir, readFile, unlink, utimes } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { copyWhole, exists, fitted, move, reserve, sync, unlessGone, wins } from './files.js';
import { type Arrival, isUnchanged } from './inbox.js';
import { asNobody, asThisProcess, hasDied, isNobody, LEASE } from './owner.js';

/** How far a file has come. Each line of a journal adds to it. */
interface Progress {
  /** The path that it arrived at. */
  readonly origin?: string;
  /** Its name in the staging area. */
  readonly staged?: string;
  readonly isArchived?: boolean;
}

const JOURNAL = /^\.ingest\.([0-9a-f-]{36})\.([\w-]+)$/;

/**
 * One file that is being ingested. Its journal, a hidden file in the staging area, exists from before the file is
 * touched until it is finished, and is named for its owner, so that one rename decides who takes it over.
 */
export class Claim {
  private progress: Progress = {};
  private renewal: NodeJS.Timeout | undefined;

  private constructor(
    private readonly area: string,
    /** The same each time that the file is delivered. */
    readonly id: string,
    private owner: string,
  ) {}

  /** Undefined if another process was quicker. */
  static async of(arrival: Arrival, area: string): Promise<Claim | undefined> {
    // Most that have gone are found here, without the cost of a journal.
    if (!(await isUnchanged(arrival))) return undefined;
    const claim = new Claim(area, randomUUID(), asThisProcess());
    let isOurs = false;
    try {
      await claim.note({ origin: arrival.path }, constants.O_CREAT);
      await sync(area);
      // Within its own folder a rename is atomic, wherever the staging area is.
      isOurs = (await isUnchanged(arrival)) && (await wins(arrival.path, claim.hiddenIn(dirname(arrival.path))));
    } finally {
      if (!isOurs) await unlessGone(unlink(claim.journal));
    }
    return isOurs ? claim.hold() : undefined;
  }

  /** The claims on files of `directory` that nobody is working on. A failed one has the time of its failure. */
  static async abandoned(directory: string, area: string): Promise<{ time: number; claim: Claim }[]> {
    const found = [];
    for (const name of await readdir(area)) {
      const [, id, owner] = JOURNAL.exec(name) ?? [];
      const stats = id ? await unlessGone(lstat(join(area, name))) : undefined;
      if (!stats || !(isNobody(owner) || hasDied(owner, stats.mtimeMs))) continue;
      const claim = new Claim(area, id, owner);
      await claim.read();
      if (!(await claim.hasFile())) await unlessGone(unlink(claim.journal));
      else if (dirname(claim.origin) === directory) found.push({ time: isNobody(owner) ? stats.mtimeMs : 0, claim });
    }
    return found;
  }

  get originalName(): string {
    return basename(this.origin);
  }

  /** Undefined if another process was quicker. */
  async takeOver(): Promise<Claim | undefined> {
    // Renewed first, or the journal would still look abandoned under its new name.
    await this.renew();
    if (!(await this.passTo(asThisProcess()))) return undefined;
    await this.read();
    return this.hold();
  }

  /** Brings the file to the staging area, from wherever an earlier try left it, and gives its path there. */
  async stage(): Promise<string> {
    const { name, ext } = parse(this.origin);
    const staged =
      this.progress.staged ??
      (await reserve(this.area, (clashes) => fitted(name, `${clashes ? `-${clashes}` : ''}${ext}`)));
    if (this.progress.staged === undefined) await this.note({ staged });
    const [hidden, path] = [this.hiddenIn(dirname(this.origin)), join(this.area, staged)];
    if (await exists(hidden)) await move(hidden, this.hiddenIn(this.area), path);
    return path;
  }

  async archive(path: string, folder: string): Promise<void> {
    if (this.progress.isArchived) return;
    const now = Date.now();
    const nameAt = (clashes: number): string => fitted(this.originalName, `-${timestamp(now + clashes)}`);
    await copyWhole(path, this.hiddenIn(folder), async () => join(folder, await reserve(folder, nameAt)));
    await this.note({ isArchived: true });
  }

  async finish(deletesFile: boolean): Promise<void> {
    clearInterval(this.renewal);
    const { staged } = this.progress;
    // The journal goes first: if it outlived the file, it would claim the next one of that name.
    const wasOurs = await unlessGone(unlink(this.journal).then(() => true));
    await sync(this.area);
    if (wasOurs && deletesFile && staged !== undefined) await unlessGone(unlink(join(this.area, staged)));
  }

  /** Leaves the file to be tried again. */
  async release(): Promise<void> {
    clearInterval(this.renewal);
    await this.renew();
    await this.passTo(asNobody());
  }

  private get origin(): string {
    return this.progress.origin ?? '';
  }

  private get journal(): string {
    return this.journalOf(this.owner);
  }

  private journalOf(owner: string): string {
    return join(this.area, `.ingest.${this.id}.${owner}`);
  }

  private hiddenIn(folder: string): string {
    return join(folder, `.ingest.${this.id}`);
  }

  private async hasFile(): Promise<boolean> {
    const { origin, staged } = this.progress;
    if (origin !== undefined && (await exists(this.hiddenIn(dirname(origin))))) return true;
    return staged !== undefined && exists(join(this.area, staged));
  }

  private async passTo(owner: string): Promise<boolean> {
    const hasPassed = await wins(this.journal, this.journalOf(owner));
    if (hasPassed) this.owner = owner;
    return hasPassed;
  }

  private hold(): this {
    // If a renewal fails, the worst is that the file is delivered twice.
    this.renewal = setInterval(() => this.renew().catch(() => {}), LEASE / 6).unref();
    return this;
  }

  private async renew(): Promise<void> {
    const now = new Date();
    await unlessGone(utimes(this.journal, now, now));
  }

  private async note(step: Progress, flags = 0): Promise<void> {
    const flag = constants.O_WRONLY | constants.O_APPEND | flags;
    await appendFile(this.journal, `\n${JSON.stringify(step)}`, { flag });
    await sync(this.journal);
    this.progress = { ...this.progress, ...step };
  }

  private async read(): Promise<void> {
    for (const line of (await unlessGone(readFile(this.journal, 'utf8')))?.split('\n') ?? []) {
      try {
        this.progress = { ...this.progress, ...JSON.parse(line) };
      } catch {
        // A crash cut the line short, so nothing that depends on it was done.
      }
    }
  }
}

/** `yyyyMMdd-hhmmssSSS`, in UTC and with 24 hours, so that names sort by time. */
const timestamp = (time: number): string =>
  new Date(time)
    .toISOString()
    .replace(/[-:.Z]/g, '')
    .replace('T', '-');
