import { resolve } from 'node:path';
import { RosettaError } from '../../rosetta/error.js';
import type { Service, Settings } from '../contract.js';
import { messageOf } from '../errors.js';
import type { Link, LinkEvents, QueueDriver } from '../queue/driver.js';
import { queueTransport } from '../queue/transport.js';
import { codeOf } from './files.js';
import { Layout } from './layout.js';
import { SpoolLink } from './link.js';
import { Store } from './store.js';

const DEFAULT_POLL_INTERVAL = 250;

// Waiting does not mend these, as it may a full disk.
const UNUSABLE = ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST', 'EISDIR', 'ENAMETOOLONG', 'ELOOP', 'ENOTSUP'];

function spoolDriver(settings: Settings, service: Service): QueueDriver {
  const layout = new Layout(resolve(service.directory, settings.directory as string));
  const pollInterval = (settings.pollInterval as number | undefined) ?? DEFAULT_POLL_INTERVAL;

  async function connect({ onLost }: LinkEvents): Promise<Link> {
    const store = new Store(layout, service.logger);
    try {
      await store.open();
    } catch (error) {
      await store.close().catch(() => {});
      if (!UNUSABLE.includes(codeOf(error))) throw error;
      throw new RosettaError('config', `cannot use the directory: ${messageOf(error)}`);
    }
    return new SpoolLink(store, pollInterval, onLost);
  }

  return { address: layout.root, canDelay: true, connect };
}

/** A durable queue in a directory that the processes of one machine share. */
export default queueTransport({
  defaultQueue: 'default',
  settings: {
    connector: {
      required: ['directory'],
      properties: {
        directory: { type: 'string', minLength: 1, description: 'Where messages are kept. It is made if need be.' },
        pollInterval: {
          type: 'integer',
          minimum: 1,
          maximum: 2 ** 31 - 1,
          description: `How often to look for what watching missed, in milliseconds. Default ${DEFAULT_POLL_INTERVAL}.`,
        },
      },
    },
  },
  driver: spoolDriver,
});
