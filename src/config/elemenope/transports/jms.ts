import { put } from '../../source/origin.js';
import type { Element } from '../element.js';
import type { Translation, TransportClasses } from './classes.js';

function rewrite(
  element: Element,
  attribute: string,
  settings: object,
  setting: string,
  change: (text: string) => string,
): void {
  const written = element.take(attribute);
  if (written) put(settings, setting, { ...written, value: change(written.value) });
}

// The JNDI attributes have no meaning over STOMP, and get their warnings.
const connector: Translation = (element, { own }) => element.move('providerURL', own, 'url');

const queue: Translation = (element, { own }) =>
  rewrite(element, 'queueName', own, 'queue', (name) => name.replace(/^queue\//, ''));

const broker: Translation = (element, drafts) => {
  queue(element, drafts);
  rewrite(element, 'sessionAcknowledgementMode', drafts.own, 'acknowledgement', (mode) =>
    mode
      .toLowerCase()
      .replace(/_acknowledge$/, '')
      .replace('_', '-'),
  );
};

export const jms: TransportClasses = {
  connector: { JmsQueueConnector: connector },
  broker: { JmsQueueBroker: broker },
  dispatcher: { JmsQueueDispatcher: queue },
};
