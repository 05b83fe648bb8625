import { createReadStream, rmSync } from 'node:fs';
import { chmod, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { RosettaError } from '../../rosetta/error.js';
import { clearProgress, withProgress } from './progress.js';
import { displayName } from './report.js';

export function fileError(error: unknown, verb: string, file: string): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  const reason = `cannot ${verb} it: ${getSystemErrorMap().get(errno)?.[1] ?? code}`;
  return new RosettaError(code === 'ENOENT' ? 'not_found' : 'unavailable', reason, { file, cause: error });
}

/** Reads a file, or standard input for `-`, but no more than the limit allows. */
export async function readInput(file: string, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): RosettaError =>
    new RosettaError('limit', `it has more than ${maxBytes} bytes (--max-bytes)`, { file: displayName(file) });
  try {
    const found = file === '-' ? undefined : await stat(file);
    if (found?.isFile()) {
      if (found.size > maxBytes) throw tooLarge();
      return await readFile(file);
    }
    // The size of a pipe is known only by reading it.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (found ? createReadStream(file) : process.stdin) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) throw tooLarge();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileError(error, 'read', displayName(file));
  }
}

/** Reads a file, or standard input for `-`, no faster than its chunks are taken. */
export async function* readChunks(file: string): AsyncGenerator<Buffer> {
  try {
    if (file === '-') yield* withProgress(process.stdin, displayName(file), 0);
    else {
      const { size } = await stat(file);
      yield* withProgress(createReadStream(file), basename(file), size);
    }
  } catch (error) {
    throw fileError(error, 'read', displayName(file));
  }
}

type Content = Uint8Array | string | AsyncIterable<Uint8Array>;

async function writeStandardOutput(content: Content): Promise<void> {
  for await (const chunk of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (process.stdout.isTTY) clearProgress();
    // Once it has failed, nothing more can be written. The stream's own listener says why.
    if (await new Promise((done) => process.stdout.write(chunk, done))) return;
  }
}

/** Writes to standard output, or replaces a file in one step so that it is never left half written. */
export async function writeOutput(file: string | undefined, content: Content): Promise<void> {
  if (file === undefined || file === '-') return writeStandardOutput(content);
  try {
    const existing = await stat(file).catch(() => undefined);
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) await writeFile(file, content);
    else await replaceFile(existing ? await realpath(file) : file, content, existing?.mode);
  } catch (error) {
    throw fileError(error, 'write', file);
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function replaceFile(file: string, content: Content, mode: number | undefined): Promise<void> {
  // Not by the process's id, which is the same for every run in a container.
  const draft = join(dirname(file), `.rosettatype-${Math.random().toString(36).slice(2)}.tmp`);
  const interrupted = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    await writeFile(draft, content, { flag: 'wx', mode });
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
