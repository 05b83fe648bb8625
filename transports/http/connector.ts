import type { IncomingMessage, ServerResponse } from 'node:http';
import { RosettaError } from '../../rosetta/error.js';
import type {
  Broker,
  BrokerSettings,
  Connector,
  Dispatcher,
  Endpoint,
  Service,
  Settings,
  SettingsTrial,
  Signatures,
  Transport,
} from '../contract.js';
import { failedCall } from '../errors.js';
import { loadTls, type TlsSettings } from '../tls.js';
import { HttpClient } from './client/client.js';
import { addressFilter } from './server/addresses.js';
import { type Lease, listen } from './server/listener.js';
import type { Protocol } from './server/protocol.js';
import { Router } from './server/router.js';
import { Site } from './server/site.js';
import type { ClientSettings, ConnectorSettings, ServerSettings } from './settings.js';
import {
  basePathOf,
  baseUrlOf,
  hostOf,
  isSecure,
  parseHttpUrl,
  pathBelow,
  portOf,
  splitTarget,
  withPort,
} from './url.js';

/** The two halves of a transport on the HTTP layer. */
export interface HttpBinding {
  protocol(settings: BrokerSettings, endpoint: Endpoint): Protocol;
  dispatcher(client: Pick<HttpClient, 'request'>, settings: Settings, signatures: Signatures): Dispatcher;
}

const NO_CLIENT: Pick<HttpClient, 'request'> = {
  request: () => Promise.reject(failedCall('unavailable', 'not_sent', 'the service has no url to call')),
};

/** One service on the HTTP layer: its brokers' places on the shared listeners, and its client. */
export class HttpConnector implements Connector {
  private readonly url: URL | undefined;
  private readonly path: string;
  /** Where to listen, unless the brokers are only mounted. */
  private readonly place: { readonly host: string; readonly port: number } | undefined;
  private readonly mounted = new Router();
  private readonly clients: HttpClient[] = [];
  private freePort: number | undefined;

  constructor(
    { url, listen = true }: ConnectorSettings,
    private readonly service: Service,
    private readonly binding: HttpBinding,
  ) {
    if (url === undefined && listen) throw new RosettaError('config', 'the connector needs a url, or listen: false');
    this.url = url === undefined ? undefined : parseHttpUrl(url);
    this.path = this.url ? basePathOf(this.url) : '';
    if (!this.url || !listen) return;
    const { host = hostOf(this.url), port = portOf(this.url) } = listen === true ? {} : listen;
    this.place = { host, port };
  }

  broker(settings: BrokerSettings, endpoint: Endpoint): Broker {
    const { identity, logger } = this.service;
    const site = new Site(this.path, this.binding.protocol(settings, endpoint), settings as ServerSettings, logger);
    const tls = this.serverTls(settings as ServerSettings);
    let lease: Lease | undefined;
    const broker: { -readonly [Key in keyof Broker]: Broker[Key] } = {
      handler: (request, response) => this.handle(request, response),
      start: async () => {
        if (this.place) lease = await listen({ ...this.place, tls, site, identity, version: this });
        if (lease && (this.place?.port === 0 || this.url?.port === '0')) this.useFreePort(lease.port);
        broker.url = this.url && baseUrlOf(this.freePort ? withPort(this.url, this.freePort) : this.url);
        this.mounted.add(site);
      },
      stop: async ({ deadline }) => {
        this.mounted.remove(site);
        await (lease ? lease.release(deadline) : site.drain(deadline));
        lease = undefined;
      },
    };
    return broker;
  }

  dispatcher(settings: Settings, signatures: Signatures): Dispatcher {
    if (!this.url) return this.binding.dispatcher(NO_CLIENT, settings, signatures);
    const url = this.place?.port === 0 ? withPort(this.url, 0) : this.url;
    const client = new HttpClient(url, settings as ClientSettings, this.service.directory);
    if (this.freePort) client.usePort(this.freePort);
    this.clients.push(client);
    return this.binding.dispatcher(client, settings, signatures);
  }

  /** Making a connector opens nothing, so one serves for `Transport.check`. */
  trial(): SettingsTrial {
    return {
      broker: (settings) => {
        const own = settings as ServerSettings;
        addressFilter(own.acceptList, own.denyList);
        this.serverTls(own);
      },
      dispatcher: (settings) => this.dispatcher(settings, new Map()),
    };
  }

  isReady(): boolean {
    return true;
  }

  async close(): Promise<void> {
    for (const client of this.clients) client.close();
  }

  private useFreePort(port: number): void {
    this.freePort = port;
    for (const client of this.clients) client.usePort(port);
  }

  private serverTls({ tls }: ServerSettings): TlsSettings | undefined {
    const { url, place } = this;
    if (!url || !place) {
      if (tls) throw new RosettaError('config', 'with listen: false, TLS is set on the server that mounts the handler');
      return undefined;
    }
    if (tls && !isSecure(url)) throw new RosettaError('config', 'tls needs a URL that starts with https://');
    // Listening elsewhere than the URL says means that a proxy is in front, which may be where TLS ends.
    const isBehindProxy = place.port !== portOf(url) && place.port !== 0;
    if (!tls && isSecure(url) && !isBehindProxy) {
      throw new RosettaError('config', 'a broker at an https:// URL needs tls, with cert and key');
    }
    return tls && loadTls(tls, this.service.directory);
  }

  // Express takes the path that a handler is mounted at off the URL, and other hosts leave it on.
  private handle(request: IncomingMessage & { baseUrl?: string }, response: ServerResponse): void {
    const { baseUrl = '', url = '' } = request;
    const [rest] = splitTarget(url);
    const belowOwn = this.path.length > baseUrl.length ? pathBelow(this.path, baseUrl + rest) : undefined;
    this.mounted.routeAt(this.path, belowOwn ?? rest.slice(1), request, response);
  }
}

/** The methods of a transport on this layer. */
export const onHttp = (
  connect: (settings: Settings, service: Service) => HttpConnector,
): Pick<Transport, 'connect' | 'check'> => ({
  connect,
  check: (settings, service) => connect(settings, service).trial(),
});
