import { constants } from 'node:fs';
import { copyFile, lstat, open, rename, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes((error as NodeJS.ErrnoException).code ?? '');

/** Undefined if the file has gone, which with several processes on one folder is no error. */
export async function unlessGone<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

export const exists = async (path: string): Promise<boolean> => (await unlessGone(lstat(path))) !== undefined;

/** Of several processes that rename one file, only one is told true. */
export const wins = async (from: string, to: string): Promise<boolean> =>
  (await unlessGone(rename(from, to).then(() => true))) ?? false;

/** Puts a file or a folder on disk, where the system lets it be. */
export async function sync(path: string): Promise<void> {
  try {
    const handle = await open(path, constants.O_RDONLY);
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!hasCode(error, 'EISDIR', 'EPERM', 'EINVAL')) throw error;
  }
}

const MAX_NAME_BYTES = 255;

/** A name with an ending, cut short where the two would be too long for a file system. */
export function fitted(name: string, ending: string): string {
  const characters = [...name];
  while (characters.length > 1 && Buffer.byteLength(characters.join('') + ending) > MAX_NAME_BYTES) characters.pop();
  return characters.join('') + ending;
}

/** Makes an empty file under the first free name. A hard link would need no such placeholder, but shares lack them. */
export async function reserve(folder: string, nameAt: (clashes: number) => string): Promise<string> {
  for (let clashes = 0; ; clashes++) {
    const name = nameAt(clashes);
    try {
      await (await open(join(folder, name), 'wx')).close();
      return name;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
  }
}

/** Copies through `temporary`, so that `to` is never seen half written. */
export async function copyWhole(from: string, temporary: string, to: () => Promise<string> | string): Promise<void> {
  await unlessGone(unlink(temporary));
  await copyFile(from, temporary);
  await sync(temporary);
  await rename(temporary, await to());
  await sync(dirname(temporary));
}

/** Across file systems, the original goes only once the copy is on disk. */
export async function move(from: string, temporary: string, to: string): Promise<void> {
  try {
    await rename(from, to);
    await sync(dirname(to));
  } catch (error) {
    if (!hasCode(error, 'EXDEV')) throw error;
    await copyWhole(from, temporary, () => to);
    await unlink(from);
  }
}
