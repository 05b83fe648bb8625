import type { BrokerSettings, Signatures, Transport } from '../contract.js';
import { type ClientSettings, HTTP_SETTINGS } from '../http/settings.js';
import type { SoapHeaders } from './headers/blocks.js';
import type { SecurityObject } from './headers/security-object.js';
import type { TokenPolicy } from './headers/token-check.js';
import type { UsernameToken } from './headers/username-token.js';
import type { MessageHook } from './raw-message.js';

export interface SoapConnectorSettings {
  readonly url?: string;
  /** That of the operations, where no WSDL describes them. */
  readonly namespace?: string;
}

interface CommonSettings {
  /** Sends bytes as attachments. Default: where the WSDL asks for it, and in the reply to such a request. */
  readonly mtom?: boolean;
  /** Undeclared header blocks that the application sees to, as `local` or `{namespace}local`. */
  readonly understands?: readonly string[];
  /** Is shown each request and reply as it crosses the wire, passwords included. */
  readonly onMessage?: MessageHook;
}

export interface SoapBrokerSettings extends BrokerSettings, CommonSettings {
  readonly contract?: Signatures;
  readonly defaultOperation?: string;
  readonly usernameToken?: TokenPolicy;
  /** With `false`, nothing is served at `?wsdl`. */
  readonly wsdl?: boolean;
}

export interface CallIdentity {
  readonly id: string;
  readonly operation: string;
}

export interface SoapDispatcherSettings extends ClientSettings, CommonSettings {
  /** Every call goes to this operation, whatever name it is given. */
  readonly operation?: string;
  /** Without a schema, the input's properties are sent as separate parameters. */
  readonly spread?: boolean;
  /** Sends WS-Addressing headers. Default: where the WSDL asks for them. */
  readonly addressing?: boolean;
  readonly usernameToken?: UsernameToken;
  readonly security?: SecurityObject;
  /** Sent with every call. A declared block goes only to the operations that declare it. */
  readonly soapHeaders?: SoapHeaders;
  /** Gives further blocks for one call. */
  readonly soapHeadersFor?: (call: CallIdentity) => SoapHeaders | undefined;
  readonly onReplyHeaders?: (headers: SoapHeaders, call: CallIdentity) => void;
}

const flag = (description: string): object => ({ type: 'boolean', description });
const code = (description: string): object => ({ function: true, description });
const closed = (description: string, properties: object, required: string[] = []): object => ({
  type: 'object',
  description,
  properties,
  required,
  additionalProperties: false,
});

const COMMON = {
  mtom: flag('Sends bytes as MTOM attachments.'),
  understands: { type: 'array', items: { type: 'string' }, description: 'Header blocks that the application sees to.' },
  onMessage: code('Is shown each raw request and reply.'),
};

export const SOAP_SETTINGS: Transport['settings'] = {
  connector: {
    properties: {
      ...HTTP_SETTINGS.connector.properties,
      namespace: { type: 'string', minLength: 1, description: 'That of the operations, where no WSDL describes them.' },
    },
  },
  broker: {
    properties: {
      ...HTTP_SETTINGS.broker.properties,
      ...COMMON,
      wsdl: flag('With false, nothing is served at ?wsdl.'),
      usernameToken: closed('Demands a WS-Security UsernameToken.', {
        users: { type: 'object', additionalProperties: { type: 'string' }, description: 'Passwords by user name.' },
        passwordOf: code("Gives a user's password, or nothing."),
        digest: flag('Refuses passwords that are sent as text.'),
        maxAge: { type: 'number', minimum: 1, description: 'How old a token may be, in milliseconds.' },
      }),
    },
  },
  dispatcher: {
    properties: {
      ...HTTP_SETTINGS.dispatcher.properties,
      ...COMMON,
      operation: { type: 'string', minLength: 1, description: 'Every call goes to this operation.' },
      spread: flag("Without a schema, sends the input's properties as separate parameters."),
      addressing: flag('Sends WS-Addressing headers.'),
      usernameToken: closed(
        'Sends a WS-Security UsernameToken.',
        {
          username: { type: 'string' },
          password: { type: 'string' },
          digest: flag('Sends a digest in place of the password.'),
          timestamp: flag('Adds a Timestamp.'),
        },
        ['username', 'password'],
      ),
      security: code('A security object of the soap package.'),
      soapHeaders: { type: 'object', description: 'Header blocks for every call.' },
      soapHeadersFor: code('Gives header blocks for one call.'),
      onReplyHeaders: code("Is given each reply's header blocks."),
    },
  },
};
