import type { Format } from '../../../rosetta/formats.js';
import type { Settings } from '../../../transports/contract.js';
import type { ConnectorConfiguration } from '../../config/types.js';
import type { Capabilities } from './capabilities.js';

type Awaitable<Value> = Value | Promise<Value>;

/** The transport's part of a service's configuration. Where a broker reports a `url`, callers get that as theirs. */
export interface ServiceSettings {
  readonly connector: ConnectorConfiguration;
  readonly broker?: Settings;
  readonly dispatcher?: Settings;
}

/** What the suite must know of a transport. A scenario that needs a hook is left out without it. */
export interface TransportDescription<Given extends ServiceSettings = ServiceSettings> {
  readonly capabilities: Capabilities;
  /** Default: json, msgpack, protobuf, xml, xmlrpc and soap. */
  readonly formats?: readonly Format[];
  /** For a new, empty queue or a free port. With `redelivery`, they allow three attempts, with short waits between. */
  settings(): Awaitable<Given>;
  /** The same for a new topic. The suite adds `subscription` to the broker's. */
  topicSettings?(): Awaitable<Given>;
  /** For a broker that is down. A transport that is not `queued` needs none, as the suite stops its service. */
  unreachableSettings?(): Awaitable<ServiceSettings>;
  /** Removes what a scenario has left behind. */
  dispose?(settings: Given): Awaitable<void>;
  /** Stops the broker, and resolves once it runs again. */
  restartBroker?(settings: Given): Awaitable<void>;
  /** Puts a message on the queue as a foreign program would, with no operation name and no id of ours. */
  inject?(settings: Given, body: Uint8Array, contentType: string): Awaitable<void>;
  /** The bodies of the queue's dead letters. It is called repeatedly, and must leave them there. */
  deadLetters?(settings: Given): Awaitable<readonly Uint8Array[]>;
  /** The bytes in the large payload, which text formats make a third longer. Default 512 KiB. */
  readonly largePayload?: number;
  /** A number of bytes that the transport refuses, with these settings. */
  readonly refusedPayload?: number;
  /** The longest wait for anything that must happen, in milliseconds. Default 30,000. */
  readonly patience?: number;
}

/** One test. It rejects with an AssertionError, or with the error of a call that should have succeeded. */
export interface TransportScenario {
  readonly name: string;
  run(): Promise<void>;
}
