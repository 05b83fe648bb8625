import type {
  Broker,
  BrokerSettings,
  Connector,
  Dispatcher,
  Endpoint,
  Service,
  Settings,
  SettingsTrial,
} from '../contract.js';
import { QueueBroker } from './broker.js';
import { Connection } from './connection.js';
import type { QueueDefinition, QueueDriver } from './driver.js';
import { type Redact, redactorFor } from './secrets.js';
import { QueueDispatcher } from './sender.js';
import { destinationOf, sourceOf } from './settings.js';

export async function openDriver(
  definition: QueueDefinition,
  settings: Settings,
  service: Service,
): Promise<{ driver: QueueDriver; redact: Redact }> {
  const redact = redactorFor(settings);
  try {
    return { driver: await definition.driver(settings, service), redact };
  } catch (error) {
    throw redact(error);
  }
}

export async function checkSettings(
  definition: QueueDefinition,
  settings: Settings,
  service: Service,
): Promise<SettingsTrial> {
  await openDriver(definition, settings, service);
  return {
    broker: (own) => sourceOf(settings, own, definition.defaultQueue),
    dispatcher: (own) => destinationOf(settings, own, definition.defaultQueue),
  };
}

export async function openConnector(
  definition: QueueDefinition,
  settings: Settings,
  service: Service,
): Promise<Connector> {
  const { driver, redact } = await openDriver(definition, settings, service);
  const connection = new Connection(driver, settings, redact, service.logger);
  const brokers: QueueBroker[] = [];
  return {
    broker(own: BrokerSettings, endpoint: Endpoint): Broker {
      const broker = new QueueBroker(
        connection,
        sourceOf(settings, own, definition.defaultQueue),
        endpoint,
        service.identity,
      );
      brokers.push(broker);
      return broker;
    },
    dispatcher: (own: Settings): Dispatcher =>
      new QueueDispatcher(connection, destinationOf(settings, own, definition.defaultQueue)),
    isReady: (): boolean => connection.isUp && brokers.every((broker) => broker.isConsuming),
    async close(): Promise<void> {
      // A broker that is still running would wait for another link.
      const stopped = brokers.map((broker) => broker.stop({ deadline: 0, isReplaced: false }));
      await Promise.all([connection.close(), ...stopped]);
    },
  };
}
