import { addressIn, claimSetting, connectionSettings } from '../brokers/settings.js';
import { failedCall, messageOf } from '../errors.js';
import { loadClient, queueTransport } from '../queue/index.js';
import { NatsLink } from './link.js';

const HEARTBEAT = 10_000;

export default queueTransport({
  settings: {
    connector: {
      properties: {
        ...connectionSettings('nats://127.0.0.1', HEARTBEAT),
        ...claimSetting,
        token: { type: 'string', minLength: 1, description: 'In place of a username and password.' },
        credentials: { type: 'string', minLength: 1, description: 'The text of a .creds file.' },
        replicas: { type: 'integer', minimum: 1, maximum: 5, description: 'For the streams that are made. Default 1.' },
      },
      required: ['url'],
    },
    broker: { properties: claimSetting },
  },
  async driver(settings, service) {
    const { url, port, username, password, tls } = addressIn(settings, service, [
      ['nats', 4222],
      ['tls', 4222],
    ]);
    const [core, jetstream] = await loadClient('@nats-io/transport-node @nats-io/jetstream', () =>
      Promise.all([import('@nats-io/transport-node'), import('@nats-io/jetstream')]),
    );
    const {
      token,
      credentials,
      heartbeat = HEARTBEAT,
    } = settings as { token?: string; credentials?: string; heartbeat?: number };
    const options = {
      servers: `${url.hostname}:${port}`,
      // As in NATS's own tools, a URL with a user and no password gives a token.
      ...(password === undefined ? { token: token ?? username } : { user: username, pass: password }),
      authenticator: credentials === undefined ? undefined : core.credsAuthenticator(Buffer.from(credentials)),
      tls,
      pingInterval: heartbeat,
      timeout: (settings.connectTimeout as number | undefined) ?? 10_000,
      reconnect: false,
      noAsyncTraces: true,
    };
    return {
      address: url.href,
      canDelay: true,
      async connect(events) {
        const connection = await core.connect(options).catch((error) => {
          throw failedCall(
            error instanceof core.AuthorizationError ? 'denied' : 'unavailable',
            'not_sent',
            messageOf(error),
          );
        });
        return NatsLink.open({ core, jetstream }, connection, events);
      },
    };
  },
});
