import type { SoapHeaders } from './headers/blocks.js';

/** What an operation can know of, and add to, the SOAP call that it is serving. */
export interface SoapExchange {
  readonly version: '1.1' | '1.2';
  /** The request's header blocks. */
  readonly headers: SoapHeaders;
  /** Those of the reply, for the operation to fill in. */
  replyHeaders: SoapHeaders;
}

/** It rides on a request's headers, under a registered symbol, so that reading it loads nothing of this transport. */
export type ExchangeKey = 'rosettatype.soap';
