import type { TransportClasses } from './classes.js';
import { direct } from './direct.js';
import { jms } from './jms.js';
import { soap } from './soap.js';
import { xmlrpc } from './xmlrpc.js';

/** By the name of our transport. */
export const TRANSPORT_CLASSES: Readonly<Record<string, TransportClasses>> = {
  direct,
  jms,
  xmlrpc,
  soap,
};

/** How the names of elemenope's classes begin, by the transport that they need. */
export const CLASS_PREFIXES: Readonly<Record<string, string>> = {
  xmlrpc: 'XmlRpc',
  soap: 'Soap',
  jms: 'Jms',
  ibmmq: 'MQSeries',
};
