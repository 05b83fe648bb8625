import type { ErrorCode } from '../../rosetta/error.js';
import type { BrokerAddress } from '../brokers/settings.js';
import { failedCall } from '../errors.js';
import type { LinkEvents } from '../queue/index.js';

/** Runs a command. Strings in its reply are Buffers. */
export type Command = <Reply = unknown>(...words: (string | number | Buffer)[]) => Promise<Reply>;

export interface Connection {
  readonly command: Command;
  close(): void;
}

const REFUSALS: readonly (readonly [RegExp, ErrorCode])[] = [
  [/^(NOAUTH|WRONGPASS|NOPERM|ERR AUTH)/, 'denied'],
  [/^(WRONGTYPE|MOVED|ERR DB index)/, 'config'],
];

/** The connections of one link. A command that blocks needs one of its own. */
export class Connections {
  private readonly open = new Set<Connection>();
  private isClosed = false;

  constructor(
    private readonly redis: typeof import('redis'),
    private readonly address: BrokerAddress,
    private readonly heartbeat: number,
    private readonly events: LinkEvents,
  ) {}

  async add(): Promise<Connection> {
    const { redis, address, heartbeat } = this;
    const { url, host, port, username, password, tls } = address;
    const socket = { host, port, reconnectStrategy: false } as const;
    const client = redis.createClient({
      RESP: 2,
      username,
      password,
      database: Number(url.pathname.slice(1)) || 0,
      socket: tls ? { ...socket, ...tls, tls: true } : socket,
      disableOfflineQueue: true,
    });
    const options = { typeMapping: { [redis.RESP_TYPES.BLOB_STRING]: Buffer }, timeout: undefined };
    let heardAt = Date.now();
    const command: Command = async (...words) => {
      try {
        const reply = await client.sendCommand(
          words.map((word) => (typeof word === 'number' ? String(word) : word)),
          options,
        );
        heardAt = Date.now();
        return reply as never;
      } catch (error) {
        throw this.translated(error);
      }
    };
    let missedProbes = 0;
    const probe = setInterval(() => {
      missedProbes = Date.now() - heardAt < heartbeat ? 0 : missedProbes + 1;
      if (missedProbes > 2) this.events.onLost(new Error('the broker has stopped answering'));
      else if (missedProbes > 0) command('PING').catch(this.events.onLost);
    }, heartbeat);
    const connection: Connection = {
      command,
      close: () => {
        clearInterval(probe);
        if (this.open.delete(connection) && client.isOpen) client.destroy();
      },
    };
    this.open.add(connection);
    client.on('error', (error) => this.open.has(connection) && this.events.onLost(this.translated(error)));
    try {
      await client.connect();
      // A server that wants a password, or is still loading, takes the connection all the same.
      await command('PING');
    } catch (error) {
      connection.close();
      throw this.translated(error);
    }
    if (this.isClosed) connection.close();
    return connection;
  }

  closeAll(): void {
    this.isClosed = true;
    for (const connection of this.open) connection.close();
  }

  // An error that the server sends as a reply means that it has not run the command.
  private translated(error: unknown): unknown {
    if (!(error instanceof this.redis.ErrorReply)) return error;
    const code = REFUSALS.find(([pattern]) => pattern.test(error.message))?.[1] ?? 'unavailable';
    return failedCall(code, 'not_sent', error.message);
  }
}
