import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Logger } from '../contract.js';
import { failedCall, messageOf } from '../errors.js';
import type { QueueMessage } from '../queue/driver.js';
import { makeFolder, namesIn, sharedSync, syncFolder, tryMove, unlessGone, writeNew } from './files.js';
import { FORMAT, fileName, fileNamer, type Layout, newOwnerName, parseFileName } from './layout.js';
import { encodeMessage } from './message-file.js';
import { showPresence } from './presence.js';

/** The spool as one owner uses it. Every change that others can see is a single rename. */
export class Store {
  readonly owner = newOwnerName();
  private readonly nextName = fileNamer(this.owner);
  private readonly folders = new Map<string, Promise<() => Promise<void>>>();
  private endPresence: (() => void) | undefined;

  constructor(
    readonly layout: Layout,
    readonly logger: Logger,
  ) {}

  async open(): Promise<void> {
    const { layout, owner } = this;
    const format = (await unlessGone(readFile(layout.formatFile, 'utf8')))?.trim();
    if (format !== undefined && format !== FORMAT) {
      throw new RosettaError('config', `expected "${FORMAT}" in ${layout.formatFile}, found ${quote(format)}`);
    }
    await makeFolder(layout.owners, layout.root);
    // It is hidden until its socket listens, or others would take it for a dead owner's.
    const draft = `.${owner}`;
    for (const part of ['tmp', 'replies', 'claims'] as const)
      await mkdir(layout.owner(draft, part), { recursive: true });
    this.endPresence = await showPresence(layout.owner(draft, 'alive'), owner);
    await rename(layout.owner(draft), layout.owner(owner));
    if (format === undefined) await this.place(`${FORMAT}\n`, layout.formatFile, true);
  }

  async close(): Promise<void> {
    try {
      await rm(this.layout.owner(`.${this.owner}`), { recursive: true, force: true });
      await this.dissolve(this.owner);
    } finally {
      this.endPresence?.();
    }
  }

  /** Makes a folder once, and gives the function that syncs it. */
  prepare(folder: string): Promise<() => Promise<void>> {
    let prepared = this.folders.get(folder);
    if (!prepared) {
      prepared = makeFolder(folder, this.layout.root).then(() => sharedSync(() => syncFolder(folder)));
      prepared.catch(() => this.folders.delete(folder));
      this.folders.set(folder, prepared);
    }
    return prepared;
  }

  /** Resolves once the message would survive a power cut. */
  async enqueue(key: string, message: QueueMessage): Promise<void> {
    const folder = this.layout.queue(key, 'ready');
    const name = this.nextName();
    let sync: () => Promise<void>;
    try {
      sync = await this.prepare(folder);
      await this.place(encodeMessage(message), join(folder, name), true);
    } catch (error) {
      // If someone has removed the folder, the next message makes it again.
      this.folders.delete(folder);
      throw failedCall('unavailable', 'not_sent', `cannot write to the spool: ${messageOf(error)}`);
    }
    await sync();
  }

  /** A reply is not synced, as its caller would not survive a power cut either. */
  reply(owner: string, message: QueueMessage): Promise<void> {
    return this.place(encodeMessage(message), join(this.layout.owner(owner, 'replies'), this.nextName()), false);
  }

  claimsOf(key: string): string {
    return join(this.layout.owner(this.owner, 'claims'), key);
  }

  async setAside(key: string, folder: string, name: string, reason: string): Promise<void> {
    const damaged = this.layout.queue(key, 'damaged');
    await mkdir(damaged, { recursive: true });
    const file = join(damaged, this.nextName().replace(/msg$/, 'bad'));
    const original = Buffer.from(name, 'latin1');
    if (!(await tryMove(Buffer.concat([Buffer.from(`${folder}/`), original]), file))) return;
    this.logger.error({ file, reason }, 'a file that is not a message was set aside');
    // The reason is in the log too, so a full disk need not stop the queue.
    await writeFile(`${file}.reason`, `${original}: ${reason}\n`).catch(() => {});
  }

  /** Gives an owner's claims back, and removes the rest of what it had. Several may do this at once. */
  async dissolve(owner: string): Promise<number> {
    const claims = this.layout.owner(owner, 'claims');
    let count = 0;
    for (const key of (await unlessGone(namesIn(claims))) ?? []) {
      const names = (await unlessGone(namesIn(join(claims, key)))) ?? [];
      if (names.length === 0) continue;
      const ready = this.layout.queue(key, 'ready');
      // Made afresh: were it missing, a failed move would look like another process's success.
      await makeFolder(ready, this.layout.root);
      for (const name of names) {
        const entry = parseFileName(name);
        const counted = entry ? fileName({ ...entry, deliveries: entry.deliveries + 1 }) : name;
        if (await tryMove(join(claims, key, name), join(ready, counted))) count++;
      }
      await syncFolder(ready);
    }
    await rm(this.layout.owner(owner), { recursive: true, force: true, maxRetries: 3 });
    return count;
  }

  private async place(content: Uint8Array | string, path: string, isDurable: boolean): Promise<void> {
    const draft = join(this.layout.owner(this.owner, 'tmp'), this.nextName());
    try {
      await writeNew(draft, content, isDurable);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      throw error;
    }
  }
}
