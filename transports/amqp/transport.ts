import type { ChannelModel } from 'amqplib';
import { addressIn, connectionSettings } from '../brokers/settings.js';
import { loadClient, queueTransport } from '../queue/index.js';
import { AmqpLink } from './link.js';

const HEARTBEAT = 10_000;
const URL_PARAMETERS = ['heartbeat', 'frameMax', 'channelMax', 'locale'];

const TOPOLOGY = {
  declare: {
    type: 'boolean',
    description: 'With false, queues and exchanges must exist, and none is made or bound. Default true.',
  },
  queueType: {
    enum: ['classic', 'quorum'],
    description: 'The type of the durable queues that are made. Default classic.',
  },
  routingKey: {
    type: 'string',
    description:
      "For a topic: the key that is sent (default: the operation's name), or the pattern that is bound (default #).",
  },
  mandatory: {
    type: 'boolean',
    description: 'For a topic: a message that no subscription takes is an error. Default false.',
  },
};

export default queueTransport({
  settings: {
    connector: {
      properties: { ...connectionSettings('amqp://127.0.0.1/vhost', HEARTBEAT), ...TOPOLOGY },
      required: ['url'],
    },
    broker: { properties: TOPOLOGY },
    dispatcher: { properties: TOPOLOGY },
  },
  async driver(settings, service) {
    const { url, username, password, tls } = addressIn(
      settings,
      service,
      [
        ['amqp', 5672],
        ['amqps', 5671],
      ],
      URL_PARAMETERS,
    );
    const amqp = await loadClient('amqplib', () => import('amqplib'));
    const target = new URL(url);
    const seconds = Math.round(((settings.heartbeat as number | undefined) ?? HEARTBEAT) / 1000);
    if (!target.searchParams.has('heartbeat')) target.searchParams.set('heartbeat', String(seconds));
    const credentials = username === undefined ? undefined : amqp.credentials.plain(username, password ?? '');
    const dial = (signal: AbortSignal): Promise<ChannelModel> => {
      // Without noDelay, each confirm waits some 40 ms for a delayed TCP acknowledgement.
      const socket = { ...tls, credentials, signal, noDelay: true };
      return amqp.connect(target.href, socket);
    };
    return { address: url.href, canDelay: false, connect: (events) => AmqpLink.open(dial, events, service.logger) };
  },
});
