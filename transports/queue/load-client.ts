import { RosettaError } from '../../rosetta/error.js';

/** Loads an optional client library, as in `loadClient('amqplib', () => import('amqplib'))`. */
export async function loadClient<Client>(packages: string, load: () => Promise<Client>): Promise<Client> {
  try {
    return await load();
  } catch (cause) {
    const code = (cause as NodeJS.ErrnoException | undefined)?.code;
    if (code !== 'ERR_MODULE_NOT_FOUND' && code !== 'MODULE_NOT_FOUND') throw cause;
    const reason = `this transport needs a client library; install it with: npm install ${packages}`;
    throw new RosettaError('config', reason, { cause });
  }
}
