import type { Static, TSchema } from '@sinclair/typebox';
import type { Schema } from '../../rosetta/model/schema.js';
import type { AnySchema } from '../../schemas/model-of.js';
import type { InputOf } from '../../schemas/typebox/static.js';
import type { Headers, Logger } from '../../transports/contract.js';
import type { ServiceDispatcher } from './dispatcher-types.js';

export type Attributes = Readonly<Record<string, unknown>>;

type Awaitable<Value> = Value | Promise<Value>;

/** What an operation knows of the call that it is serving. */
export interface Context {
  /** The same in every retry, redelivery and failover, so it serves to spot duplicates. */
  readonly id: string;
  /** Counted from 1. */
  readonly attempt: number;
  readonly headers: Headers;
  /** In epoch milliseconds. */
  readonly deadline: number | undefined;
  /** Aborted at the deadline, when the caller goes away, or when stopping runs out of time. */
  readonly signal: AbortSignal;
  readonly logger: Logger;
  readonly components: Components;
  /** The operation's attributes in the configuration. */
  readonly attributes: Attributes;
  /** What the transport's authentication found out. */
  readonly principal: unknown;
}

/** Everything in one initialization group, by name. */
export interface Components {
  get<Component = unknown>(name: string): Component;
  dispatcher<Operations = UntypedOperations>(service: string): ServiceDispatcher<Operations>;
  /** Runs an operation of this group in process, with its input and output validated and copied. */
  execute(operationGroup: string, operation: string, input: unknown, context: Context): Promise<unknown>;
  /** What relative paths in the configuration start from. */
  readonly directory: string;
}

export type UntypedOperations = Record<string, Operation>;

/** Each runs once. Users' components may have the last two as well. */
export interface Lifecycle {
  setConfigurationAttributes?(attributes: Attributes): Awaitable<void>;
  setComponents?(components: Components): Awaitable<void>;
  releaseComponents?(): Awaitable<void>;
}

/** An application's own part in a group's life. */
export interface Hooks {
  onStart?(components: Components): Awaitable<void>;
  onMaintenance?(components: Components): Awaitable<void>;
  onStop?(components: Components): Awaitable<void>;
}

/** What decoding gives for a schema. */
export type ValueOf<Of> = Of extends TSchema ? Static<Of> : Of extends Schema<infer Value, unknown> ? Value : unknown;
/** What encoding takes. */
export type SendableOf<Of> = Of extends TSchema
  ? InputOf<Of>
  : Of extends Schema<unknown, infer Input>
    ? Input
    : unknown;

type MaybeSchema = AnySchema | undefined;
type Form = 'value' | 'xml';

export interface Operation<
  In extends MaybeSchema = MaybeSchema,
  Out extends MaybeSchema = MaybeSchema,
  InputForm extends Form = Form,
  OutputForm extends Form = Form,
> extends Lifecycle {
  readonly input?: In;
  readonly output?: Out;
  /** With `xml`, `execute` is given XML text, whatever the caller sent. */
  readonly inputAs?: InputForm;
  /** With `xml`, `execute` returns XML text, and the caller still gets a value in its own format. */
  readonly outputAs?: OutputForm;
  /** Running it twice does no harm, so a call whose fate is unknown may be repeated. */
  readonly idempotent?: boolean;
  readonly description?: string;
  /** It may run concurrently. A definition without it is a contract for callers. */
  execute?(
    input: InputForm extends 'xml' ? string : ValueOf<In>,
    context: Context,
  ): Awaitable<OutputForm extends 'xml' ? string : SendableOf<Out>>;
}

/** A definition, a bare function, or a class whose instances are definitions. */
export type OperationSource =
  | (Omit<Operation, 'execute'> & { execute?(input: never, context: Context): unknown })
  | ((input: never, context: Context) => unknown)
  | (new () => { execute(input: never, context: Context): unknown });

/** Defines an operation, so that `execute` and its callers are typed from its schemas. */
export function operation<
  In extends MaybeSchema = undefined,
  Out extends MaybeSchema = undefined,
  InputForm extends Form = 'value',
  OutputForm extends Form = 'value',
>(definition: Operation<In, Out, InputForm, OutputForm>): Operation<In, Out, InputForm, OutputForm> {
  return definition;
}
