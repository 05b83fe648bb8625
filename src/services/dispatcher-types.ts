import type { Headers } from '../../transports/contract.js';
import type { SendableOf, ValueOf } from './operation.js';

export interface CallOptions {
  /** The message id. Give your own to make a repeated call recognisable. */
  id?: string;
  headers?: Headers;
  /** For each try, in milliseconds, in place of the dispatcher's. */
  timeout?: number;
  signal?: AbortSignal;
}

type Instance<Source> = Source extends new () => infer Made ? Made & Source : Source;
type SchemaAt<Source, Key extends string> = Key extends keyof Instance<Source>
  ? [NonNullable<Instance<Source>[Key]>] extends [never]
    ? undefined
    : NonNullable<Instance<Source>[Key]>
  : undefined;

type InputOfCall<Source> = SendableOf<SchemaAt<Source, 'input'>>;
type OutputOfCall<Source> = ValueOf<SchemaAt<Source, 'output'>>;

type Arguments<Input, Options> = unknown extends Input
  ? [input?: Input, options?: Options]
  : [input: Input, options?: Options];

type XmlInput = [xml: string | Uint8Array, options: CallOptions & { inputAs: 'xml' }];

/** Calls one service's operations. It stays valid across reloads. */
export interface ServiceDispatcher<Operations> {
  /** With `outputAs: 'xml'`, the reply comes as XML text. */
  dispatch<Name extends keyof Operations & string>(
    operation: Name,
    input: InputOfCall<Operations[Name]> | string | Uint8Array,
    options: CallOptions & { inputAs?: 'xml'; outputAs: 'xml' },
  ): Promise<string>;
  /** Waits for the reply, over any transport. With `inputAs: 'xml'`, the input is XML text. */
  dispatch<Name extends keyof Operations & string>(
    operation: Name,
    ...rest: XmlInput | Arguments<InputOfCall<Operations[Name]>, CallOptions>
  ): Promise<OutputOfCall<Operations[Name]>>;
  /** Resolves once the transport has accepted the message. */
  send<Name extends keyof Operations & string>(
    operation: Name,
    ...rest: XmlInput | Arguments<InputOfCall<Operations[Name]>, CallOptions>
  ): Promise<void>;
}
