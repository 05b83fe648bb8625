import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Format } from '../rosetta/formats.js';
import type { Model } from '../rosetta/model/types.js';
import type { CodecOptions } from '../rosetta/options.js';

/** Bytes as a format wrote them. An operation without a schema that takes or gives nothing has an empty body. */
export interface Payload {
  readonly contentType: string | undefined;
  readonly body: Uint8Array;
}

/** The user's own headers and the trace context. Names are lower-case tokens; values are any text without a line break. */
export type Headers = Readonly<Record<string, string>>;

/** What callers and brokers know of an operation. */
export interface Signature {
  readonly name: string;
  readonly input?: Model;
  readonly output?: Model;
  readonly idempotent?: boolean;
  readonly description?: string;
  /** What a service description, such as a WSDL, says about it for its own transport. */
  readonly binding?: unknown;
}

export type Signatures = ReadonlyMap<string, Signature>;

/** An outgoing call. A transport that moves bytes asks for `payload`; one with a framing of its own encodes `value`. */
export interface Call {
  /** The same in every retry and on every service that the call fails over to. */
  readonly id: string;
  readonly operation: string;
  readonly signature: Signature | undefined;
  readonly headers: Headers;
  readonly value: unknown;
  /** The value in the service's format. It throws when the value is invalid. */
  payload(): Payload;
  /** In epoch milliseconds. The transport settles the call by then, as only it knows how far the call has got. */
  readonly deadline: number;
  /** The caller's own, if it gave one. Aborting is treated like the deadline. */
  readonly signal: AbortSignal | undefined;
}

/** A reply as bytes, or as a value that the transport has already decoded and validated. */
export type Reply = Payload | { readonly value: unknown };

/** Sends. Every failure is a RosettaError with a true `delivery`. */
export interface Dispatcher {
  dispatch(call: Call): Promise<Reply>;
  /** Resolves once the transport has accepted the call. */
  send(call: Call): Promise<void>;
}

/** An incoming call, apart from its payload. */
export interface Request {
  /** A foreign caller may give none, and then one is made up. */
  readonly id: string | undefined;
  /** Without it, the broker's `defaultOperation` is meant. */
  readonly operation: string | undefined;
  readonly headers: Headers;
  /** Counted from 1. */
  readonly attempt: number;
  /** When the caller stops waiting. A queued request has none, as it is to be served however late. */
  readonly deadline?: number;
  /** Nobody waits for the result, so it is not encoded. */
  readonly isOneWay?: boolean;
  /** What the transport's authentication found out. */
  readonly principal?: unknown;
  /** Registers what to do if the caller goes away or the message is taken back. It is called only if someone cares. */
  onAbandon?(listener: () => void): void;
}

/**
 * A request that has been routed, decoded and validated. Running it rejects with `delivery: 'handled'`, or with
 * `not_sent` if it was abandoned, or the service stopped, before its turn came.
 */
export type Job<Result> = () => Promise<Result>;

/**
 * The operations behind a broker. A request that is refused throws at once, before anything has run, so that a
 * transport can answer a `send`, or dead-letter a message that no retry would help. All errors are RosettaErrors
 * that are fit to be shown to the caller, and have been logged.
 */
export interface Endpoint {
  readonly signatures: Signatures;
  /** The reply is in the content type of the request. */
  prepare(request: Request, payload: Payload): Job<Payload>;
  /** For a transport that decodes and validates the input itself, and the output as it encodes that. */
  prepareValue(request: Request, value: unknown): Job<unknown>;
}

/** Receives. During a reload, the old and the new broker of a service run side by side for a moment. */
export interface Broker {
  start(): Promise<void>;
  /**
   * Takes no more requests, and resolves once those under way have been answered or `deadline` has passed.
   * With `isReplaced`, the service goes on elsewhere, so a queue first serves what is already waiting in it.
   */
  stop(options: { readonly deadline: number; readonly isReplaced: boolean }): Promise<void>;
  /** Where it listens, once it has started. Port 0 in the configuration is replaced by the real one. */
  readonly url?: string;
  /** Serves a request that a server of the user's own has received. */
  readonly handler?: (request: IncomingMessage, response: ServerResponse) => void;
}

/** Settings as configured, checked against the transport's own schema. */
export type Settings = Readonly<Record<string, unknown>>;

export interface BrokerSettings extends Settings {
  readonly concurrency?: number;
}

/** Holds one service's connection. Its brokers have stopped by the time it is closed. */
export interface Connector {
  broker(settings: BrokerSettings, endpoint: Endpoint): Broker;
  dispatcher(settings: Settings, signatures: Signatures): Dispatcher;
  /** Whether it is connected, and its consumers are in place. */
  isReady(): boolean;
  /** Settles every pending call, and leaves nothing that would keep the process alive. */
  close(): Promise<void>;
}

/** The part of pino's interface that we use. Payloads and secrets are never passed to it. */
export interface Logger {
  debug(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
  child(fields: Record<string, unknown>): Logger;
}

/** The service that a connector is made for. */
export interface Service {
  readonly name: string;
  /** The same string across reloads, and different for any other service in the process. */
  readonly identity: string;
  readonly format: Format;
  readonly options: CodecOptions;
  /** What relative paths in the settings start from: the configuration file's folder, or the working directory. */
  readonly directory: string;
  readonly logger: Logger;
}

/** JSON Schemas, by the name of the setting. `"function": true` marks one that is code, or `{ module, export }` in a file. */
export interface SettingsSchema {
  readonly properties: Readonly<Record<string, object>>;
  readonly required?: readonly string[];
}

/** Each throws the `config` error that the connector's method of that name would. */
export interface SettingsTrial {
  broker(settings: BrokerSettings): unknown;
  dispatcher(settings: Settings): unknown;
}

/** The default export of a transport's module. Importing it must not load an optional client library. */
export interface Transport {
  /** The default of a service's `format`, which is otherwise `json`. */
  readonly format?: Format;
  /** The settings that it takes besides the common ones. Any other is then a mistake; without this, all are let through. */
  readonly settings?: {
    readonly connector?: SettingsSchema;
    readonly broker?: SettingsSchema;
    readonly dispatcher?: SettingsSchema;
  };
  /**
   * Throws a `config` error for settings that cannot work. It need not reach the peer: a service that only sends starts
   * while its peer is down, so that its calls can fail over.
   */
  connect(settings: Settings, service: Service): Connector | Promise<Connector>;
  /** Refuses what `connect` would, but opens nothing, so that such a mistake is reported with the others and its line. */
  check?(settings: Settings, service: Service): SettingsTrial | Promise<SettingsTrial>;
}
