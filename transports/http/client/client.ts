import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { RosettaError } from '../../../rosetta/error.js';
import type { Payload } from '../../contract.js';
import { failedCall } from '../../errors.js';
import { NO_PAYLOAD } from '../../payload-codec.js';
import { loadTls } from '../../tls.js';
import { compress, inflate, isWorthCompressing } from '../gzip.js';
import { type ClientSettings, DEFAULTS } from '../settings.js';
import { basePathOf, isSecure, withPort } from '../url.js';
import { exchange, type RawRequest, unreadable } from './exchange.js';
import { fixedHeaders } from './fixed-headers.js';
import type { Patience } from './patience.js';
import { Pool } from './pool.js';
import type { HttpResponse } from './response.js';

export interface ClientRequest extends Patience {
  /** Default POST. */
  readonly method?: string;
  /** Goes after the URL's path and a slash, and is already percent-encoded. */
  readonly subpath?: string;
  /** With lower-case names. They go before those of the settings. */
  readonly headers: Readonly<Record<string, string>>;
  readonly payload?: Payload;
  /** It may be sent again if a kept connection breaks. */
  readonly isIdempotent?: boolean;
}

/** Calls one URL. Any whole response is returned, whatever its status; all else is a RosettaError with a true `delivery`. */
export class HttpClient {
  private readonly tls: ConnectionOptions;
  private readonly maxReplyBytes: number;
  private readonly basePath: string;
  private readonly headers: Map<string, string>;
  private pool: Pool | undefined;

  constructor(
    private readonly url: URL,
    private readonly settings: ClientSettings,
    directory: string,
  ) {
    const { tls } = settings;
    if (tls && !isSecure(url)) throw new RosettaError('config', 'tls needs a URL that starts with https://');
    this.tls = tls ? { secureContext: createSecureContext(loadTls(tls, directory)), servername: tls.servername } : {};
    this.maxReplyBytes = settings.maxBodyBytes ?? DEFAULTS.maxBodyBytes;
    this.basePath = basePathOf(url);
    this.headers = fixedHeaders(url, settings);
    if (url.port !== '0') this.pool = this.poolFor(url);
  }

  /** Gives a URL with port 0 the port that its broker got. */
  usePort(port: number): void {
    const url = withPort(this.url, port);
    if (this.headers.get('host') === this.url.host) this.headers.set('host', url.host);
    this.pool ??= this.poolFor(url);
  }

  async request(request: ClientRequest): Promise<HttpResponse> {
    const { pool } = this;
    if (!pool)
      throw failedCall('unavailable', 'not_sent', 'the URL has port 0, and the service has no broker listening');
    const { body } = request.payload ?? NO_PAYLOAD;
    const compressed = this.settings.gzip && isWorthCompressing(body) ? await compress(body) : undefined;
    const raw = this.rawRequest(request, compressed);

    const pooled = await pool.take(request);
    const { isReused } = pooled;
    let response: HttpResponse | undefined;
    try {
      response = await exchange(pooled, raw, request);
    } catch (error) {
      if (!(isReused && request.isIdempotent && isBrokenConnection(error))) throw error;
      // The first try may have run, however the second fails.
      const fresh = await pool.open(request).catch(() => Promise.reject(error));
      response = await exchange(fresh, raw, request);
      if (response.status === 408) throw error;
    }
    // The server was closing the connection, and says that it did not take the request.
    if (response.status === 408) response = await exchange(await pool.open(request), raw, request);
    const encoding = response.headers['content-encoding'];
    return encoding === undefined ? response : this.inflated(response, encoding);
  }

  close(): void {
    this.pool?.close();
  }

  private poolFor(url: URL): Pool {
    return new Pool(url, this.tls, this.settings.connectTimeout ?? DEFAULTS.connectTimeout);
  }

  private rawRequest(request: ClientRequest, compressed: Uint8Array | undefined): RawRequest {
    const { method = 'POST', subpath, payload = NO_PAYLOAD } = request;
    const body = compressed ?? payload.body;
    const headers: string[] = [];
    for (const [name, value] of this.headers) if (!Object.hasOwn(request.headers, name)) headers.push(name, value);
    for (const name of Object.keys(request.headers)) headers.push(name, request.headers[name]);
    if (payload.contentType && !this.headers.has('content-type')) headers.push('content-type', payload.contentType);
    if (compressed) headers.push('content-encoding', 'gzip');
    headers.push('content-length', String(body.length));
    const path = (subpath === undefined ? this.url.pathname : `${this.basePath}/${subpath}`) + this.url.search;
    return { method, path, headers, body, maxReplyBytes: this.maxReplyBytes };
  }

  private async inflated(response: HttpResponse, encoding: string): Promise<HttpResponse> {
    try {
      return { ...response, body: await inflate(response.body as Buffer, encoding, this.maxReplyBytes) };
    } catch (error) {
      throw unreadable(response, error as RosettaError);
    }
  }
}

const isBrokenConnection = (error: unknown): boolean =>
  error instanceof RosettaError && ['ECONNRESET', 'EPIPE'].includes((error.cause as { code: string })?.code);
