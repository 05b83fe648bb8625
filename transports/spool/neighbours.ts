import { readdir, rm, stat } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { messageOf } from '../errors.js';
import { unlessGone } from './files.js';
import { isOwnerName } from './layout.js';
import { probe } from './presence.js';
import type { Store } from './store.js';

// A hidden folder holds no messages, and is renamed within moments unless its process died.
const DRAFT_LIFETIME = 600_000;

/** Watches the spool's other owners, and clears up after those that die. */
export class Neighbours {
  private readonly watched = new Map<string, Promise<boolean>>();
  private readonly sockets = new Set<Socket>();
  private readonly reported = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly store: Store,
    private readonly onDeparture: () => void,
  ) {}

  /** When in doubt, it lives. */
  isAlive(owner: string): Promise<boolean> {
    let verdict = this.watched.get(owner);
    if (!verdict) {
      verdict = this.watch(owner);
      this.watched.set(owner, verdict);
    }
    return verdict;
  }

  async sweep(): Promise<void> {
    const { layout, logger } = this.store;
    for (const name of await readdir(layout.owners)) {
      try {
        await this.clearIfDead(name);
      } catch (error) {
        // It may be another user's. That is no reason to stop serving, or to fill the log.
        if (!this.reported.has(name)) logger.error({ owner: name, reason: messageOf(error) }, 'cannot clear up');
        this.reported.add(name);
      }
    }
  }

  close(): void {
    this.isClosed = true;
    for (const socket of this.sockets) socket.destroy();
  }

  private async clearIfDead(name: string): Promise<void> {
    const { store } = this;
    if (name.startsWith('.') && isOwnerName(name.slice(1))) {
      const draft = store.layout.owner(name);
      const madeAt = (await unlessGone(stat(draft)))?.mtimeMs ?? Infinity;
      if (Date.now() - madeAt > DRAFT_LIFETIME) await rm(draft, { recursive: true, force: true });
    } else if (isOwnerName(name) && name !== store.owner && !(await this.isAlive(name))) {
      const messages = await store.dissolve(name);
      if (messages > 0) store.logger.warn({ owner: name, messages }, 'recovered the messages of a dead process');
    }
  }

  private async watch(owner: string): Promise<boolean> {
    const found = await probe(this.store.layout.owner(owner, 'alive'), owner);
    if (typeof found === 'string' || found.destroyed) {
      this.watched.delete(owner);
      return found !== 'dead';
    }
    this.sockets.add(found);
    found.on('close', () => {
      this.sockets.delete(found);
      this.watched.delete(owner);
      this.onDeparture();
    });
    if (this.isClosed) found.destroy();
    return true;
  }
}
