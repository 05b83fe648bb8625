import type { X509Certificate } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { SettingsSchema } from '../contract.js';
import type { TlsSettings } from '../tls.js';

export interface ConnectorSettings {
  readonly url?: string;
  /** Where brokers listen, if not at the URL's host and port. With `false` they only serve as a handler. */
  readonly listen?: boolean | { readonly host?: string; readonly port?: number };
}

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

/** What `authenticate` is told of a request. */
export interface HttpCaller {
  readonly method: string;
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly address: string | undefined;
  /** From basic authentication. */
  readonly credentials: Credentials | undefined;
  /** The client's certificate, if it has been verified. */
  readonly certificate: X509Certificate | undefined;
}

export interface ServerSettings {
  readonly tls?: TlsSettings;
  /** Gives the principal, or nothing to refuse the caller. */
  readonly authenticate?: (caller: HttpCaller) => unknown;
  readonly secretHeaders?: readonly string[];
  readonly acceptList?: readonly string[];
  readonly denyList?: readonly string[];
  readonly maxBodyBytes?: number;
  readonly requestTimeout?: number;
  readonly idleTimeout?: number;
}

export interface ClientSettings {
  readonly tls?: TlsSettings & { readonly servername?: string };
  readonly headers?: Readonly<Record<string, string>>;
  readonly credentials?: Credentials;
  readonly gzip?: boolean;
  readonly maxBodyBytes?: number;
  readonly connectTimeout?: number;
}

export const DEFAULTS = {
  maxBodyBytes: 64 * 2 ** 20,
  requestTimeout: 30_000,
  // Longer than the minute for which load balancers keep a connection, so that they are the ones to close it.
  idleTimeout: 65_000,
  connectTimeout: 10_000,
} as const;

const text = (description: string): object => ({ type: 'string', description });
const texts = (description: string): object => ({ type: 'array', items: { type: 'string' }, description });
const record = (properties: object, required: string[] = []): object => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const milliseconds = (what: string): object => ({
  type: 'number',
  minimum: 1,
  maximum: 2 ** 31 - 1,
  description: `${what}, in milliseconds.`,
});

const maxBodyBytes = { type: 'integer', minimum: 1, description: 'The largest body received, after inflating.' };

const IDENTITY = {
  cert: text('The certificate chain, as PEM or a file.'),
  key: text('The private key, as PEM or a file.'),
  passphrase: text('For an encrypted key.'),
};

/** What every transport on this layer takes. One with settings of its own adds them to these. */
export const HTTP_SETTINGS: Readonly<Record<'connector' | 'broker' | 'dispatcher', SettingsSchema>> = {
  connector: {
    properties: {
      url: text('Where brokers listen and the dispatcher calls. Port 0 takes a free port.'),
      listen: {
        ...record({ host: text('The interface.'), port: { type: 'integer', minimum: 0, maximum: 65_535 } }),
        type: ['object', 'boolean'],
        description: 'Another interface or port to listen on, or false to serve only as a handler.',
      },
    },
  },
  broker: {
    properties: {
      tls: record({ ...IDENTITY, ca: text('Callers need a certificate from these authorities.') }, ['cert', 'key']),
      authenticate: { function: true, description: 'Gives the principal for a caller, or nothing to refuse it.' },
      secretHeaders: texts('Further headers that only authenticate sees.'),
      acceptList: texts('The only addresses that may call.'),
      denyList: texts('Addresses that may not call.'),
      maxBodyBytes,
      requestTimeout: milliseconds('How long a caller may take to send a request, or to read the reply'),
      idleTimeout: milliseconds('How long a connection is kept between requests'),
    },
  },
  dispatcher: {
    properties: {
      tls: record({
        ...IDENTITY,
        ca: text("The authorities to trust, in place of Node's own."),
        servername: text("The name in the server's certificate, if it is not the URL's host."),
      }),
      headers: { type: 'object', additionalProperties: { type: 'string' }, description: 'Sent with every request.' },
      credentials: record({ username: { type: 'string' }, password: { type: 'string' } }, ['username', 'password']),
      gzip: { type: 'boolean', description: 'Compresses requests, and asks for compressed replies.' },
      maxBodyBytes,
      connectTimeout: milliseconds('How long connecting may take'),
    },
  },
};
