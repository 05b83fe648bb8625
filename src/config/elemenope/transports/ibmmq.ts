import { put } from '../../source/origin.js';
import type { Translation, TransportClasses } from './classes.js';

const queue: Translation = (element, { own }) => element.move('queueName', own, 'queue');

const connector: Translation = (element, drafts) => {
  queue(element, drafts);
  const type = element.take('transportType');
  if (type)
    put(drafts.own, 'transportType', { ...type, value: type.value.toLowerCase().replace(/^bind$/, 'bindings') });
};

const broker: Translation = (element, drafts) => {
  queue(element, drafts);
  // Every mode gets what the strictest promises: the message is committed after its operation.
  element.take('sessionAcknowledgementMode');
};

export const ibmmq: TransportClasses = {
  connector: { MQSeriesConnector: connector },
  broker: { MQSeriesBroker: broker },
  dispatcher: { MQSeriesDispatcher: queue },
};
