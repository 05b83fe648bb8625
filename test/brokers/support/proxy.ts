import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

/** A loopback proxy in front of a broker, whose links can be cut or made to go silent. */
export async function proxyTo(port: number) {
  const sockets = new Set<Socket>();
  let trap: { pattern: Buffer; afterForwarding: boolean; spring(): void } | undefined;
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => sockets.delete(socket) && other.end());
    }
    upstream.pipe(client);
    client.on('data', (data) => {
      if (!trap || !data.includes(trap.pattern)) return void upstream.write(data);
      const { afterForwarding, spring } = trap;
      trap = undefined;
      upstream.unpipe(client);
      upstream.write(afterForwarding ? data : '', () => spring(cut()));
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    port: server.address().port,
    cut,
    /** Cuts every link when a client next sends these bytes, before the broker can answer them. */
    cutAt: (pattern: string | Buffer, afterForwarding = true) =>
      new Promise<void>((spring) => {
        trap = { pattern: Buffer.from(pattern), afterForwarding, spring };
      }),
    /** The present links stay open, but nothing passes any more. */
    silence() {
      for (const socket of sockets) socket.unpipe().pause();
    },
    close() {
      server.close();
      cut();
    },
  };
}
