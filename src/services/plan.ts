import type { Delivery, ErrorCode } from '../../rosetta/error.js';
import type { Format } from '../../rosetta/formats.js';
import type { CodecOptions } from '../../rosetta/options.js';
import type { BrokerSettings, Logger, Settings, Signatures, Transport } from '../../transports/contract.js';
import type { Attributes, Hooks, OperationSource } from './operation.js';

/**
 * A configuration that has been read and checked, with its modules imported and its references known to be good.
 * Nothing in it has been started. A reload keeps whatever is deeply equal in the old plan and the new.
 */
export interface Plan {
  /** A configuration without `groups` has one, named `default`. */
  readonly groups: readonly GroupPlan[];
  readonly logLevel: string;
  /** The user's own, in place of ours. */
  readonly logger?: Logger;
  /** Where health and readiness are served. */
  readonly healthUrl?: string;
  /** How long stopping waits for calls under way, in milliseconds. */
  readonly drainTimeout: number;
  /** What relative paths start from. */
  readonly directory: string;
  /** The files whose change should cause a reload. */
  readonly files: readonly string[];
  /** Each with its file and line. */
  readonly warnings: readonly string[];
}

export interface GroupPlan {
  readonly name: string;
  readonly operations: readonly OperationPlan[];
  readonly services: readonly ServicePlan[];
  /** Ordered so that each comes after those that it refers to. */
  readonly components: readonly ComponentPlan[];
  readonly maintenance?: MaintenancePlan;
  readonly hooks?: Hooks;
}

export interface OperationPlan {
  readonly group: string;
  readonly name: string;
  readonly source: OperationSource;
  readonly attributes: Attributes;
}

/** Stands for another component, anywhere in a component's properties. */
export class ComponentReference {
  constructor(readonly name: string) {}
}

export interface ComponentPlan {
  readonly name: string;
  /** A class, which is constructed without arguments, or the component itself. */
  readonly source: unknown;
  /** Each is given to a method `setName` if there is one, and otherwise assigned. */
  readonly properties: Readonly<Record<string, unknown>>;
}

export interface MaintenancePlan {
  readonly interval: number;
  /** Without them, only the hook runs. */
  readonly service?: string;
  readonly operation?: string;
}

export interface ServicePlan {
  readonly name: string;
  /** As the configuration names it. */
  readonly transportName: string;
  readonly transport: Transport;
  readonly connector: Settings;
  readonly format: Format;
  readonly options: CodecOptions;
  readonly brokers: readonly BrokerPlan[];
  /** Every service can be called. One that configures no dispatcher has the defaults. */
  readonly dispatcher: DispatcherPlan;
}

export interface BrokerPlan extends BrokerSettings {
  readonly operationGroup: string;
  readonly defaultOperation?: string;
  /** Schemas from a service description, which go before the operations' own. */
  readonly contract?: Signatures;
  /** How long an operation may take before its signal is aborted, in milliseconds. */
  readonly timeout?: number;
  /** Passes results on along the steps that an asynchronous chain's message carries. */
  readonly followChains?: boolean;
}

export interface DispatcherPlan extends Settings {
  /** An operation group's name, or schemas from a service description. Default: the groups of the service's brokers. */
  readonly contract?: string | Signatures;
  /** For each try, in milliseconds. Default 30,000. */
  readonly timeout?: number;
  readonly failoverList?: readonly string[];
  /** Further failures after which a call is repeated. */
  readonly failoverOn?: readonly (Delivery | ErrorCode | 'any')[];
  /** Further tries on this service before failing over. Default 0. */
  readonly retries?: number;
  /** The wait before the first of them, which then doubles. Default 100 ms. */
  readonly retryDelay?: number;
  /** After `threshold` failures in a row (default 3), calls that can fail over pass it by for `cooldown` ms (default 5,000). */
  readonly circuitBreaker?: false | { readonly threshold?: number; readonly cooldown?: number };
}
