import type { ExchangeKey, SoapExchange } from '../../transports/soap/exchange.js';
import type { Context } from '../services/operation.js';

const EXCHANGE = Symbol.for('rosettatype.soap' satisfies ExchangeKey);

/** The header blocks of the call that an operation is serving. Undefined if that came over another transport. */
export const soapExchange = ({ headers }: Context): SoapExchange | undefined => Reflect.get(headers, EXCHANGE);
