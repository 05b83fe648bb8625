import { unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import type { QueueMessage, Source, StoredDeadLetter } from '../queue/driver.js';
import { namesIn, tryMove, unlessGone } from './files.js';
import { folderName, keyOf, parseFileName } from './layout.js';
import { Damage, readMessage } from './message-file.js';
import type { Store } from './store.js';

export async function* deadLettersIn(store: Store, source: Source): AsyncGenerator<StoredDeadLetter> {
  const key = folderName(source.deadLetterQueue);
  const folder = store.layout.queue(key, 'ready');

  // Claiming it first keeps two people from replaying the same letter.
  async function replay(name: string, copy: QueueMessage): Promise<void> {
    await store.prepare(store.claimsOf(key));
    const claimed = join(store.claimsOf(key), name);
    if (!(await tryMove(join(folder, name), claimed))) {
      throw new RosettaError('not_found', 'another process has just taken the dead letter');
    }
    await store.enqueue(keyOf(source), copy);
    await unlink(claimed);
  }

  for (const name of (await unlessGone(namesIn(folder))) ?? []) {
    const message = parseFileName(name) && (await unlessGone(readMessage(join(folder, name))));
    if (message instanceof Damage) store.logger.warn({ file: join(folder, name), ...message }, 'not a message');
    else if (message) yield { message, replay: (copy) => replay(name, copy) };
  }
}
