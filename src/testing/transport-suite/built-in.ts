import type { Capabilities } from './capabilities.js';

const OUR_ENVELOPE: Capabilities = { headers: true, errorCodes: true, errorDetails: true };

/** What the shared queue machinery gives on any driver. */
const QUEUE: Capabilities = {
  ...OUR_ENVELOPE,
  remote: true,
  anyFormat: true,
  queued: true,
  competingConsumers: true,
  redelivery: true,
  deadLetters: true,
};

/** What each built-in transport promises. Its run of the suite and the manual's table both come from here. */
export const BUILT_IN_CAPABILITIES = {
  direct: { ...OUR_ENVELOPE, cancellation: true },
  http: { ...OUR_ENVELOPE, remote: true, anyFormat: true, cancellation: true },
  soap: { ...OUR_ENVELOPE, remote: true, cancellation: true },
  xmlrpc: { ...OUR_ENVELOPE, remote: true, cancellation: true },
  spool: { ...QUEUE, durable: true, ordered: true, publishSubscribe: true },
  amqp: { ...QUEUE, durable: true, ordered: true, publishSubscribe: true },
  jms: { ...QUEUE, durable: true, ordered: true, publishSubscribe: true },
  nats: { ...QUEUE, durable: true, ordered: true, publishSubscribe: true },
  redis: { ...QUEUE, durable: true, ordered: true, publishSubscribe: true },
  /** With `jmsTarget`. */
  ibmmq: { ...QUEUE, durable: true, ordered: true },
} as const satisfies Record<string, Capabilities>;
