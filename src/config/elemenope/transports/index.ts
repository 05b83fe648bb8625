import type { TransportClasses } from './classes.js';
import { direct } from './direct.js';
import { ibmmq } from './ibmmq.js';
import { jms } from './jms.js';
import { soap } from './soap.js';
import { xmlrpc } from './xmlrpc.js';

/** By the name of our transport. */
export const TRANSPORT_CLASSES: Readonly<Record<string, TransportClasses>> = {
  direct,
  jms,
  ibmmq,
  xmlrpc,
  soap,
};
