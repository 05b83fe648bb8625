import type { Service, Settings, Transport } from '../contract.js';
import { openConnector } from './connector.js';
import { type DeadLetter, readDeadLetters } from './dead-letters.js';
import type { QueueDefinition } from './driver.js';
import { settingsSchemas } from './settings.js';

export interface QueueTransport extends Transport {
  deadLetters(connector: Settings, brokers: readonly Settings[], service: Service): AsyncIterable<DeadLetter>;
}

/** Makes a transport of a driver, adding correlation, deadlines, reconnection, retries, dead letters and draining. */
export function queueTransport(definition: QueueDefinition): QueueTransport {
  return {
    format: definition.format,
    settings: settingsSchemas(definition),
    connect: (settings, service) => openConnector(definition, settings, service),
    deadLetters: (connector, brokers, service) => readDeadLetters(definition, connector, brokers, service),
  };
}

export const isQueueTransport = (transport: Transport): transport is QueueTransport => 'deadLetters' in transport;
