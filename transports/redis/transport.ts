import { RosettaError } from '../../rosetta/error.js';
import { addressIn, claimSetting, connectionSettings } from '../brokers/settings.js';
import { loadClient, queueTransport } from '../queue/index.js';
import { Connections } from './connections.js';
import { RedisLink } from './link.js';

const HEARTBEAT = 10_000;

const CONSUMING = {
  ...claimSetting,
  group: { type: 'string', minLength: 1, description: 'The consumer group of a queue. Default rosettatype.' },
};

export default queueTransport({
  settings: {
    connector: {
      properties: { ...connectionSettings('redis://127.0.0.1/0', HEARTBEAT), ...CONSUMING },
      required: ['url'],
    },
    broker: { properties: CONSUMING },
  },
  async driver(settings, service) {
    const address = addressIn(settings, service, [
      ['redis', 6379],
      ['rediss', 6379],
    ]);
    if (!/^\/?\d*$/.test(address.url.pathname)) {
      throw new RosettaError('config', "expected a database's number as the url's path, as in redis://host/0");
    }
    const redis = await loadClient('redis', () => import('redis'));
    const heartbeat = (settings.heartbeat as number | undefined) ?? HEARTBEAT;
    return {
      address: address.url.href,
      canDelay: false,
      connect: (events) => RedisLink.open(new Connections(redis, address, heartbeat, events), events),
    };
  },
});
