import type { Format } from '../../rosetta/formats.js';
import type { Schema } from '../../rosetta/model/schema.js';
import type { CodecOptions } from '../../rosetta/options.js';
import type { LoadOptions } from '../../schemas/load.js';
import type { AnySchema } from '../../schemas/model-of.js';
import type { Logger, Transport } from '../../transports/contract.js';
import type { Attributes, Hooks, OperationSource } from '../services/operation.js';
import type { DispatcherPlan, MaintenancePlan } from '../services/plan.js';

type Named<Value> = Readonly<Record<string, Value>>;

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';

/** What `start` takes, and what a YAML or JSON file holds. The keys of a group, given here, make the group `default`. */
export interface Configuration extends GroupConfiguration {
  /** Independent groups that run side by side. */
  readonly groups?: Named<GroupConfiguration>;
  /** Further groups, from an elemenope.xml. */
  readonly elemenope?: ElemenopeConfiguration;
  /** The level is `info` by default for a file, and `warn` for an object. */
  readonly log?: { readonly level?: LogLevel };
  /** Your own, in place of ours. */
  readonly logger?: Logger | ModuleReference;
  /** Where health and readiness are served. */
  readonly health?: { readonly url: string };
  /** How long stopping waits for calls under way, in milliseconds. Default 30,000. */
  readonly drainTimeout?: number;
}

export interface GroupConfiguration {
  /** By operation group, then by name. */
  readonly operations?: Named<Named<OperationConfiguration> | ModuleReference>;
  readonly services?: Named<ServiceConfiguration>;
  /** Each is a class, the component itself, or `{ module, export, properties }` or `{ use, properties }`. */
  readonly components?: Named<unknown>;
  readonly maintenance?: MaintenancePlan;
  readonly hooks?: Hooks | ModuleReference;
}

export interface ElemenopeConfiguration {
  readonly file: string;
  /** The modules of your classes, or the file that lists them. Default: NAME.classes.yaml beside `file`. */
  readonly classes?: string | Named<string | ModuleReference>;
  /** The initialization groups to start. Default: all. */
  readonly groups?: readonly string[];
}

export interface ModuleReference {
  /** The path of a JavaScript or TypeScript file, or the name of a package. */
  readonly module: string;
  readonly export?: string;
}

/** A schema's file, alone or with the options of `loadSchema`. */
export type SchemaLocation = string | URL | (LoadOptions & { readonly file: string | readonly string[] });

/** What a configuration may say of an operation, in place of what its code says. */
export interface OperationOverrides {
  readonly input?: AnySchema | SchemaLocation;
  readonly output?: AnySchema | SchemaLocation;
  readonly inputAs?: 'value' | 'xml';
  readonly outputAs?: 'value' | 'xml';
  readonly idempotent?: boolean;
  readonly description?: string;
}

/** Any other key is an attribute too; `attributes` is for those whose names are taken. */
type Attributed = OperationOverrides & Attributes & { readonly attributes?: Attributes };

export type OperationConfiguration =
  | OperationSource
  | OperationOverrides
  | (ModuleReference & Attributed)
  | ({ readonly use: OperationSource | string } & Attributed);

export interface ServiceConfiguration {
  readonly connector: ConnectorConfiguration;
  /** Default: the transport's own, else `json`. */
  readonly format?: Format;
  readonly options?: CodecOptions;
  readonly broker?: BrokerConfiguration | readonly BrokerConfiguration[];
  readonly dispatcher?: DispatcherConfiguration;
}

/** Each of the three parts of a service also takes its transport's own settings. */
interface TransportSettings {
  readonly [setting: string]: unknown;
}

export interface ConnectorConfiguration extends TransportSettings {
  /** A built-in name, the path or package of a module, or the transport itself. */
  readonly transport: string | Transport;
}

export interface BrokerConfiguration extends TransportSettings {
  readonly operationGroup: string;
  /** Serves a foreign message that names no operation. */
  readonly defaultOperation?: string;
  /** A service description, whose schemas go before the operations' own. */
  readonly contract?: SchemaLocation | Schema;
  readonly concurrency?: number;
  /** How long an operation may take before its signal is aborted, in milliseconds. */
  readonly timeout?: number;
  /** Passes results on along the steps that an asynchronous chain's message carries. */
  readonly followChains?: boolean;
}

export interface DispatcherConfiguration
  extends TransportSettings,
    Pick<DispatcherPlan, 'timeout' | 'failoverList' | 'failoverOn' | 'retries' | 'retryDelay' | 'circuitBreaker'> {
  /** An operation group's name, or a service description. Default: the groups of the service's brokers. */
  readonly contract?: SchemaLocation | Schema;
}
