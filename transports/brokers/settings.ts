import { unescape as unescaped } from 'node:querystring';
import { RosettaError } from '../../rosetta/error.js';
import type { Service, Settings } from '../contract.js';
import { loadTls, type TlsSettings } from '../tls.js';

const text = (description: string): object => ({ type: 'string', minLength: 1, description });

/** What every network broker's connector takes. */
export const connectionSettings = (example: string, heartbeat: number): Record<string, object> => ({
  url: text(`The broker, such as ${example}.`),
  username: text('In place of the one in the URL.'),
  password: text('In place of the one in the URL.'),
  heartbeat: {
    type: 'integer',
    minimum: 1000,
    description: `How often a quiet link is probed, in milliseconds. Default ${heartbeat}.`,
  },
  tls: {
    type: 'object',
    additionalProperties: false,
    properties: {
      ca: text('The certificates to trust: a file, or PEM text.'),
      cert: text('The client certificate: a file, or PEM text.'),
      key: text('Its key: a file, or PEM text.'),
      passphrase: text("The key's passphrase."),
      servername: text("The name to expect in the broker's certificate, if that is not the URL's host."),
    },
  },
});

export const claimSetting = {
  claimAfter: {
    type: 'integer',
    minimum: 300,
    description:
      "How long after a consumer's last sign of life its messages go to another, in milliseconds. Default 15000.",
  },
};

export const claimAfterIn = (settings: Settings): number => (settings.claimAfter as number | undefined) ?? 15_000;

type ClientTls = TlsSettings & { readonly servername?: string };

export interface BrokerAddress {
  /** Without credentials. */
  readonly url: URL;
  readonly host: string;
  readonly port: number;
  readonly username: string | undefined;
  readonly password: string | undefined;
  /** Present when the scheme asks for TLS. Certificates and keys are PEM text. */
  readonly tls: ClientTls | undefined;
}

/** The scheme and usual port without TLS, and with it. */
export type Schemes = readonly [plain: readonly [string, number], secure: readonly [string, number]];

/** `parameters` are those that the URL's query may have. */
export function addressIn(
  settings: Settings,
  { directory }: Service,
  schemes: Schemes,
  parameters: readonly string[] = [],
): BrokerAddress {
  const url = URL.canParse(settings.url as string) ? new URL(settings.url as string) : undefined;
  const index = schemes.findIndex(([scheme]) => `${scheme}:` === url?.protocol);
  // The URL is not quoted, as it may hold a password.
  if (!url?.hostname || index < 0) {
    throw new RosettaError(
      'config',
      `expected a url that begins with ${schemes.map(([scheme]) => `${scheme}://`).join(' or ')} and a host`,
    );
  }
  // What follows the host is logged, so it must not be the rest of a password.
  if (`${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw new RosettaError(
      'config',
      "the url has an @ after its host; percent-encode a password's / ? and #, or give it as password",
    );
  }
  if (url.hash || [...url.searchParams.keys()].some((name) => !parameters.includes(name))) {
    const allowed = parameters.length > 0 ? `only ${parameters.join(', ')}` : 'nothing';
    throw new RosettaError('config', `the url can have ${allowed} after a ? or #; use the connector's settings`);
  }
  if (settings.tls && index === 0)
    throw new RosettaError('config', `tls has no effect unless the url begins with ${schemes[1][0]}://`);
  const [username, password] = (['username', 'password'] as const).map(
    (part) => (settings[part] as string | undefined) ?? (unescaped(url[part]) || undefined),
  );
  url.username = url.password = '';
  const given: ClientTls = settings.tls ?? {};
  const tls = index === 1 ? { ...given, ...loadTls(given, directory) } : undefined;
  return {
    url,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || schemes[index][1],
    username,
    password,
    tls,
  };
}
