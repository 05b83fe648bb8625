import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { errorPayload, failedCall } from '../../errors.js';

/** How long a caller has to notice that we have closed our side. */
export const LINGER = 1000;

export interface ConnectionTimeouts {
  readonly requestTimeout: number;
  readonly idleTimeout: number;
}

/**
 * A caller's connection. A request may be on its way just as we close one, and its sender could not tell whether it
 * had run. So we first write a 408, which that sender reads as the answer and HTTP lets it repeat, and run nothing more.
 */
export class Connection {
  private pending = 0;
  private latest: ServerResponse | undefined;
  private timer: NodeJS.Timeout;
  private isNew = true;
  private isRetiring = false;
  private isDismissed = false;

  constructor(
    private readonly socket: Socket,
    private readonly timeouts: ConnectionTimeouts,
  ) {
    this.timer = this.dismissAfter(timeouts.requestTimeout);
    socket.once('close', () => clearTimeout(this.timer));
  }

  /** Says whether the request may be served. */
  begin(response: ServerResponse): boolean {
    if (this.isDismissed) return false;
    this.pending++;
    this.latest = response;
    response.on('finish', this.onAnswered);
    return true;
  }

  /** Closes it as soon as it has no request to answer. */
  retire(): void {
    this.isRetiring = true;
    if (this.latest?.headersSent === false) this.latest.setHeader('connection', 'close');
    this.dismissIfIdle();
  }

  private readonly onAnswered = (): void => {
    if (--this.pending > 0) return;
    this.latest = undefined;
    if (this.isRetiring) this.dismissIfIdle();
    else if (this.isNew) {
      this.isNew = false;
      clearTimeout(this.timer);
      this.timer = this.dismissAfter(this.timeouts.idleTimeout);
    } else this.timer.refresh();
  };

  // Only a whole request puts this off, so sending headers byte by byte gains nothing.
  private dismissAfter(delay: number): NodeJS.Timeout {
    return setTimeout(() => this.dismissIfIdle(), delay).unref();
  }

  private dismissIfIdle(): void {
    if (this.pending > 0 || this.isDismissed) return;
    this.isDismissed = true;
    if (this.socket.writable) this.socket.end(farewell());
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.socket.destroy(), LINGER).unref();
  }
}

function farewell(): Buffer {
  const { contentType, body } = errorPayload(
    failedCall('unavailable', 'not_sent', 'the server closed the connection before it had a request'),
  );
  const head = `HTTP/1.1 408 Request Timeout\r\nconnection: close\r\ncontent-type: ${contentType}\r\ncontent-length: ${body.length}`;
  return Buffer.concat([Buffer.from(`${head}\r\n\r\n`), body]);
}
