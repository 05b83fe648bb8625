import { customEngine, type EngineDefinition } from './engines/custom.js';
import type { Engine } from './engines/engine.js';
import { jsonEngine } from './engines/json/engine.js';
import { msgpackEngine } from './engines/msgpack/engine.js';
import { protobufEngine } from './engines/protobuf/engine.js';
import { recordEngine } from './engines/record/engine.js';
import { soapEngine } from './engines/soap/engine.js';
import { xmlEngine } from './engines/xml/engine.js';
import { xmlrpcEngine } from './engines/xmlrpc/engine.js';
import { RosettaError } from './error.js';
import { describe } from './fault.js';

export type BuiltInFormat = 'json' | 'msgpack' | 'protobuf' | 'xml' | 'xmlrpc' | 'soap';

const BUILT_IN: Record<BuiltInFormat, Engine> = {
  json: jsonEngine,
  msgpack: msgpackEngine,
  protobuf: protobufEngine,
  xml: xmlEngine,
  xmlrpc: xmlrpcEngine,
  soap: soapEngine,
};

/** A built-in format, or the name of a registered engine. */
export type Format = BuiltInFormat | 'record' | (string & {});

/** Those that take any schema, or none. `record` is not among them, since it needs a copybook. */
export const BUILT_IN_FORMATS = Object.keys(BUILT_IN) as BuiltInFormat[];

const engines = new Map<string, Engine>(Object.entries(BUILT_IN));

export const formatNames = (): Format[] => [...engines.keys()];

export function engineFor(format: Format): Engine {
  const engine = format === 'record' ? recordEngine : engines.get(format);
  if (engine) return engine;
  throw new RosettaError('config', `unknown format ${describe(format)}; there are ${formatNames().join(', ')}, record`);
}

/** Adds a format, which then works with and without a schema. */
export function registerEngine(definition: EngineDefinition): void {
  const engine = customEngine(definition);
  if (engines.has(definition.name) || definition.name === 'record') {
    throw new RosettaError('config', `registerEngine: there is already a format ${describe(definition.name)}`);
  }
  engines.set(definition.name, engine);
}
