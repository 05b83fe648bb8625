import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RosettaError } from '../../../rosetta/error.js';

// One letter before the colon is a Windows drive.
const hasScheme = (location: string): boolean => /^[a-z][a-z0-9+.-]+:/i.test(location);

export const isRemote = (location: string): boolean => hasScheme(location) && !/^file:/i.test(location);

/** Where a location leads from the file or URL that holds it. A path keeps its percent escapes. */
export function resolveLocation(location: string, base: string): string {
  if (isRemote(location)) return location;
  const path = location.replaceAll('\\', '/');
  if (isRemote(base)) return URL.canParse(path, base) ? new URL(path, base).href : path;
  if (/^file:\//i.test(path)) return pathOfUrl(path);
  const bare = path.replace(/^file:/i, '');
  return isAbsolute(bare) ? bare : join(base.endsWith('/') ? base : dirname(base), bare);
}

function pathOfUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}

function withoutEscapes(path: string): string {
  return path.replace(/(%[0-9a-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

export interface LocalFile {
  /** As it was reached, for messages and as the base of its own locations. */
  readonly file: string;
  /** The same by whatever path it is reached. */
  readonly identity: string;
}

/** Finds a regular file by a path that may or may not be percent-escaped. */
export async function findFile(location: string): Promise<LocalFile | undefined> {
  if (isRemote(location)) return undefined;
  for (const file of new Set([location, withoutEscapes(pathOfUrl(location))])) {
    const stats = await stat(file).catch(() => undefined);
    if (stats?.isFile()) return { file, identity: await realpath(file) };
  }
  return undefined;
}

export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    return await readFile(file);
  } catch (cause) {
    throw new RosettaError('schema', `the file cannot be read: ${(cause as Error).message}`, { file, cause });
  }
}
