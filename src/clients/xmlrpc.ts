import type { CodecOptions } from '../../rosetta/options.js';
import type { ClientSettings } from '../../transports/http/settings.js';
import type { Operation, OperationSource, SendableOf, UntypedOperations, ValueOf } from '../services/operation.js';
import type { DispatcherPlan } from '../services/plan.js';
import { start } from '../services/start.js';

export interface XmlRpcClientOptions<Methods>
  extends ClientSettings,
    Pick<DispatcherPlan, 'timeout' | 'retries' | 'retryDelay'> {
  /** Schemas by full method name. An input that is a tuple is the list of parameters. */
  readonly methods?: Methods;
  /** `plain` is on unless it is turned off here, as the server is taken to be a foreign one. */
  readonly options?: CodecOptions;
}

type SchemaAt<Method, Key> = Key extends keyof Method ? NonNullable<Method[Key]> : undefined;

type ParametersOf<Input> = [Input] extends [never]
  ? unknown[]
  : Input extends { readonly minItems: number; readonly maxItems: number }
    ? Extract<SendableOf<Input>, readonly unknown[]>
    : [SendableOf<Input>];

type ResultOf<Output> = [Output] extends [never] ? unknown : ValueOf<Output>;

export interface XmlRpcClient<Methods> {
  call<Name extends (keyof Methods & string) | (string & {})>(
    method: Name,
    ...parameters: Name extends keyof Methods ? ParametersOf<SchemaAt<Methods[Name], 'input'>> : unknown[]
  ): Promise<Name extends keyof Methods ? ResultOf<SchemaAt<Methods[Name], 'output'>> : unknown>;
  /** Waits for the calls under way, and closes the connections. A process can end without it. */
  close(): Promise<void>;
}

/** A client for an XML-RPC server, with no configuration. */
export async function xmlrpcClient<Methods extends Record<string, OperationSource> = Record<never, never>>(
  url: string,
  { methods, options, ...settings }: XmlRpcClientOptions<Methods> = {},
): Promise<XmlRpcClient<Methods>> {
  const [{ parameterTuple }, { modelOf }] = await Promise.all([
    import('../../transports/xmlrpc/parameters.js'),
    import('../../schemas/model-of.js'),
  ]);
  const app = await start({
    operations: { methods: methods ?? {} },
    services: {
      xmlrpc: {
        connector: { transport: 'xmlrpc', url, webServiceName: '', spread: true },
        options: { plain: true, ...options },
        dispatcher: { ...settings, contract: 'methods' },
      },
    },
  });
  const dispatcher = app.dispatcher<UntypedOperations>('xmlrpc');
  function call(method: string, ...parameters: unknown[]): Promise<unknown> {
    const input = methods && Object.hasOwn(methods, method) ? (methods[method] as Operation).input : undefined;
    const takesOne = input !== undefined && !parameterTuple(modelOf(input));
    return dispatcher.dispatch(method, takesOne && parameters.length === 1 ? parameters[0] : parameters);
  }
  return { call, close: () => app.stop() } as XmlRpcClient<Methods>;
}
