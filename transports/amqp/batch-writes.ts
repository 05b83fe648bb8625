import { Socket } from 'node:net';
import type { ChannelModel } from 'amqplib';

/**
 * amqplib makes a system call for each message and each acknowledgement. Joining those of one turn of the event loop
 * spares both us and the broker most of them. The socket is not part of its API, so without it nothing is changed.
 */
export function batchWrites({ connection }: ChannelModel): void {
  const socket = (connection as { stream?: unknown }).stream;
  if (!(socket instanceof Socket)) return;
  const write = socket.write.bind(socket);
  const uncork = (): void => socket.uncork();
  socket.write = ((...args: Parameters<typeof write>): boolean => {
    if (!socket.writableCorked) {
      socket.cork();
      process.nextTick(uncork);
    }
    return write(...args);
  }) as Socket['write'];
}
