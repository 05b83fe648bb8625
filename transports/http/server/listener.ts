import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { RosettaError } from '../../../rosetta/error.js';
import { Activity, delayUntil } from '../../activity.js';
import { messageOf } from '../../errors.js';
import type { TlsSettings } from '../../tls.js';
import { nextPoll } from '../next-poll.js';
import { LINGER } from './connection.js';
import { Reception } from './reception.js';
import { Router } from './router.js';
import type { Site } from './site.js';

/** A site's place on a port. */
export interface Claim {
  readonly host: string;
  readonly port: number;
  readonly tls: TlsSettings | undefined;
  readonly site: Site;
  /** The same across reloads, so that a service can take over from itself. */
  readonly identity: string;
  /** Shared by the claims that one version of a service makes. */
  readonly version: object;
}

export interface Lease {
  readonly port: number;
  /** Drains the site, and closes the port if it was the last there. */
  release(deadline: number): Promise<void>;
}

const listeners = new Set<Listener>();

/** Serves a site, on the listener that the process already has for that port if there is one. */
export async function listen(wanted: Claim): Promise<Lease> {
  // Clients try each address of localhost, so one is enough.
  const claim = wanted.host === 'localhost' ? { ...wanted, host: '127.0.0.1' } : wanted;
  const listener = [...listeners].find((each) => each.isFor(claim)) ?? new Listener(claim);
  listener.add(claim);
  await listener.opened;
  return { port: listener.port, release: (deadline) => listener.release(claim, deadline) };
}

// As many as the system queues for a port.
const BACKLOG = 511;

class Listener {
  readonly opened: Promise<void>;
  port: number;
  requestTimeout = 0;
  idleTimeout = 0;
  private readonly host: string;
  /** The service that asked for any port and got this one. */
  private readonly freePortUser: string | undefined;
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly router = new Router();
  private readonly sockets = new Set<Socket>();
  /** The sockets that are past their TLS handshake, if there is one. */
  private readonly connections = new Activity();
  private claims: readonly Claim[] = [];
  private reception: Reception | undefined;
  private accepted = 0;

  constructor({ host, port, identity }: Claim) {
    this.host = host;
    this.port = port;
    this.freePortUser = port === 0 ? identity : undefined;
    listeners.add(this);
    this.opened = this.open();
  }

  isFor({ host, port, identity }: Claim): boolean {
    return host === this.host && (port === 0 ? identity === this.freePortUser : port === this.port);
  }

  add(claim: Claim): void {
    for (const other of this.claims) {
      const conflict = conflictBetween(claim, other);
      if (conflict) throw new RosettaError('config', `on port ${this.port}, ${conflict}`);
    }
    this.router.add(claim.site);
    this.follow([claim, ...this.claims]);
  }

  async release(claim: Claim, deadline: number): Promise<void> {
    this.router.remove(claim.site);
    this.follow(this.claims.filter((each) => each !== claim));
    await Promise.all([claim.site.drain(deadline), this.claims.length === 0 && this.close(deadline)]);
  }

  private async open(): Promise<void> {
    try {
      await once(this.server.listen({ host: this.host, port: this.port, backlog: BACKLOG }), 'listening');
    } catch (error) {
      listeners.delete(this);
      throw new RosettaError('config', `cannot listen: ${messageOf(error)}`, { cause: error });
    }
    this.port = (this.server.address() as AddressInfo).port;
    // Running out of file descriptors costs one caller its connection, and must not end the process.
    this.server.on('error', () => {});
  }

  private follow(claims: readonly Claim[]): void {
    this.claims = claims;
    if (claims.length === 0) return;
    this.requestTimeout = Math.max(...claims.map(({ site }) => site.requestTimeout));
    this.idleTimeout = Math.max(...claims.map(({ site }) => site.idleTimeout));
    const [{ tls }] = claims;
    if (this.reception?.isRetired === false && isDeepStrictEqual(tls, this.reception.tls)) return;
    this.reception?.retire();
    this.reception = new Reception(tls, this.router, this, this.connections);
  }

  private accept(socket: Socket): void {
    this.accepted++;
    this.sockets.add(socket);
    socket.once('close', () => this.sockets.delete(socket));
    this.reception?.take(socket);
  }

  // Closing the port resets the connections that wait in its queue, whose callers may already have sent a request.
  private async emptyBacklog(): Promise<void> {
    for (let turn = 0, before = -1; turn < BACKLOG && before !== this.accepted; turn++) {
      before = this.accepted;
      await nextPoll();
    }
  }

  private async close(deadline: number): Promise<void> {
    this.reception?.retire();
    await this.emptyBacklog();
    if (this.claims.length > 0) return;
    listeners.delete(this);
    const closed = new Promise((resolve) => this.server.close(resolve));
    await this.connections.idle(deadline);
    const timer = setTimeout(
      () => {
        for (const socket of this.sockets) socket.destroy();
      },
      Math.min(LINGER, delayUntil(deadline)),
    );
    await closed;
    clearTimeout(timer);
  }
}

function conflictBetween(claim: Claim, other: Claim): string | undefined {
  const isSameService = claim.identity === other.identity;
  const isRenewal = isSameService && claim.version !== other.version && claim.tls && other.tls;
  if (!isRenewal && !isDeepStrictEqual(claim.tls, other.tls)) return 'another broker has different tls settings';
  if (isSameService || claim.site.path !== other.site.path) return undefined;
  const [name, otherName] = [claim, other].map(({ site }) => site.protocol.name);
  if (name !== undefined && otherName !== undefined && name !== otherName) return undefined;
  return `another service already has the path ${claim.site.path || '/'}${name ? ` and the name ${name}` : ''}`;
}
