import { unescape as unescaped } from 'node:querystring';
import { RosettaError } from '../../rosetta/error.js';

// All are for a WSDL and its imports together.
const MAX_BYTES = 32 * 2 ** 20;
const MAX_REQUESTS = 1000;
const DEFAULT_TIMEOUT = 30_000;

const MAX_REDIRECTS = 5;

/** Fetches from the origin of the one URL that the user gave, and from nowhere else. */
export class OriginFetcher {
  /** Without the credentials, so that no message shows them. */
  readonly url: string;
  private readonly origin: string;
  private readonly headers: Record<string, string> = {};
  private readonly signal: AbortSignal;
  private readonly redirected = new Map<string, string>();
  private bytes = 0;
  private requests = 0;

  constructor(
    location: string,
    private readonly timeout = DEFAULT_TIMEOUT,
  ) {
    if (!URL.canParse(location)) throw new RosettaError('schema', 'the URL of the WSDL is not valid');
    const url = new URL(location);
    if (url.username || url.password) {
      this.headers.authorization = `Basic ${Buffer.from(unescaped(`${url.username}:${url.password}`)).toString('base64')}`;
    }
    url.username = url.password = '';
    this.url = url.href;
    this.origin = url.origin;
    this.signal = AbortSignal.timeout(timeout);
  }

  mayFetch(location: string): boolean {
    return URL.canParse(location) && new URL(location).origin === this.origin;
  }

  /** What the relative locations in a fetched document start from. */
  baseOf(location: string): string {
    return this.redirected.get(location) ?? location;
  }

  async fetch(location: string): Promise<Uint8Array> {
    try {
      return await this.follow(location, location, 0);
    } catch (error) {
      const { message, cause } = error as Error;
      const reason = this.signal.aborted
        ? `no answer within ${this.timeout} ms`
        : cause instanceof Error
          ? cause.message
          : message;
      throw new RosettaError('schema', `cannot be fetched: ${reason}`, { file: location, cause: error });
    }
  }

  private async follow(location: string, url: string, redirects: number): Promise<Uint8Array> {
    if (++this.requests > MAX_REQUESTS) throw new Error(`the WSDL leads to more than ${MAX_REQUESTS} documents`);
    const response = await fetch(url, { headers: this.headers, redirect: 'manual', signal: this.signal });
    if (response.ok) return this.read(response);
    await response.body?.cancel();
    const target = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (target === null) throw new Error(`the server answered HTTP ${response.status}`);
    const next = new URL(target, url);
    if (!this.mayFetch(next.href))
      throw new Error(`it redirects to another origin, ${next.origin}; give that URL if you trust it`);
    if (redirects === MAX_REDIRECTS) throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
    this.redirected.set(location, next.href);
    return this.follow(location, next.href, redirects + 1);
  }

  private async read({ body }: Response): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of body ?? []) {
      this.bytes += chunk.length;
      if (this.bytes > MAX_BYTES) throw new Error(`the WSDL and its imports have more than ${MAX_BYTES} bytes`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}
