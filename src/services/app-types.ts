import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from '../../transports/contract.js';
import type { Configuration } from '../config/types.js';
import type { ServiceDispatcher } from './dispatcher-types.js';
import type { Components, UntypedOperations } from './operation.js';

export interface Health {
  /** Every broker is receiving, and the app is not stopping. */
  readonly ready: boolean;
  readonly services: readonly {
    readonly group: string;
    readonly name: string;
    readonly transport: string;
    readonly ready: boolean;
    /** Calls that can fail over are passing it by. */
    readonly circuitOpen: boolean;
  }[];
}

type At<Value, Key> = Key extends keyof Value ? NonNullable<Value[Key]> : undefined;
type Each<Value> = Value extends readonly (infer Item)[] ? Item : Value;

type ServiceNames<Config> = [At<Config, 'services'>] extends [undefined]
  ? string
  : keyof At<Config, 'services'> & string;

type ContractOf<Service> = [At<At<Service, 'dispatcher'>, 'contract'>] extends [undefined]
  ? At<Each<At<Service, 'broker'>>, 'operationGroup'>
  : At<At<Service, 'dispatcher'>, 'contract'>;

/** The operations that a service's contract names, where the configuration's type shows them. */
type OperationsOf<Config, Name> =
  ContractOf<At<At<Config, 'services'>, Name>> extends infer Contract
    ? Contract extends { readonly operations?: infer Described }
      ? NonNullable<Described>
      : string extends Contract
        ? UntypedOperations
        : At<At<Config, 'operations'>, Contract> extends infer Group
          ? Group extends undefined | { readonly module: string }
            ? UntypedOperations
            : Group
          : never
    : never;

/** One initialization group. */
export interface Group<Config = unknown> {
  dispatcher<Name extends ServiceNames<Config>>(service: Name): ServiceDispatcher<OperationsOf<Config, Name>>;
  /** For a configuration in a file, whose types the compiler cannot see: `dispatcher<typeof shop>('orders')`. */
  dispatcher<Operations extends object>(service: string): ServiceDispatcher<Operations>;
  /** Where the service's broker listens. */
  url(service: string): string;
  /** The service's broker as a handler for node:http, Express or Fastify. It stays valid across reloads. */
  handler(service: string): (request: IncomingMessage, response: ServerResponse) => void;
  readonly components: Components;
}

/** A running configuration. Its own methods look for a service in all groups. */
export interface App<Config = unknown> extends Group<Config> {
  group<Name extends string>(name: Name): Group<At<At<Config, 'groups'>, Name>>;
  /** Switches to a new configuration, or reads the same file again, without failing a call. If it rejects, nothing has changed. */
  reload(configuration?: Configuration | string | URL): Promise<void>;
  health(): Health;
  /** Where /healthz and /readyz are served, if they are. */
  readonly healthUrl: string | undefined;
  /** The files that the configuration was read from. */
  readonly files: readonly string[];
  readonly logger: Logger;
  /** Drains, and then releases everything in reverse order. */
  stop(): Promise<void>;
}
