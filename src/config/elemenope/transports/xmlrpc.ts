import { isPlainObject } from '../../../../rosetta/objects.js';
import { put, type Written } from '../../source/origin.js';
import { asItIs, type Translation, type TransportClasses } from './classes.js';

/** Without a host it listens on loopback, as every broker of ours does. */
const listening =
  (pathOf: (serviceName: string) => string): Translation =>
  (element, { own, serviceName }) => {
    const host = element.take('host')?.value ?? 'localhost';
    const port = element.require('port');
    if (port) put(own, 'url', { ...port, value: `http://${host}:${port.value}${pathOf(serviceName)}` });
  };

// By a connector's settings. elemenope has the address lists on the connector, and they are the brokers' here.
const addressLists = new WeakMap<object, [name: string, list: Written<string>][]>();

const server: Translation = (element, drafts) => {
  listening(() => '')(element, drafts);
  if (element.take('paranoid')?.value.toLowerCase() !== 'true') return;
  const lists = ['acceptList', 'denyList'].map((name) => [name, element.take(name)] as const);
  addressLists.set(
    drafts.own,
    lists.flatMap(([name, list]) => (list ? [[name, list]] : [])),
  );
};

/** The standard classes talk to foreign peers, which cannot read tags. */
const standard: Translation = (element, { service }) => {
  if (!isPlainObject(service.options)) put(service, 'options', element.gives({ plain: true }));
};

const guarded: Translation = (_element, { own, connector }) => {
  for (const [name, list] of addressLists.get(connector) ?? []) put(own, name, list);
};

const targeted: Translation = (element, { own }) => element.move('webServiceTarget', own, 'webServiceName');

const mounted: Translation = (element, drafts) => {
  element.move('serviceName', drafts.own, 'webServiceName');
  element.take('initializationGroup');
  put(drafts.connector, 'listen', element.gives(false));
};

const all =
  (...translations: Translation[]): Translation =>
  (element, drafts) => {
    for (const translate of translations) translate(element, drafts);
  };

export const xmlrpc: TransportClasses = {
  connector: {
    XmlRpcServerConnector: server,
    XmlRpcEnterpriseConnector: listening((serviceName) => `/${encodeURIComponent(serviceName)}`),
    XmlRpcClientConnector: asItIs,
  },
  broker: {
    XmlRpcBroker: all(standard, guarded),
    XmlRpcElemenopeBroker: guarded,
    XmlRpcEnterpriseBroker: all(standard, guarded),
    XmlRpcServletBroker: all(standard, mounted),
  },
  dispatcher: { XmlRpcDispatcher: all(standard, targeted), XmlRpcElemenopeDispatcher: targeted },
};
