import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectSecurely } from 'node:tls';
import type { RosettaError } from '../../../rosetta/error.js';
import { failedCall } from '../../errors.js';
import { nextPoll } from '../next-poll.js';
import { hostOf, isSecure, portOf } from '../url.js';
import { ABORTED, type Patience, watch } from './patience.js';

// Common servers that do not say how long they keep a connection close it after two seconds at the earliest.
const UNANNOUNCED_IDLE_TIME = 1500;
const MAX_IDLE_TIME = 30_000;
const IDLE_MARGIN = 1000;
const SWEEP_INTERVAL = 5000;

export interface PooledSocket {
  readonly socket: Socket;
  isReused: boolean;
  /** The Keep-Alive header of its latest reply. */
  keepAlive: string | undefined;
  /** Set while it is idle. */
  expiresAt: number | undefined;
}

/**
 * The connections to one server. Unlike Node's Agent it hands out only those that are established, so a failure here
 * is known to have sent nothing, and it looks for the server's close before it reuses one.
 */
export class Pool {
  private readonly sockets = new Set<Socket>();
  private idle: PooledSocket[] = [];
  private sweeper: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly url: URL,
    private readonly tls: ConnectionOptions,
    private readonly connectTimeout: number,
  ) {}

  async take(patience: Patience): Promise<PooledSocket> {
    if (this.idle.length > 0) await nextPoll();
    this.checkWanted(patience);
    for (let pooled = this.idle.pop(); pooled; pooled = this.idle.pop()) {
      if (!isUsable(pooled)) pooled.socket.destroy();
      else {
        pooled.expiresAt = undefined;
        pooled.socket.ref();
        return pooled;
      }
    }
    return this.open(patience);
  }

  async open(patience: Patience): Promise<PooledSocket> {
    this.checkWanted(patience);
    const socket = this.dial();
    const pooled: PooledSocket = { socket, isReused: false, keepAlive: undefined, expiresAt: undefined };
    this.sockets.add(socket);
    socket.once('close', () => this.sockets.delete(socket));
    await this.established(socket, patience);
    socket.on('free', () => this.keep(pooled));
    // What comes between requests is the server's farewell, and must not be taken for the next reply.
    socket.on('data', () => pooled.expiresAt === undefined || socket.destroy());
    return pooled;
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.sweeper);
    for (const socket of this.sockets) socket.destroy();
  }

  private checkWanted({ deadline, signal }: Patience): void {
    if (this.isClosed) throw failedCall('unavailable', 'not_sent', 'the service has stopped');
    if (signal?.aborted) throw failedCall('timeout', 'not_sent', ABORTED);
    if (deadline <= Date.now())
      throw failedCall('timeout', 'not_sent', 'the time was up before the call could be sent');
  }

  private dial(): Socket {
    const host = hostOf(this.url);
    const options = { host, port: portOf(this.url), autoSelectFamily: true, autoSelectFamilyAttemptTimeout: 1000 };
    const socket = isSecure(this.url)
      ? connectSecurely({ ...options, ...this.tls, servername: this.tls.servername ?? (isIP(host) ? undefined : host) })
      : connect(options);
    return socket.setNoDelay(true).setKeepAlive(true, MAX_IDLE_TIME);
  }

  private established(socket: Socket, { deadline, signal }: Patience): Promise<void> {
    return new Promise((resolve, reject) => {
      const fail = (code: RosettaError['code'], reason: string, cause?: Error): void => {
        stopWatching();
        socket.destroy();
        reject(failedCall(code, 'not_sent', `cannot connect to ${this.url.origin}: ${reason}`, cause));
      };
      const limit = { deadline: Math.min(deadline, Date.now() + this.connectTimeout), signal };
      const stopWatching = watch(limit, (isAborted) => fail('timeout', isAborted ? ABORTED : 'it took too long'));
      const onClose = (): void => fail('unavailable', 'the connection was closed');
      // This listener stays, as an error on an idle socket would otherwise end the process.
      socket.on('error', (error) => fail('unavailable', describeSocketError(error), error)).once('close', onClose);
      socket.once(isSecure(this.url) ? 'secureConnect' : 'connect', () => {
        stopWatching();
        socket.off('close', onClose);
        resolve();
      });
    });
  }

  private keep(pooled: PooledSocket): void {
    if (this.isClosed || pooled.expiresAt !== undefined) return;
    pooled.isReused = true;
    pooled.expiresAt = Date.now() + idleTimeFor(pooled.keepAlive);
    pooled.socket.unref();
    this.idle.push(pooled);
    this.sweeper ??= setInterval(() => this.sweep(), SWEEP_INTERVAL).unref();
  }

  private sweep(): void {
    for (const pooled of this.idle) if (!isUsable(pooled)) pooled.socket.destroy();
    this.idle = this.idle.filter(({ socket }) => !socket.destroyed);
  }
}

const isUsable = ({ socket, expiresAt = 0 }: PooledSocket): boolean =>
  socket.readable && socket.writable && expiresAt > Date.now();

function idleTimeFor(keepAlive = ''): number {
  const seconds = /timeout=(\d+)/i.exec(keepAlive)?.[1];
  if (seconds === undefined) return UNANNOUNCED_IDLE_TIME;
  const announced = Number(seconds) * 1000;
  return Math.min(Math.max(announced - IDLE_MARGIN, announced / 2), MAX_IDLE_TIME);
}

/** OpenSSL's message is a stack of source files, and that for a host with several addresses is empty. */
export const describeSocketError = (error: Error & { reason?: string; code?: string }): string =>
  error.reason ?? (error.message || String(error.code));
