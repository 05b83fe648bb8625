import { asItIs, type TransportClasses } from './classes.js';

export const direct: TransportClasses = {
  connector: { DirectCallConnector: asItIs },
  broker: { DirectCallBroker: asItIs },
  dispatcher: { DirectCallDispatcher: asItIs },
};
