import { put, type Written } from '../../source/origin.js';
import type { Translation, TransportClasses } from './classes.js';

/** By a connector's settings. elemenope names the WSDL on the connector, and it is the dispatcher's contract. */
const wsdlLocations = new WeakMap<object, Written>();

const dispatcher: Translation = (element, { own, connector }) => {
  element.move('url', connector);
  const wsdl = wsdlLocations.get(connector);
  if (wsdl) put(own, 'contract', wsdl);
};

export const soap: TransportClasses = {
  connector: {
    SoapClientConnector(element, { own }) {
      element.move('serviceNS', own, 'namespace');
      // It chose the WSDL's service for its address, which the dispatcher's url gives.
      element.take('serviceName');
      const wsdl = element.take('wsdlLocation');
      if (wsdl) wsdlLocations.set(own, wsdl);
    },
  },
  broker: {},
  dispatcher: {
    SoapDispatcher: dispatcher,
    SoapMethodDispatcher(element, drafts) {
      dispatcher(element, drafts);
      element.move('operationNS', drafts.connector, 'namespace');
      const operation = element.require('operationName');
      if (operation) put(drafts.own, 'operation', operation);
    },
  },
};
