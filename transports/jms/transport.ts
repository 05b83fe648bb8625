import { RosettaError } from '../../rosetta/error.js';
import { addressIn, connectionSettings } from '../brokers/settings.js';
import { loadClient, queueTransport } from '../queue/index.js';
import { JmsLink } from './link.js';
import { StompSession } from './session.js';

const HEARTBEAT = 10_000;

const SHARED = {
  virtualTopic: {
    type: 'boolean',
    description:
      'With false, a topic is the plain JMS topic of that name, which keeps nothing for a subscriber that is away. Default true.',
  },
};
const SENDING = {
  messageType: {
    enum: ['text', 'bytes', 'map'],
    description: 'The JMS message type. Default: text for a text format, and otherwise bytes.',
  },
};
const RECEIVING = {
  acknowledgement: {
    enum: ['auto', 'client', 'dups-ok'],
    description: 'Each acknowledges after the operation; dups-ok does not wait for the receipt. Default auto.',
  },
  sessionCount: { type: 'integer', minimum: 1, description: 'How many messages are served at once.' },
};

export default queueTransport({
  settings: {
    connector: {
      properties: { ...connectionSettings('stomp://127.0.0.1:61613', HEARTBEAT), ...SHARED, ...SENDING },
      required: ['url'],
    },
    broker: { properties: { ...SHARED, ...RECEIVING } },
    dispatcher: { properties: { ...SHARED, ...SENDING } },
  },
  async driver(settings, service) {
    const address = addressIn(settings, service, [
      ['stomp', 61613],
      ['stomp+ssl', 61612],
    ]);
    if (settings.messageType === 'map' && service.format !== 'msgpack') {
      throw new RosettaError('config', 'messageType map needs format msgpack, whose types are those of a MapMessage');
    }
    const { Client } = await loadClient('@stomp/stompjs', () => import('@stomp/stompjs'));
    const heartbeat = (settings.heartbeat as number | undefined) ?? HEARTBEAT;
    return {
      address: address.url.href,
      canDelay: false,
      connect: async (events) => new JmsLink(await StompSession.open(new Client(), address, heartbeat, events)),
    };
  },
});
