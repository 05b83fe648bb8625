import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { basename, dirname } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import { codeOf } from './files.js';

/*
 * An owner shows that it lives by listening on a socket in its folder. The kernel answers for it, so a process that is
 * busy or paused still counts, and one that is killed stops counting at once. Neither process ids nor clocks come into
 * it, and it works between containers that share the folder.
 */

const MAX_SOCKET_PATH = 103;

async function withAddress<Result>(
  path: string,
  owner: string,
  use: (address: string) => Promise<Result>,
): Promise<Result> {
  if (process.platform === 'win32') return use(`\\\\.\\pipe\\rosettatype-${owner}`);
  if (Buffer.byteLength(path) <= MAX_SOCKET_PATH) return use(path);
  if (process.platform !== 'linux') {
    throw new RosettaError('config', `${path} is too long for a socket; reach the directory through a shorter link`);
  }
  // Node removes a socket by the address that it was bound to, by when the descriptor may be another folder's.
  const folder = dirname(path);
  const above = await open(dirname(folder), 'r');
  try {
    return await use(`/proc/self/fd/${above.fd}/${basename(folder)}/${basename(path)}`);
  } finally {
    await above.close();
  }
}

/** Gives the function that ends it. It does not keep the process alive. */
export async function showPresence(path: string, owner: string): Promise<() => void> {
  const watchers = new Set<Socket>();
  const server = createServer((socket) => {
    watchers.add(socket.unref());
    socket.on('error', () => {}).on('close', () => watchers.delete(socket));
    socket.resume();
  });
  await withAddress(path, owner, (address) =>
    // In a cluster worker, a socket that is not exclusive would be the primary's, and outlive the worker.
    once(server.listen({ path: address, exclusive: true, writableAll: true }), 'listening'),
  );
  server.unref().on('error', () => {});
  return () => {
    server.close();
    for (const socket of watchers) socket.destroy();
  };
}

/** A connection that closes when the owner ends, or what else is known of it. */
export async function probe(path: string, owner: string): Promise<Socket | 'dead' | 'unknown'> {
  try {
    return await withAddress(path, owner, async (address) => {
      const socket = connect(address).on('error', () => {});
      await once(socket, 'connect');
      return socket.unref().resume();
    });
  } catch (error) {
    return ['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(codeOf(error)) ? 'dead' : 'unknown';
  }
}
