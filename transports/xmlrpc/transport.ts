import { RosettaError } from '../../rosetta/error.js';
import { settingsFrom } from '../../rosetta/options.js';
import type { Settings, SettingsSchema, Transport } from '../contract.js';
import { HttpConnector, onHttp } from '../http/connector.js';
import { HTTP_SETTINGS } from '../http/settings.js';
import { XmlRpcDispatcher } from './dispatcher.js';
import { Messages } from './messages.js';
import type { Naming } from './parameters.js';
import { XmlRpcProtocol } from './protocol.js';

const OWN_SETTINGS = {
  webServiceName: {
    type: 'string',
    description:
      "What a method's name has before the dot and the operation. Default: the service's name. It may be empty.",
  },
  spread: { type: 'boolean', description: 'Without a schema, the payload is always the array of all parameters.' },
};

const withOwn = ({ properties }: SettingsSchema): SettingsSchema => ({
  properties: { ...properties, ...OWN_SETTINGS },
});

const xmlrpc: Transport = {
  format: 'xmlrpc',
  settings: {
    connector: withOwn(HTTP_SETTINGS.connector),
    broker: withOwn(HTTP_SETTINGS.broker),
    dispatcher: withOwn(HTTP_SETTINGS.dispatcher),
  },
  ...onHttp((settings, service) => {
    if (service.format !== 'xmlrpc')
      throw new RosettaError('config', `the xmlrpc transport has its own format, and cannot send ${service.format}`);
    const messages = new Messages(settingsFrom(service.options));
    const namingIn = (own: Settings): Naming => {
      const { webServiceName = service.name, spread = false } = { ...settings, ...own } as {
        webServiceName?: string;
        spread?: boolean;
      };
      return { prefix: webServiceName && `${webServiceName}.`, spread };
    };
    return new HttpConnector(settings, service, {
      protocol: (own, endpoint) => new XmlRpcProtocol(endpoint, namingIn(own), messages),
      dispatcher: (client, own) => new XmlRpcDispatcher(client, namingIn(own), messages),
    });
  }),
};

export default xmlrpc;
