import type { IncomingMessage, ServerResponse } from 'node:http';
import { quote } from '../../../rosetta/fault.js';
import { failedCall } from '../../errors.js';
import { DEFAULTS } from '../settings.js';
import { pathBelow, splitTarget } from '../url.js';
import { readBody } from './body.js';
import { problemReply, writeReply } from './reply.js';
import type { Site } from './site.js';

/** Hands each request to one of several sites. */
export class Router {
  /** The longest path first, and then the newest. */
  private sites: readonly Site[] = [];

  add(site: Site): void {
    this.sites = [site, ...this.sites].sort((one, other) => other.path.length - one.path.length);
  }

  remove(site: Site): void {
    this.sites = this.sites.filter((each) => each !== site);
  }

  route(request: IncomingMessage, response: ServerResponse): void {
    const [path] = splitTarget(request.url ?? '');
    for (const site of this.sites) {
      const subpath = pathBelow(site.path, path);
      if (subpath === undefined || (subpath !== '' && !site.protocol.hasSubpaths)) continue;
      this.routeAt(site.path, subpath, request, response);
      return;
    }
    // The service may be about to start or have stopped, so the caller is free to try another.
    refuse(request, response, failedCall('not_found', 'not_sent', `nothing is served at ${quote(path)}`));
  }

  /** Chooses among the sites that share a path. */
  routeAt(path: string, subpath: string, request: IncomingMessage, response: ServerResponse, body?: Buffer): void {
    const sharing = this.sites.filter((site) => site.path === path);
    if (sharing.length === 0) {
      refuse(request, response, failedCall('unavailable', 'not_sent', 'the service has stopped'));
      return;
    }
    if (sharing.length === 1) {
      sharing[0].handle(request, response, subpath, body);
      return;
    }
    const candidates = sharing.filter(({ protocol }) => protocol.takesPath?.(subpath) ?? true);
    const open = candidates.filter((site) => site.admits(request.socket.remoteAddress));
    if (!body && open.some(({ protocol }) => protocol.takesBody)) {
      // The sites may have changed by the time the body is there, so the choice starts again.
      readForAny(request, open).then(
        (read) => this.routeAt(path, subpath, request, response, read),
        (error) => refuse(request, response, error),
      );
      return;
    }
    const payload = body && { contentType: request.headers['content-type'], body };
    const chosen = candidates.find(
      ({ protocol }) => !payload || (protocol.takesBody?.(payload, request.headers) ?? true),
    );
    (chosen ?? sharing[0]).handle(request, response, subpath, body, sharing);
  }
}

const readForAny = async (request: IncomingMessage, sites: readonly Site[]): Promise<Buffer> =>
  readBody(request, {
    maxBodyBytes: Math.max(...sites.map((site) => site.maxBodyBytes)),
    requestTimeout: Math.max(...sites.map((site) => site.requestTimeout)),
  });

export function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  writeReply(request, response, problemReply(error), DEFAULTS.requestTimeout).catch(() => response.destroy());
}
