import type { Service, Settings, Transport } from '../contract.js';
import type { DeadLetter } from './dead-letters.js';
import type { QueueDefinition } from './driver.js';
import { settingsSchemas } from './settings.js';

export interface QueueTransport extends Transport, Pick<QueueDefinition, 'defaultQueue'> {
  deadLetters(connector: Settings, brokers: readonly Settings[], service: Service): AsyncIterable<DeadLetter>;
}

/** Makes a transport of a driver, adding correlation, deadlines, reconnection, retries, dead letters and draining. */
export function queueTransport(definition: QueueDefinition): QueueTransport {
  // The package exports this function, and someone who imports it for a codec does not pay for the machinery.
  return {
    format: definition.format,
    defaultQueue: definition.defaultQueue,
    settings: settingsSchemas(definition),
    check: async (settings, service) => (await import('./connector.js')).checkSettings(definition, settings, service),
    connect: async (settings, service) => (await import('./connector.js')).openConnector(definition, settings, service),
    async *deadLetters(connector, brokers, service) {
      yield* (await import('./dead-letters.js')).readDeadLetters(definition, connector, brokers, service);
    },
  };
}

export const isQueueTransport = (transport: Transport): transport is QueueTransport => 'deadLetters' in transport;
