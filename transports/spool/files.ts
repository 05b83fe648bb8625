import { mkdir, open, readdir, rename } from 'node:fs/promises';
import { dirname } from 'node:path';

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

/** Gives undefined if a file has gone, which in a shared folder means that another process was quicker. */
export async function unlessGone<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export const tryMove = async (from: string | Buffer, to: string): Promise<boolean> =>
  (await unlessGone(rename(from, to).then(() => true))) ?? false;

/** Sorted, without hidden files. Latin-1 keeps the bytes of a foreign name that is not UTF-8. */
export const namesIn = async (folder: string): Promise<string[]> =>
  (await readdir(folder, 'latin1')).filter((name) => !name.startsWith('.')).sort();

export async function writeNew(path: string, content: Uint8Array | string, isDurable: boolean): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.writeFile(content);
    if (isDurable) await file.datasync();
  } finally {
    await file.close();
  }
}

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder to sync it.
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

/** A synced file is of no use in a folder that a power cut can take, so the folders above it are synced too. */
export async function makeFolder(path: string, root: string): Promise<void> {
  const firstMade = (await mkdir(path, { recursive: true })) ?? path;
  // Another process may have made them a moment ago, and not have synced them yet.
  const top = Math.min(root.length, dirname(firstMade).length);
  for (let folder = path; folder.length > top; folder = dirname(folder)) await syncFolder(dirname(folder));
}

/** Lets all who ask while a sync is under way share the next one. The one under way may have missed their files. */
export function sharedSync(sync: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    if (next) return next;
    next = running.then(() => {
      next = undefined;
      return sync();
    });
    running = next.catch(() => {});
    return next;
  };
}
