import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { Socket } from 'node:net';
import type { Activity } from '../../activity.js';
import { failedCall } from '../../errors.js';
import type { TlsSettings } from '../../tls.js';
import { verifiedCertificateOf } from './authentication.js';
import { Connection, type ConnectionTimeouts } from './connection.js';
import { type Router, refuse } from './router.js';

const MAX_HEADER_BYTES = 64 * 1024;

/** Speaks HTTP, with one set of TLS settings or none, on the sockets that it is handed. */
export class Reception {
  isRetired = false;
  private readonly server: Server;
  private readonly connections = new Map<Socket, Connection>();

  constructor(
    readonly tls: TlsSettings | undefined,
    private readonly router: Router,
    private readonly timeouts: ConnectionTimeouts,
    private readonly open: Activity,
  ) {
    const options = { maxHeaderSize: MAX_HEADER_BYTES };
    // Node would drop a caller with a bad certificate after it has sent its request, and leave it guessing. We tell it.
    const checks = { requestCert: tls?.ca !== undefined, rejectUnauthorized: false };
    this.server = tls
      ? createSecureServer({ ...options, ...tls, ...checks, handshakeTimeout: timeouts.requestTimeout })
      : createServer(options);
    // Node's own limit drops further headers in silence.
    this.server.maxHeadersCount = 0;
    this.server.on(tls ? 'secureConnection' : 'connection', (socket: Socket) => this.track(socket));
    this.server.on('request', (request, response) => this.receive(request, response));
    // With a listener here, Node announces the idle time but leaves the closing to Connection.
    this.server.on('timeout', () => {});
  }

  take(socket: Socket): void {
    this.server.keepAliveTimeout = this.timeouts.idleTimeout;
    this.server.emit('connection', socket);
  }

  retire(): void {
    this.isRetired = true;
    for (const connection of this.connections.values()) connection.retire();
  }

  private track(socket: Socket): void {
    const connection = new Connection(socket, this.timeouts);
    this.connections.set(socket, connection);
    const closed = new Promise((resolve) => socket.once('close', resolve));
    void this.open.track(() => closed.then(() => this.connections.delete(socket)));
    if (this.isRetired) connection.retire();
  }

  private receive(request: IncomingMessage, response: ServerResponse): void {
    const { socket } = request;
    if (!this.connections.get(socket)?.begin(response)) request.resume();
    else if (this.tls?.ca === undefined || verifiedCertificateOf(socket)) this.router.route(request, response);
    else {
      response.setHeader('connection', 'close');
      refuse(request, response, failedCall('denied', 'not_sent', 'the client certificate is missing or not trusted'));
    }
  }
}
