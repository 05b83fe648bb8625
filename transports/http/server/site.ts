import type { IncomingMessage, ServerResponse } from 'node:http';
import { RosettaError } from '../../../rosetta/error.js';
import { Activity } from '../../activity.js';
import type { Logger } from '../../contract.js';
import { failedCall } from '../../errors.js';
import { deadlineOf, idOf, userHeadersOf } from '../headers.js';
import { DEFAULTS, type ServerSettings } from '../settings.js';
import { splitTarget } from '../url.js';
import { addressFilter } from './addresses.js';
import { principalOf } from './authentication.js';
import { type BodyLimits, readBody, withinLimit } from './body.js';
import { type HttpReply, type HttpRequest, type Protocol, Refusal } from './protocol.js';
import { problemReply, writeReply } from './reply.js';

/** One protocol at one path, behind its own address lists, authentication and limits. */
export class Site implements BodyLimits {
  readonly maxBodyBytes: number;
  readonly requestTimeout: number;
  readonly idleTimeout: number;
  readonly admits: (address: string | undefined) => boolean;
  private readonly secretHeaders: ReadonlySet<string>;
  private readonly activity = new Activity();
  private readonly responses = new Set<ServerResponse>();

  constructor(
    readonly path: string,
    readonly protocol: Protocol,
    private readonly settings: ServerSettings = {},
    private readonly logger?: Logger,
  ) {
    this.maxBodyBytes = settings.maxBodyBytes ?? DEFAULTS.maxBodyBytes;
    this.requestTimeout = settings.requestTimeout ?? DEFAULTS.requestTimeout;
    this.idleTimeout = settings.idleTimeout ?? DEFAULTS.idleTimeout;
    this.admits = addressFilter(settings.acceptList, settings.denyList);
    this.secretHeaders = new Set(settings.secretHeaders?.map((name) => name.toLowerCase()));
  }

  /** `body` is given if it had to be read to choose the site from those `sharing` its path. */
  handle(
    request: IncomingMessage,
    response: ServerResponse,
    subpath: string,
    body?: Buffer,
    sharing: readonly Site[] = [],
  ): void {
    this.responses.add(response);
    void this.activity.track(async () => {
      try {
        const reply = await this.answer(request, response, subpath, body, sharing);
        await writeReply(request, response, reply, this.requestTimeout);
      } catch (error) {
        this.logFailure(error);
        response.destroy();
      } finally {
        this.responses.delete(response);
      }
    });
  }

  /** Waits for the requests under way, and at the deadline cuts them off. */
  async drain(deadline: number): Promise<void> {
    await this.activity.idle(deadline);
    for (const response of this.responses) response.destroy();
  }

  private async answer(
    request: IncomingMessage,
    response: ServerResponse,
    subpath: string,
    given: Buffer | undefined,
    sharing: readonly Site[],
  ): Promise<HttpReply> {
    const { method = '', url = '', headers, socket } = request;
    const { authenticate } = this.settings;
    const receivedAt = Date.now();
    let principal: unknown;
    let body: Buffer;
    try {
      this.checkAddressAndMethod(socket.remoteAddress, method);
      if (authenticate) principal = await principalOf(request, authenticate, this.logger);
      body = given ? withinLimit(given, this) : await readBody(request, this);
    } catch (error) {
      const reply = problemReply(error);
      this.logger?.warn({ status: reply.status, address: socket.remoteAddress }, 'request refused');
      return reply;
    }
    const forEndpoint: HttpRequest['forEndpoint'] = (operation, isOneWay) => ({
      id: idOf(headers),
      operation,
      headers: userHeadersOf(headers, this.secretHeaders),
      attempt: 1,
      deadline: isOneWay ? undefined : deadlineOf(headers, receivedAt),
      isOneWay,
      principal,
      onAbandon: isOneWay ? undefined : (listener) => whenAbandoned(response, listener),
    });
    try {
      const payload = { contentType: headers['content-type'], body };
      const neighbours = (): Protocol[] =>
        sharing.filter((site) => this.vouchesTo(site, socket.remoteAddress, body)).map(({ protocol }) => protocol);
      const [, query] = splitTarget(url);
      return await this.protocol.serve({ method, subpath, query, headers, payload, neighbours, forEndpoint });
    } catch (error) {
      if (!(error instanceof RosettaError || error instanceof Refusal)) this.logFailure(error);
      return problemReply(error);
    }
  }

  /** Whether a request that this site has let in has passed all that the other would have asked of it. */
  private vouchesTo(other: Site, address: string | undefined, body: Buffer): boolean {
    return (
      other !== this &&
      other.settings.authenticate === this.settings.authenticate &&
      other.admits(address) &&
      body.length <= other.maxBodyBytes &&
      [...other.secretHeaders].every((name) => this.secretHeaders.has(name))
    );
  }

  private checkAddressAndMethod(address: string | undefined, method: string): void {
    if (!this.admits(address)) throw failedCall('denied', 'handled', `the address ${address} may not call`);
    const { methods } = this.protocol;
    if (methods.includes(method)) return;
    const error = failedCall('unsupported', 'handled', `expected the method ${methods.join(' or ')}, found ${method}`);
    throw new Refusal(405, error, { allow: methods.join(', ') });
  }

  private logFailure(error: unknown): void {
    this.logger?.error({ stack: error instanceof Error ? error.stack : undefined }, 'a request could not be answered');
  }
}

function whenAbandoned(response: ServerResponse, listener: () => void): void {
  const unlessAnswered = (): void => {
    if (!response.writableEnded) listener();
  };
  if (response.destroyed) unlessAnswered();
  else response.once('close', unlessAnswered);
}
