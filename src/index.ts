export type { Static } from '@sinclair/typebox';
export type { Codec } from '../rosetta/codec.js';
export type { EngineDefinition } from '../rosetta/engines/custom.js';
export { readRecords, writeRecords } from '../rosetta/engines/record/stream.js';
export { type ElementStream, readElements, writeElements } from '../rosetta/engines/xml/stream/index.js';
export { type Delivery, type ErrorCode, RosettaError } from '../rosetta/error.js';
export { type Format, registerEngine } from '../rosetta/formats.js';
export type { XmlContent, XmlElement } from '../rosetta/model/generic-xml.js';
export { defineSchema, type Schema } from '../rosetta/model/schema.js';
export type { CodecOptions, Limits, UnknownField } from '../rosetta/options.js';
export { registerClass } from '../rosetta/rollout/registry.js';
export {
  CalendarDate,
  DateTime,
  Decimal,
  Duration,
  GDay,
  GMonth,
  GMonthDay,
  GYear,
  GYearMonth,
  QName,
  Time,
} from '../rosetta/values/index.js';
export { type LoadOptions, loadSchema } from '../schemas/load.js';
export { withProtoLock } from '../schemas/proto/with-lock.js';
export type { InputOf } from '../schemas/typebox/static.js';
export { Type } from '../schemas/typebox/type.js';
export { defineWsdl } from '../schemas/wsdl/define.js';
export type { Wsdl } from '../schemas/wsdl/types.js';
export type { Broker, Call, Connector, Dispatcher, Endpoint, Logger, Transport } from '../transports/contract.js';
export type { HttpCaller } from '../transports/http/settings.js';
export type { SoapHeaders } from '../transports/soap/headers/blocks.js';
export { type SoapClient, type SoapClientOptions, soapClient } from './clients/soap.js';
export { soapExchange } from './clients/soap-exchange.js';
export { type XmlRpcClient, xmlrpcClient } from './clients/xmlrpc.js';
export type { Configuration } from './config/types.js';
export { codec, decode, encode, validate } from './payloads.js';
export type { App, Health } from './services/app-types.js';
export type { CallOptions, ServiceDispatcher } from './services/dispatcher-types.js';
export { type Components, type Context, type Operation, operation } from './services/operation.js';
export { start } from './services/start.js';
