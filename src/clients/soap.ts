import type { CodecOptions } from '../../rosetta/options.js';
import type { LoadOptions } from '../../schemas/load.js';
import type { Wsdl } from '../../schemas/wsdl/types.js';
import type { SoapHeaders } from '../../transports/soap/headers/blocks.js';
import type { SoapDispatcherSettings } from '../../transports/soap/settings.js';
import type { CallOptions } from '../services/dispatcher-types.js';
import type { SendableOf, ValueOf } from '../services/operation.js';
import type { DispatcherPlan } from '../services/plan.js';

export interface SoapClientOptions
  extends Omit<SoapDispatcherSettings, 'operation' | 'spread' | 'soapHeadersFor' | 'onReplyHeaders'>,
    Pick<DispatcherPlan, 'timeout' | 'retries' | 'retryDelay'>,
    Pick<CodecOptions, 'soapVersion' | 'limits' | 'onUnknown' | 'prefixes' | 'pretty' | 'charset'> {
  /** Where to call. Without it, the address in the WSDL. */
  readonly url?: string;
  /** How to load the WSDL: the options of `loadSchema`, such as `port`. */
  readonly load?: LoadOptions;
}

export interface SoapCallOptions extends CallOptions {
  soapHeaders?: SoapHeaders;
  onReplyHeaders?: (headers: SoapHeaders) => void;
}

type SchemaAt<Operation, Key> = Key extends keyof Operation ? Operation[Key] : undefined;
type ResultOf<Output> = [Output] extends [undefined] ? undefined : ValueOf<Output>;

type Method<Input, Result> =
  Record<never, never> extends Input
    ? (input?: Input, options?: SoapCallOptions) => Promise<Result>
    : (input: Input, options?: SoapCallOptions) => Promise<Result>;

type AnyOperations = NonNullable<Wsdl['operations']>;

/** A method for each operation. No operation's name can begin with a dollar sign. */
export type SoapClient<Operations = AnyOperations> = {
  readonly [Name in keyof Operations as Name extends 'then' ? '$then' : Name]: Method<
    SendableOf<SchemaAt<Operations[Name], 'input'>>,
    ResultOf<SchemaAt<Operations[Name], 'output'>>
  >;
} & {
  readonly $wsdl: Wsdl<Operations>;
  /** Waits for the calls under way, and closes the connections. A process can end without it. */
  $close(): Promise<void>;
};

/** A client for a WSDL: its path, its URL, or the constant that `rosettatype generate ts` made of it. */
export async function soapClient<Operations = AnyOperations>(
  wsdl: string | URL | Wsdl<Operations>,
  options: SoapClientOptions = {},
): Promise<SoapClient<Operations>> {
  const { openSoapClient } = await import('./soap-client.js');
  return (await openSoapClient(wsdl as string | URL | Wsdl, options)) as SoapClient<Operations>;
}
