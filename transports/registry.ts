import type { Transport } from './contract.js';

/** Each is imported when a configuration first names it. */
export const BUILT_IN_TRANSPORTS: Readonly<Record<string, () => Promise<{ default: Transport }>>> = {
  direct: () => import('./direct/transport.js'),
  http: () => import('./http/transport.js'),
  soap: () => import('./soap/transport.js'),
  spool: () => import('./spool/transport.js'),
  amqp: () => import('./amqp/transport.js'),
  jms: () => import('./jms/transport.js'),
  ibmmq: () => import('./ibmmq/transport.js'),
  nats: () => import('./nats/transport.js'),
  redis: () => import('./redis/transport.js'),
  xmlrpc: () => import('./xmlrpc/transport.js'),
};
